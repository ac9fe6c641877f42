-- The `sourcescope` program. The language server's `cmd` is the one place that names it.

local complain = require("sourcescope.complain")
local language = require("sourcescope.language")

local M = {}

M.advice = "Install it with `cargo install --path .` in sourcescope's folder,"
  .. " or see `:help sourcescope-settings`."

---@return string
function M.name()
  ---@diagnostic disable-next-line: undefined-field (Neovim's types know it only as a function.)
  local cmd = vim.lsp.config.sourcescope.cmd
  return type(cmd) == "table" and cmd[1] or "sourcescope"
end

--- Tells the user if there is none.
---@return string?
function M.find()
  if vim.fn.executable(M.name()) == 1 then
    return vim.fn.exepath(M.name())
  end
  complain(("`%s` was not found. %s"):format(M.name(), M.advice))
end

--- Saves the current buffer, and gives the command line that applies a subcommand to its file.
---@param subcommand string
---@return string[]?
function M.command(subcommand)
  local file = vim.api.nvim_buf_get_name(0)
  if vim.bo.filetype ~= "source" or file == "" then
    complain("This buffer is not a Source file. Save it with a name that ends in .sjs.")
    return nil
  end
  local binary = M.find()
  if not binary then
    return nil
  end
  vim.cmd("silent update")
  return vim.list_extend({ binary, subcommand, file }, language.flags())
end

return M
