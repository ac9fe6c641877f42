-- A file's chapter and variant, which the language server knows and can change.

local complain = require("sourcescope.complain")

local M = {}

local TIMEOUT_MS = 10000

---@class sourcescope.Language
---@field chapter? integer|string
---@field variant? string

--- The language that a file is in now, and the edits that would put it in `wanted`.
---@param client vim.lsp.Client
---@param file string A URI.
---@param wanted sourcescope.Language
---@return table? answer
---@return string? failure
local function ask(client, file, wanted)
  local params = vim.tbl_extend("force", wanted, { textDocument = { uri = file } })
  local response = client:request_sync("sourcescope/language", params, TIMEOUT_MS)
  if response and response.err then
    return nil, response.err.message
  end
  return response and response.result
end

--- The flags or launch options that carry the user's settings to a run. They would win over the
--- file's comment, so a setting is among them only where it decides.
---@param path string
---@return table<string, integer|string>
function M.from_settings(path)
  local client = vim.lsp.get_clients({ name = "sourcescope" })[1]
  local settings = client and client.settings.sourcescope
  if not (client and settings) then
    return {}
  end
  local language = ask(client, vim.uri_from_fname(path), {})
  local deciding = {}
  for _, key in ipairs({ "chapter", "variant" }) do
    if language and tostring(settings[key]) == tostring(language[key]) then
      deciding[key] = language[key]
    end
  end
  return deciding
end

---@param client vim.lsp.Client
---@param buffer integer
---@param wanted sourcescope.Language
local function set(client, buffer, wanted)
  local answer, failure = ask(client, vim.uri_from_bufnr(buffer), wanted)
  if answer then
    local encoding = client.offset_encoding --[[@as "utf-8"|"utf-16"|"utf-32"]]
    vim.lsp.util.apply_text_edits(answer.edits, buffer, encoding)
  else
    complain(failure or "The language server did not answer.")
  end
end

--- `:SourceChapter`
---@param words string[] A chapter, a variant or both. With neither, the user is asked.
function M.choose(words)
  local buffer = vim.api.nvim_get_current_buf()
  local client = vim.lsp.get_clients({ name = "sourcescope", bufnr = buffer })[1]
  if not client then
    complain("The language server is not attached to this buffer. See `:checkhealth sourcescope`.")
  elseif #words > 0 then
    local wanted = {}
    for _, word in ipairs(words) do
      wanted[tonumber(word) and "chapter" or "variant"] = word
    end
    set(client, buffer, wanted)
  else
    local now = ask(client, vim.uri_from_bufnr(buffer), {})
    vim.ui.select({ 1, 2, 3, 4 }, {
      prompt = ("This file is in Source §%s. Select its chapter:"):format(
        now and now.chapter or "?"
      ),
      format_item = function(chapter)
        return "Source §" .. chapter
      end,
    }, function(chapter)
      if chapter then
        set(client, buffer, { chapter = chapter })
      end
    end)
  end
end

return M
