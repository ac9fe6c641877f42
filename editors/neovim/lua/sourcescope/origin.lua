-- `:SourceWhy` lists where a value came from, and `:SourceOutput` what has been displayed. From
-- either list, the debugger goes to that moment.

local complain = require("sourcescope.complain")
local marks = require("sourcescope.marks")
local session = require("sourcescope.session")

local M = {}

local TALLEST = 10

---@class sourcescope.OriginStep: sourcescope.Span
---@field id integer
---@field explanation string

local numbers = vim.api.nvim_create_namespace("sourcescope.origin")

--- The list's buffer, which goes when its window is closed.
---@type integer?
local list
--- Whether the program is stopped at an error or at its end.
local has_outcome = false

local function unmark()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    vim.api.nvim_buf_clear_namespace(buffer, numbers, 0, -1)
  end
end

---@param steps sourcescope.OriginStep[]
local function mark(steps)
  for number, step in ipairs(steps) do
    local buffer = session.buffer_of(step)
    if buffer and step.line <= vim.api.nvim_buf_line_count(buffer) then
      local column = marks.byte(buffer, step.line, step.column)
      vim.api.nvim_buf_set_extmark(buffer, numbers, step.line - 1, column, {
        end_row = step.endLine - 1,
        end_col = marks.byte(buffer, step.endLine, step.endColumn),
        hl_group = "SourcescopeOrigin",
        virt_text = { { ("(%d)"):format(number), "SourcescopeNext" } },
        strict = false,
      })
    end
  end
end

---@param command string
---@param arguments table
---@param on_answer? fun(answer: table)
local function request(command, arguments, on_answer)
  local current = session.current()
  if not current then
    return complain("No Source program is being debugged.")
  end
  current:request(command, arguments, function(failure, answer)
    if not failure then
      return on_answer and on_answer(answer)
    elseif not tostring(failure):find("^cancelled") then -- A later question has taken its place.
      complain(tostring(failure))
    end
  end)
end

--- Takes the list and its marks away.
function M.close()
  if list and vim.api.nvim_buf_is_valid(list) then
    vim.api.nvim_buf_delete(list, { force = true })
  end
end

---@param answer { steps: sourcescope.OriginStep[], note?: string }
local function show(answer)
  M.close()
  local lines = {}
  for number, step in ipairs(answer.steps) do
    local place = ("%s:%d"):format(step.source and step.source.name or "", step.line)
    local line = ("(%d) %s  %s"):format(number, place, step.explanation)
    table.insert(lines, (line:gsub("\n", " ")))
  end
  lines[#lines + 1] = answer.note

  local code = vim.api.nvim_get_current_win()
  list = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(list, 0, -1, true, lines)
  vim.api.nvim_open_win(list, true, { split = "below", height = math.min(#lines + 2, TALLEST) })
  vim.cmd("setlocal bufhidden=wipe nomodifiable wrap linebreak cursorline nonumber")
  vim.wo[0][0].winbar = "Where the value came from   <CR> go there  q close"
  vim.api.nvim_create_autocmd("BufWipeout", { buffer = list, callback = unmark })
  vim.keymap.set("n", "q", M.close, { buffer = list, nowait = true })
  vim.keymap.set("n", "<CR>", function()
    local step = answer.steps[vim.fn.line(".")]
    if step then
      -- The stop is shown in the current window, which must not be the list's.
      vim.fn.win_gotoid(code)
      request("sourcescope/goToOrigin", { id = step.id })
    end
  end, { buffer = list })
  mark(answer.steps)
end

--- The event `stopped`.
---@param body { reason: string }
function M.note_stop(_, body)
  has_outcome = body.reason == "exception" or body.reason == "end"
end

--- The name under the cursor, with its place if that is in a file.
---@return table
local function name_at_cursor()
  local name = vim.fn.expand("<cword>")
  local path = vim.api.nvim_buf_get_name(0)
  local start = vim.fn.searchpos([[\<]], "bcnW", vim.fn.line("."))[2]
  if start == 0 or vim.fn.filereadable(path) == 0 then
    return { expression = name }
  end
  local column = vim.str_utfindex(vim.api.nvim_get_current_line(), "utf-16", start - 1) + 1
  return { expression = name, source = { path = path }, line = vim.fn.line("."), column = column }
end

--- `:SourceWhy`
---@param expression string If it is empty, the outcome is meant, or the name under the cursor.
function M.why(expression)
  if list == vim.api.nvim_get_current_buf() then
    vim.cmd.wincmd("p")
  end
  local about = { expression = expression }
  if expression == "" and not has_outcome then
    about = name_at_cursor()
  end
  local frame = session.frame()
  about.frameId = frame and frame.id
  request("sourcescope/origin", about.expression == "" and vim.empty_dict() or about, show)
end

--- `:SourceOutput`
function M.choose_line()
  request("sourcescope/displayed", vim.empty_dict(), function(answer)
    if #answer.lines == 0 then
      return complain("The program has displayed nothing yet.")
    end
    vim.ui.select(answer.lines, {
      prompt = "Go to where this was displayed",
      format_item = function(line)
        return line.text
      end,
    }, function(line)
      if line then
        request("sourcescope/goToDisplayed", { number = line.number })
      end
    end)
  end)
end

return M
