local dap = require("dap")

vim.api.nvim_create_user_command("DapContinue", dap.continue, {})
vim.api.nvim_create_user_command("DapStepInto", dap.step_into, {})
vim.api.nvim_create_user_command("DapStepOver", dap.step_over, {})
vim.api.nvim_create_user_command("DapToggleBreakpoint", dap.toggle_breakpoint, {})
vim.api.nvim_create_user_command("DapPause", dap.pause, {})
vim.api.nvim_create_user_command("DapTerminate", dap.terminate, {})
