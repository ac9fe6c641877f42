-- Results while typing, and `:SourceLiveResults`.
--
-- The server sends results as inlay hints, but they are drawn here. Neovim's own are off until the
-- user turns them on, take up room in the line, and stay outdated in a buffer that is out of view.

local language = require("sourcescope.language")
local session = require("sourcescope.session")

local M = {}

local HINTS = "textDocument/inlayHint"

local namespace = vim.api.nvim_create_namespace("sourcescope.results")

--- What the command has chosen, if it has been used.
---@type boolean?
local chosen

---@return boolean
local function is_on()
  if chosen == nil then
    return language.settings().liveResults ~= false
  end
  return chosen
end

--- Tells the servers whether to run programs. Beside the debugger they do not, so that all the
--- values in sight are those of one run.
function M.configure()
  local wanted = is_on() and not session.current()
  for _, client in ipairs(vim.lsp.get_clients({ name = "sourcescope" })) do
    if wanted ~= (vim.tbl_get(client.settings, "sourcescope", "liveResults") ~= false) then
      local setting = { sourcescope = { liveResults = wanted } }
      client.settings = vim.tbl_deep_extend("force", client.settings, setting)
      client:notify("workspace/didChangeConfiguration", { settings = client.settings })
    end
  end
end

--- `:SourceLiveResults`
function M.toggle()
  chosen = not is_on()
  M.configure()
  vim.notify("Results while typing are " .. (chosen and "on." or "off."))
end

--- The answer goes to `on_hints`.
---@param buffer integer
local function request(buffer)
  local client = vim.lsp.get_clients({ name = "sourcescope", bufnr = buffer })[1]
  if client and not client:is_stopped() and vim.bo[buffer].filetype == "source" then
    local after_last = { line = vim.api.nvim_buf_line_count(buffer), character = 0 }
    client:request(HINTS, {
      textDocument = { uri = vim.uri_from_bufnr(buffer) },
      range = { start = { line = 0, character = 0 }, ["end"] = after_last },
    }, nil, buffer)
  end
end

---@param result lsp.InlayHint
---@return string
local function highlight_of(result)
  local label = tostring(result.label)
  if vim.startswith(label, "✗") then
    return "SourcescopeFail"
  end
  return vim.startswith(label, "✓") and "SourcescopePass" or "SourcescopeResult"
end

---@param buffer integer
---@param results lsp.InlayHint[]
local function draw(buffer, results)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, result in ipairs(results) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, result.position.line, 0, {
      virt_text = { { " " .. result.label, highlight_of(result) } },
      hl_mode = "combine",
      -- When its line is deleted, it must not move to the next.
      invalidate = true,
      undo_restore = false,
      strict = false,
    })
  end
end

--- Draws the results, which have no kind, and leaves the names of parameters to Neovim.
---@param failure lsp.ResponseError?
---@param hints lsp.InlayHint[]?
---@param context lsp.HandlerContext
function M.on_hints(failure, hints, context)
  local results, others = {}, {}
  for _, hint in ipairs(hints or {}) do
    table.insert(hint.kind and others or results, hint)
  end
  local buffer = assert(context.bufnr)
  if
    vim.api.nvim_buf_is_loaded(buffer) and vim.lsp.util.buf_versions[buffer] == context.version
  then
    draw(buffer, results)
  end
  return vim.lsp.handlers[HINTS](failure, others, context)
end

--- A buffer that is out of view asks when it comes back.
---@param failure lsp.ResponseError?
---@param context lsp.HandlerContext
function M.on_refresh(failure, _, context)
  for buffer in pairs(assert(vim.lsp.get_client_by_id(context.client_id)).attached_buffers) do
    if #vim.fn.win_findbuf(buffer) > 0 then
      request(buffer)
    else
      draw(buffer, {})
    end
  end
  return vim.lsp.handlers["workspace/inlayHint/refresh"](failure, nil, context)
end

--- For each event after which a Source buffer may have other results.
---@param event vim.api.keyset.create_autocmd.callback_args
function M.follow(event)
  if event.event == "LspAttach" then
    M.configure()
  end
  if event.event == "LspDetach" then
    draw(event.buf, {})
  elseif event.event ~= "LspNotify" or event.data.method == "textDocument/didChange" then
    request(event.buf)
  end
end

return M
