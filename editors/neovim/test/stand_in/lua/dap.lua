-- A scripted client that stands in for nvim-dap, so that the debugger's tests run without a clone
-- of it. It has only what the plugin and the tests use, and keeps the habits that the plugin must
-- allow for: a step asks for a statement, and a restart neither saves nor enriches anything.

local Session = require("dap.session")
local breakpoints = require("dap.breakpoints")

local M = {
  adapters = {},
  configurations = {},
  defaults = { fallback = { stepping_granularity = "statement" }, sourcescope = {} },
  listeners = { after = vim.defaulttable(), on_config = {}, on_session = {} },
  repl = {},
}
setmetatable(M.defaults.sourcescope, { __index = M.defaults.fallback })

local session
local console = vim.api.nvim_create_buf(false, true)

function M.session()
  return session
end

local function set_session(new)
  session = new
  for _, listener in pairs(M.listeners.on_session) do
    listener()
  end
end

local function hear(name, sender, body, ...)
  if name == "event_output" then
    vim.api.nvim_buf_set_lines(console, -1, -1, true, vim.split(body.output, "\n"))
  elseif name == "event_terminated" then
    set_session(nil)
  end
  for _, listener in pairs(M.listeners.after[name]) do
    listener(sender, body, ...)
  end
end

local function prepare(config)
  config = vim.tbl_map(function(value)
    return value == "${file}" and vim.api.nvim_buf_get_name(0) or value
  end, config)
  for _, listener in pairs(M.listeners.on_config) do
    config = listener(config)
  end
  return config
end

local function launch(adapter, config)
  set_session(Session.new(adapter, config, hear))
  session:request("initialize", { adapterID = "stand-in" })
  session:request(config.request, config, function(failure)
    if failure then
      vim.notify(failure)
      set_session(nil)
    else
      session:set_breakpoints(breakpoints.get())
      session:request("configurationDone")
    end
  end)
end

function M.restart(config)
  session:request("restart", { arguments = prepare(config or session.config) })
end

function M.run(config)
  if session then
    return M.restart(config)
  end
  config = prepare(config)
  M.adapters[config.type](function(adapter)
    adapter.enrich_config(config, function(enriched)
      launch(adapter, enriched)
    end)
  end)
end

function M.continue()
  if session then
    session:resume("continue")
  else
    M.run(M.configurations[vim.bo.filetype][1])
  end
end

for name, command in pairs({ step_into = "stepIn", step_over = "next", step_back = "stepBack" }) do
  M[name] = function()
    session:resume(command, M.defaults.sourcescope.stepping_granularity)
  end
end

function M.up()
  session:select_frame(session.threads[session.stopped_thread_id].frames[2])
end

function M.toggle_breakpoint()
  breakpoints.add()
  if session then
    session:set_breakpoints(breakpoints.get())
  end
end

function M.repl.open(options)
  if vim.fn.bufwinid(console) == -1 then
    vim.api.nvim_open_win(console, false, { split = "below", height = options.height })
  end
end

function M.repl.execute(text)
  session:request("evaluate", { expression = text, context = "repl" })
end

return M
