---@type vim.lsp.Config
return {
  cmd = { "sourcescope", "lsp" },
  filetypes = { "source" },
  root_markers = { ".git" },
}
