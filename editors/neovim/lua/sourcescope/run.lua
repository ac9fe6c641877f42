-- `:SourceRun` and `:SourceStop`. The program runs in a terminal, so that `prompt` can be answered.

local complain = require("sourcescope.complain")
local media = require("sourcescope.media")
local program = require("sourcescope.program")
local tests = require("sourcescope.tests")

local M = {}

--- The terminal of the run before, whose window is used again.
---@type integer?
local previous

--- The job in that terminal, until it ends.
---@type integer?
local running_job

local CTRL_C = "\3"
local RUNNING = "Running. :SourceStop stops it."

---@param job integer
local function forget_job(job)
  if job ~= running_job then
    return
  end
  running_job = nil
  for _, window in ipairs(vim.fn.win_findbuf(assert(previous))) do
    vim.wo[window][0].winbar = ""
  end
end

function M.run()
  local command = program.command("run")
  if not command then
    return
  end
  table.insert(command, "--media=" .. media.begin_run("terminal"))
  vim.list_extend(command, { "--throttle-output", "--report-running" })
  local buffer = vim.api.nvim_create_buf(false, true)
  local window = previous and vim.fn.bufwinid(previous) or -1
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = "below", win = -1, height = 12 })
  else
    vim.api.nvim_win_set_buf(window, buffer)
  end
  previous = buffer
  vim.api.nvim_win_call(window, function()
    running_job = vim.fn.jobstart(command, { term = true, on_exit = forget_job })
    vim.wo[0][0].winbar = RUNNING
    -- Closing or reusing the window ends the program.
    vim.bo.bufhidden = "wipe"
    -- A terminal follows its output only while the cursor is on its last line.
    vim.cmd("normal! G")
  end)
end

--- It stops the program as Ctrl-C does, which makes that say where it was.
function M.stop()
  if tests.stop() then
    vim.notify("The tests have been stopped.")
  elseif running_job then
    vim.fn.chansend(running_job, CTRL_C)
  else
    complain("Nothing that :SourceRun has started is running. :DapTerminate stops the debugger.")
  end
end

return M
