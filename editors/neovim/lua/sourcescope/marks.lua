-- What the code shows at a stop: the component, the value just computed, and what comes next.

local session = require("sourcescope.session")

local M = {}

--- A longer value would push the rest of its line out of view.
local LONGEST_VALUE = 40
--- A program can make the message of its own error as long as it likes.
local LONGEST_SENTENCE = 600
local MOST_SENTENCES = 6

local components = vim.api.nvim_create_namespace("sourcescope.component")
local explanations = vim.api.nvim_create_namespace("sourcescope.explanation")

--- Counts updates, so that a late answer cannot mark a newer stop.
local latest = 0

---@param buffer integer
---@param line integer
---@param column integer In UTF-16 units, from 1.
---@return integer
function M.byte(buffer, line, column)
  local text = vim.api.nvim_buf_get_lines(buffer, line - 1, line, false)[1] or ""
  return vim.str_byteindex(text, "utf-16", column - 1, false)
end

--- nvim-dap marks only the line, which is the same for `1 + 2 * 3` and `1`.
---@param buffer integer
---@param frame sourcescope.Span
local function mark_component(buffer, frame)
  local column = M.byte(buffer, frame.line, frame.column)
  vim.api.nvim_buf_set_extmark(buffer, components, frame.line - 1, column, {
    end_row = frame.endLine - 1,
    end_col = M.byte(buffer, frame.endLine, frame.endColumn),
    hl_group = "SourcescopeComponent",
    strict = false, -- The adapter may be yet to hear of an edit.
  })
end

--- Neovim cuts a virtual line off at the window's edge, so a long sentence is given several.
---@param buffer integer
---@param sentence string
---@return string[]
local function wrapped(buffer, sentence)
  local window = vim.fn.getwininfo(vim.fn.bufwinid(buffer))[1]
  local width = window and window.width - window.textoff or vim.o.columns
  local lines = { "↳" }
  for word in vim.fn.strcharpart(sentence, 0, LONGEST_SENTENCE):gmatch("%S+") do
    local longer = lines[#lines] .. " " .. word
    if vim.fn.strdisplaywidth(longer) <= width then
      lines[#lines] = longer
    else
      table.insert(lines, "  " .. word)
    end
  end
  return lines
end

---@param buffer integer
---@param frame sourcescope.Span
---@param answer { next: string, error?: string }
local function mark_next(buffer, frame, answer)
  local lines = {}
  local function add(sentence, group)
    for _, line in ipairs(wrapped(buffer, sentence)) do
      table.insert(lines, { { line, group } })
    end
  end
  if answer.error then
    -- The lines after the message say where the wrong value came from.
    local sentences = vim.split(answer.error, "\n")
    for _, sentence in ipairs(vim.list_slice(sentences, 1, MOST_SENTENCES)) do
      add(sentence, "SourcescopeError")
    end
    add(":SourceStepBack and :SourceWhy show how it came to this.", "SourcescopeNext")
  else
    add(answer.next, "SourcescopeNext")
  end
  local mark = { virt_lines = lines, strict = false }
  vim.api.nvim_buf_set_extmark(buffer, explanations, frame.line - 1, 0, mark)
end

---@param buffer integer
---@param line integer
---@param column integer
---@param text string
local function insert(buffer, line, column, text)
  vim.api.nvim_buf_set_extmark(buffer, explanations, line - 1, M.byte(buffer, line, column), {
    virt_text = { { text, "SourcescopeValue" } },
    virt_text_pos = "inline",
    strict = false,
  })
end

---@param computed sourcescope.Span|{ value: string }
local function mark_value(computed)
  local buffer = session.buffer_of(computed)
  if not buffer then
    return
  end
  local value = computed.value
  if vim.fn.strchars(value) > LONGEST_VALUE then
    value = vim.fn.strcharpart(value, 0, LONGEST_VALUE - 1) .. "…"
  end
  -- Without the brackets, `a + ‹b ⇒ 3›` would read as though the sum were 3.
  insert(buffer, computed.line, computed.column, "‹")
  insert(buffer, computed.endLine, computed.endColumn, " ⇒ " .. value .. "›")
end

function M.update()
  latest = latest + 1
  local turn = latest
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    vim.api.nvim_buf_clear_namespace(buffer, components, 0, -1)
    vim.api.nvim_buf_clear_namespace(buffer, explanations, 0, -1)
  end
  local current = session.current()
  local frame = session.frame()
  local buffer = frame and frame.endLine and session.buffer_of(frame)
  if not (current and frame and buffer) then
    return
  end
  mark_component(buffer, frame)

  -- The next step is one of the innermost call, so it is not explained in a caller.
  if frame.id ~= session.frames()[1].id then
    return
  end
  current:request("sourcescope/explain", vim.empty_dict(), function(failure, answer)
    -- A failure means that the program has gone on.
    if failure or turn ~= latest or not vim.api.nvim_buf_is_loaded(buffer) then
      return
    end
    mark_next(buffer, frame, answer)
    if answer.computed then
      mark_value(answer.computed)
    end
  end)
end

return M
