-- nvim --clean --headless -l test/main.lua [PATTERN]
--
-- Runs each test in a Neovim of its own, which has the plugin on its runtime path and no other
-- configuration. `sourcescope` must be on PATH. The suites `debugging`, `endless` and `testing` run
-- with a stand-in for nvim-dap, or with the clone that NVIM_DAP names.

local script = vim.fs.abspath(arg[0])
local folder = vim.fs.dirname(script)
package.path = folder .. "/?.lua;" .. package.path

if arg[1] == "--one" then
  require(arg[2])[arg[3]]()
  require("support").equal(vim.v.errmsg, "")
  return
end

local function run(suite, name, plugins)
  local home = vim.fn.tempname()
  vim.fn.mkdir(home)
  local command = { vim.v.progpath, "--clean", "--headless", "-n" }
  for _, plugin in ipairs(plugins) do
    vim.list_extend(command, { "--cmd", ("lua vim.opt.rtp:prepend(%q)"):format(plugin) })
  end
  vim.list_extend(command, { "-l", script, "--one", suite, name })
  local env = { HOME = home, XDG_STATE_HOME = home, XDG_CACHE_HOME = home }
  return vim.system(command, { cwd = home, env = env, text = true }):wait(300000)
end

local passed = 0
local failed = 0
local suites =
  { "editing", "live", "commands", "course", "models", "debugging", "endless", "testing" }
for _, suite in ipairs(suites) do
  local plugins = { vim.fs.dirname(folder) }
  if suite == "debugging" or suite == "endless" or suite == "testing" then
    table.insert(plugins, vim.env.NVIM_DAP or folder .. "/stand_in")
  end
  for name in vim.spairs(require(suite)) do
    local title = suite .. ": " .. name
    if title:find(arg[1] or "") then
      local result = run(suite, name, plugins)
      if result.code == 0 and result.signal == 0 then
        passed = passed + 1
        io.write("ok   ", title, "\n")
      else
        failed = failed + 1
        io.write("FAIL ", title, "\n", result.stderr, "\n")
      end
      io.flush()
    end
  end
end
io.write(("%d passed, %d failed\n"):format(passed, failed))
vim.cmd.cquit({ count = (failed > 0 or passed == 0) and 1 or 0 })
