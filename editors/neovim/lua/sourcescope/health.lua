-- `:checkhealth sourcescope`

local binary = require("sourcescope.binary")

local M = {}

local function check_binary()
  local name = binary.name()
  local started, process = pcall(vim.system, { name, "--version" }, { text = true })
  local version = started and process:wait(10000).stdout or ""
  if vim.startswith(version, "sourcescope ") then
    vim.health.ok(("%s, at %s"):format(vim.trim(version), vim.fn.exepath(name)))
  else
    vim.health.error(("`%s` does not start."):format(name), binary.advice)
  end
end

function M.check()
  vim.health.start("sourcescope")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or later is needed.")
    return
  end
  check_binary()
  if #vim.lsp.get_clients({ name = "sourcescope" }) > 0 then
    vim.health.ok("The language server is running.")
  else
    vim.health.info("The language server is not running. It starts with the first Source file.")
  end
  if pcall(require, "dap") then
    vim.health.ok("nvim-dap is installed.")
  else
    vim.health.warn("nvim-dap is not installed.", "Install mfussenegger/nvim-dap to debug.")
  end
end

return M
