-- nvim-dap's console: opening it, and keeping what matters in view.

local M = {}

--- The session for which it has been opened.
---@type integer?
local opened_for
--- The first line of the latest error's message.
local message = ""
--- Whether the calls that led to that error are being listed.
local is_in_trace = false

--- The console's windows, except one that the user is in.
---@param action function
local function in_windows(action)
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    local is_console = vim.bo[vim.api.nvim_win_get_buf(window)].filetype == "dap-repl"
    if is_console and window ~= vim.api.nvim_get_current_win() then
      vim.api.nvim_win_call(window, action)
    end
  end
end

--- nvim-dap itself goes only to the first of the lines that come together.
local function show_end()
  vim.fn.cursor(vim.fn.line("$"), 1)
end

--- The console cannot fold a long trace away, so it goes back to the message above that.
local function show_message()
  show_end()
  local line =
    vim.fn.search([[\V]] .. vim.fn.escape(vim.fn.strcharpart(message, 0, 200), [[\]]), "bcW")
  if line > 0 then
    vim.fn.winrestview({ topline = line })
  end
end

--- The event `output`.
---@param sender table
---@param body { output: string, category?: string, group?: string }
function M.follow(sender, body)
  -- Without the console, a program that calls `prompt` would seem to hang.
  if sender.id ~= opened_for then
    opened_for = sender.id
    require("dap").repl.open({ height = 10, wrap = true })
  end
  if body.group then
    is_in_trace = body.group ~= "end"
  elseif body.category == "stderr" and not is_in_trace then
    message = body.output:match("[^\n]*")
  end
  in_windows(body.group == "end" and show_message or show_end)
end

--- The event `sourcescope/stillRunning`, whose sentence the console has already.
function M.name_commands()
  local line = ":DapPause pauses it, and :DapTerminate stops it.\n"
  require("dap").repl.append(line, "$", { newline = false })
  in_windows(show_end)
end

return M
