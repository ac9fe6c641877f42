-- `:SourceRun`. It uses a terminal, so that `prompt` can be answered and Ctrl-C stops the program.

local media = require("sourcescope.media")
local program = require("sourcescope.program")

local M = {}

--- The terminal of the run before, whose window is used again.
---@type integer?
local previous

function M.run()
  local command = program.command("run")
  if not command then
    return
  end
  table.insert(command, "--media=" .. media.begin_run("terminal"))
  local buffer = vim.api.nvim_create_buf(false, true)
  local window = previous and vim.fn.bufwinid(previous) or -1
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = "below", win = -1, height = 12 })
  else
    vim.api.nvim_win_set_buf(window, buffer)
  end
  previous = buffer
  vim.api.nvim_win_call(window, function()
    vim.fn.jobstart(command, { term = true })
    -- Closing or reusing the window ends the program.
    vim.bo.bufhidden = "wipe"
    -- A terminal follows its output only while the cursor is on its last line.
    vim.cmd("normal! G")
  end)
end

return M
