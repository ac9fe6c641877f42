-- `:SourceTest` and `:SourceDebugTest`. The language server runs the tests, saved or not.

local buffers = require("sourcescope.buffers")
local complain = require("sourcescope.complain")
local session = require("sourcescope.session")

local M = {}

---@class sourcescope.Note
---@field message string
---@field location? lsp.Location

---@class sourcescope.TestError: sourcescope.Note
---@field calls sourcescope.Note[]
---@field origin sourcescope.Note[]

---@class sourcescope.Verdict
---@field name string
---@field range lsp.Range
---@field status "pass"|"fail"|"error"
---@field failures { range: lsp.Range, expected: string, actual: string, difference?: string }[]
---@field errors sourcescope.TestError[]

---@class sourcescope.TestReport
---@field verdicts sourcescope.Verdict[]
---@field errors sourcescope.TestError[]

local TITLE = "Source tests"
local TALLEST = 10
local HOW_TO_WRITE_ONE = "Found no tests. To write one, say in a comment what a statement should"
  .. " give: factorial(5); // returns 120"

--- The request that has not been answered yet.
---@type { client: vim.lsp.Client, id: integer }?
local running

--- The current buffer, and the file of tests that is beside its file.
---@return string[]
local function uris_to_test()
  local uris = { vim.uri_from_bufnr(0) }
  local stem = (buffers.file_of(0) or ""):match("^(.*)%.s?js$")
  for _, ending in ipairs(stem and { ".test.js", ".test.sjs" } or {}) do
    if vim.uv.fs_stat(stem .. ending) or buffers.named(stem .. ending) then
      table.insert(uris, vim.uri_from_fname(stem .. ending))
    end
  end
  return uris
end

--- Without a `kind`, it only explains the item above it, and `:cnext` passes it by.
---@param text string
---@param location lsp.Location?
---@param kind "E"|"W"|nil
---@param client vim.lsp.Client
---@return vim.quickfix.entry
local function item(text, location, kind, client)
  local place = location and vim.lsp.util.locations_to_items({ location }, client.offset_encoding)
  local entry = place and place[1] or {}
  return {
    filename = entry.filename,
    lnum = entry.lnum,
    col = entry.col,
    text = (text:gsub("%s*\n%s*", " ")),
    type = kind,
    valid = kind and location and 1 or 0,
  }
end

---@param uri string
---@param report sourcescope.TestReport
---@param client vim.lsp.Client
---@return vim.quickfix.entry[]
local function items_of(uri, report, client)
  local items = {}
  local function add(text, location, kind)
    table.insert(items, item(text, location, kind, client))
  end
  local function explain(error)
    for _, step in ipairs(error.origin) do
      add(step.message, step.location)
    end
    for _, call in ipairs(#error.calls > 1 and error.calls or {}) do
      add((call.location and "in " or "") .. call.message, call.location)
    end
  end

  for _, verdict in ipairs(report.verdicts) do
    for _, failure in ipairs(verdict.failures) do
      local text = ("%s: expected %s, but got %s"):format(
        verdict.name,
        failure.expected,
        failure.actual
      )
      add(text, { uri = uri, range = failure.range }, "E")
      if failure.difference then
        add(failure.difference)
      end
    end
    for _, error in ipairs(verdict.errors) do
      -- It leads to the test, since that is where `:SourceDebugTest` works.
      add(("%s: %s"):format(verdict.name, error.message), { uri = uri, range = verdict.range }, "E")
      if #error.calls <= 1 then
        add("The error is here.", error.location)
      end
      explain(error)
    end
  end
  for _, error in ipairs(report.errors) do
    add(error.message, error.location, "W")
    explain(error)
  end
  return items
end

--- A program's own errors come again with its file of tests.
---@param known sourcescope.TestError[]
---@param errors sourcescope.TestError[]
---@return sourcescope.TestError[]
local function not_among(known, errors)
  return vim.tbl_filter(function(error)
    return not vim.iter(known):any(function(other)
      return vim.deep_equal(error.location, other.location)
    end)
  end, errors)
end

---@param items vim.quickfix.entry[]
---@param verdicts sourcescope.Verdict[]
local function show(items, verdicts)
  if #verdicts == 0 then
    return complain(HOW_TO_WRITE_ONE)
  end
  local is_ours = vim.fn.getqflist({ title = 0 }).title == TITLE
  vim.fn.setqflist({}, is_ours and "r" or " ", { title = TITLE, items = items })
  -- The user may be typing by now, so the cursor stays where it is.
  local window = vim.api.nvim_get_current_win()
  vim.cmd(#items > 0 and "botright copen " .. math.min(#items + 1, TALLEST) or "cclose")
  vim.fn.win_gotoid(window)
  local passed = vim.tbl_filter(function(verdict)
    return verdict.status == "pass"
  end, verdicts)
  vim.notify(
    ("%d of %d %s passed."):format(#passed, #verdicts, #verdicts == 1 and "test" or "tests")
  )
end

--- Says whether there were any to stop.
---@return boolean
function M.stop()
  local stopped = running
  running = nil
  if stopped then
    stopped.client:cancel_request(stopped.id)
  end
  return stopped ~= nil
end

--- `:SourceTest`
function M.run()
  local client = vim.lsp.get_clients({ name = "sourcescope", bufnr = 0 })[1]
  if not client then
    return complain(
      "The language server is not attached to this buffer. See `:checkhealth sourcescope`."
    )
  end
  M.stop()
  local uris = uris_to_test()
  local items, verdicts, errors = {}, {}, {}
  local function run_from(index)
    local uri = uris[index]
    if not uri then
      return show(items, verdicts)
    end
    local request = { client = client }
    local function on_answer(failure, report)
      if running ~= request then
        return
      end
      running = nil
      if failure then
        return complain(failure.message)
      elseif type(report) == "table" then
        report.errors = not_among(errors, report.errors)
        vim.list_extend(errors, report.errors)
        vim.list_extend(items, items_of(uri, report, client))
        vim.list_extend(verdicts, report.verdicts)
      end
      run_from(index + 1)
    end
    local params = { textDocument = { uri = uri } }
    request.id = select(2, client:request("sourcescope/runTests", params, on_answer))
    running = request.id and request
  end
  vim.api.nvim_echo({ { "Running the tests. :SourceStop stops them." } }, false, {})
  run_from(1)
end

--- `:SourceDebugTest`
function M.debug()
  local file = buffers.file_of(0)
  local has_dap, dap = pcall(require, "dap")
  if vim.bo.filetype ~= "source" or not file then
    return complain("Put the cursor on a test in a Source file.")
  elseif not has_dap then
    return complain("Debugging needs the plugin nvim-dap.")
  end
  local config = {
    type = "sourcescope",
    request = "launch",
    name = "Debug this test",
    program = file,
    test = vim.fn.line("."),
  }
  -- nvim-dap would restart the session that there is, or leave it open beside the new one.
  local earlier = session.current()
  if earlier then
    earlier.on_close.sourcescope_test = vim.schedule_wrap(function()
      dap.run(config)
    end)
    dap.terminate()
  else
    dap.run(config)
  end
end

return M
