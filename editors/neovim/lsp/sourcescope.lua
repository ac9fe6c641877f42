local SAVE_SETTINGS = "sourcescope.saveSettings"

---@type vim.lsp.Config
return {
  cmd = { "sourcescope", "lsp" },
  filetypes = { "source" },
  -- The settings come first, so that they and the files under them share a server.
  root_markers = { "sourcescope.toml", ".git" },
  capabilities = { experimental = { commands = { SAVE_SETTINGS } } },
  -- The server waits for a pause in the typing itself, and until it hears of an edit, the results
  -- of the text before stay in sight.
  ---@diagnostic disable-next-line: missing-fields
  flags = { debounce_text_changes = 25 },
  handlers = {
    ["textDocument/inlayHint"] = function(...)
      return require("sourcescope.results").on_hints(...)
    end,
    ["workspace/inlayHint/refresh"] = function(...)
      return require("sourcescope.results").on_refresh(...)
    end,
  },
  commands = {
    -- A quick fix that edits the settings ends with this, because a run reads them from the disk.
    [SAVE_SETTINGS] = function(command)
      local uri = assert(command.arguments)[1] --[[@as string]]
      require("sourcescope.program").save(vim.uri_to_bufnr(uri))
    end,
  },
}
