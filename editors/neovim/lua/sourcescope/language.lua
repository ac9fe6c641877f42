-- A file's chapter and variant, which the language server knows and can change.

local complain = require("sourcescope.complain")

local M = {}

local TIMEOUT_MS = 10000

---@class sourcescope.Language
---@field chapter? integer|string
---@field variant? string

---@class sourcescope.Settings: sourcescope.Language
---@field liveResults? boolean

--- The language that a buffer is in now, and the edits that would put it in `wanted`.
---@param client vim.lsp.Client
---@param buffer integer
---@param wanted sourcescope.Language
---@return table? answer
---@return string? failure
local function ask(client, buffer, wanted)
  local params =
    vim.tbl_extend("force", wanted, { textDocument = { uri = vim.uri_from_bufnr(buffer) } })
  local response = client:request_sync("sourcescope/language", params, TIMEOUT_MS)
  if response and response.err then
    return nil, response.err.message
  end
  return response and response.result
end

---@return vim.lsp.Client?
local function attached_client()
  return vim.lsp.get_clients({ name = "sourcescope", bufnr = 0 })[1]
end

--- What the user has set, for files whose comment and `sourcescope.toml` do not say.
---@return sourcescope.Settings
function M.settings()
  return vim.tbl_get(vim.lsp.config.sourcescope, "settings", "sourcescope") or {}
end

--- The flags that carry the settings to a command on the current file. A flag would win over the
--- file's comment and over `sourcescope.toml`, so there is one only where the server agrees.
---@return string[]
function M.flags()
  local client = attached_client()
  local settings = M.settings()
  if not client or vim.tbl_isempty(settings) then
    return {}
  end
  local now = ask(client, 0, {})
  local flags = {}
  for _, key in ipairs({ "chapter", "variant" }) do
    if now and tostring(settings[key]) == tostring(now[key]) then
      table.insert(flags, ("--%s=%s"):format(key, now[key]))
    end
  end
  return flags
end

---@param client vim.lsp.Client
---@param buffer integer
---@param wanted sourcescope.Language
local function set(client, buffer, wanted)
  local answer, failure = ask(client, buffer, wanted)
  if answer then
    vim.lsp.util.apply_text_edits(answer.edits, buffer, client.offset_encoding)
  else
    complain(failure or "The language server did not answer.")
  end
end

---@param client vim.lsp.Client
---@param buffer integer
local function offer_chapters(client, buffer)
  local now = ask(client, buffer, {})
  local current = now and now.chapter or "?"
  vim.ui.select({ 1, 2, 3, 4 }, {
    prompt = ("This file is in Source §%s. Select its chapter:"):format(current),
    format_item = function(chapter)
      return "Source §" .. chapter
    end,
  }, function(chapter)
    if chapter then
      set(client, buffer, { chapter = chapter })
    end
  end)
end

--- `:SourceChapter`
---@param words string[] A chapter, a variant or both. With neither, the user is asked.
function M.choose(words)
  local buffer = vim.api.nvim_get_current_buf()
  local client = attached_client()
  if not client then
    complain("The language server is not attached to this buffer. See `:checkhealth sourcescope`.")
  elseif #words > 0 then
    local wanted = {}
    for _, word in ipairs(words) do
      wanted[tonumber(word) and "chapter" or "variant"] = word
    end
    set(client, buffer, wanted)
  else
    offer_chapters(client, buffer)
  end
end

return M
