-- A file that is edited during a run no longer matches the program that is running. The adapter
-- compares the two, says so in the console, and places all later stops in the running text.

local buffers = require("sourcescope.buffers")
local marks = require("sourcescope.marks")
local session = require("sourcescope.session")

local M = {}

---@type table<integer, true?>
local watched = {}

--- The stop that the program is at was placed in the file, and has to move too.
---@param file string
---@param running sourcescope.Source
local function move_stop(file, running)
  for _, frame in ipairs(session.frames()) do
    if frame.source and frame.source.path == file then
      frame.source = running
    end
  end
  marks.update()
end

---@param buffer integer
local function report(buffer)
  local current = session.current()
  local file = current and vim.api.nvim_buf_is_loaded(buffer) and buffers.file_of(buffer)
  if not (current and file) then
    return
  end
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
  local ending = vim.bo[buffer].fileformat == "dos" and "\r\n" or "\n"
  local text = table.concat(lines, ending) .. (vim.bo[buffer].endofline and ending or "")
  local request = { source = { path = file }, text = text }
  current:request("sourcescope/edited", request, function(failure, answer)
    if not failure and answer and answer.source then
      move_stop(file, answer.source)
    end
  end)
end

--- Reports the buffer's changes to whichever Source program is being debugged at the time.
---@param buffer integer
function M.watch(buffer)
  if watched[buffer] then
    return
  end
  -- One command can change many lines, each with an event of its own.
  local is_due = false
  local function changed()
    if not is_due and session.current() then
      is_due = true
      vim.schedule(function()
        is_due = false
        report(buffer)
      end)
    end
  end
  watched[buffer] = vim.api.nvim_buf_attach(buffer, false, {
    on_lines = changed,
    on_reload = changed,
    on_detach = function()
      watched[buffer] = nil
    end,
  }) or nil
end

return M
