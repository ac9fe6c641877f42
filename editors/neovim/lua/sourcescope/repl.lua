-- `:SourceRepl`: a terminal that evaluates the current file, and goes on in its environment.

local media = require("sourcescope.media")
local program = require("sourcescope.program")

local M = {}

--- The terminal of the REPL before, whose window is used again.
---@type integer?
local previous

function M.open()
  local command = program.command("repl")
  if not command then
    return
  end
  -- An error names its entry as a file beside the program, so a whole path would be much to read.
  local file = command[3]
  command[3] = vim.fs.joinpath(".", vim.fs.basename(file))
  table.insert(command, "--media=" .. media.begin_run("terminal"))
  local buffer = vim.api.nvim_create_buf(false, true)
  local window = previous and vim.fn.bufwinid(previous) or -1
  if window == -1 then
    vim.api.nvim_open_win(buffer, true, { split = "below", win = -1, height = 12 })
  else
    vim.api.nvim_set_current_win(window)
    vim.api.nvim_win_set_buf(window, buffer)
  end
  previous = buffer
  vim.fn.jobstart(command, { term = true, cwd = vim.fs.dirname(file) })
  -- Closing or reusing the window ends the REPL.
  vim.bo.bufhidden = "wipe"
  vim.cmd.startinsert()
end

return M
