-- The `sourcescope` program. The language server's `cmd` is the one place that names it.

local complain = require("sourcescope.complain")

local M = {}

--- Neovim waits for `which`, so a disk that does not answer must not hold it up for long.
local WHICH_TIMEOUT_MS = 5000

M.advice = "Install it with `cargo install --path .` in sourcescope's folder,"
  .. " or see `:help sourcescope-settings`."

---@return string
function M.name()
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

---@class sourcescope.Verdict What `sourcescope which` says of a file on the disk.
---@field source boolean
---@field prelude? string

--- Says nothing of a failure, because the file may well belong to a JavaScript project.
---@param file string
---@return sourcescope.Verdict?
function M.which(file)
  local started, process = pcall(vim.system, { M.name(), "which", file, "--format=json" })
  if not started then
    return nil
  end
  local result = process:wait(WHICH_TIMEOUT_MS)
  if not result or result.code ~= 0 then
    return nil
  end
  local is_json, verdict = pcall(vim.json.decode, result.stdout, { luanil = { object = true } })
  return is_json and verdict or nil
end

return M
