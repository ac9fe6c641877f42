-- A scripted client that stands in for nvim-dap, so that the debugger's tests run without a clone
-- of it. It has only what the plugin and the tests use, and keeps the habits that the plugin must
-- allow for: a step asks for a statement, and a restart neither saves nor enriches anything.
-- It follows the release 0.10.0, and so lacks `listeners.on_session` and `dap-src://` buffers.

local Session = require("dap.session")
local breakpoints = require("dap.breakpoints")

local M = {
  adapters = {},
  configurations = {},
  defaults = { fallback = { stepping_granularity = "statement" }, sourcescope = {} },
  listeners = { after = vim.defaulttable(), on_config = {} },
  repl = {},
}
setmetatable(M.defaults.sourcescope, { __index = M.defaults.fallback })

local session
local console = vim.api.nvim_create_buf(false, true)
vim.bo[console].filetype = "dap-repl"

function M.session()
  return session
end

local function close_session()
  local closed = session
  session = nil
  for _, listener in pairs(closed.on_close) do
    listener(closed)
  end
end

local function hear(name, sender, body, ...)
  if name == "event_output" then
    M.repl.append(body.output)
  elseif name == "event_terminated" then
    close_session()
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
  session = Session.new(adapter, config, hear)
  local filters = {}
  session:request("initialize", { adapterID = "stand-in" }, function(_, capabilities)
    for _, offered in ipairs(capabilities.exceptionBreakpointFilters) do
      filters[#filters + 1] = offered.default and offered.filter or nil
    end
  end)
  session:request(config.request, config, function(failure)
    if failure then
      vim.notify(failure)
      close_session()
    else
      session:set_breakpoints(breakpoints.get())
      session:request("setExceptionBreakpoints", { filters = filters })
      session:request("configurationDone")
    end
  end)
end

function M.restart(config)
  session:request("restart", prepare(config or session.config))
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

function M.reverse_continue()
  session:resume("reverseContinue")
end

function M.pause()
  if not next(session.threads) then
    return vim.notify("No thread to stop. Not pausing...")
  end
  session:request("pause", { threadId = next(session.threads) })
end

function M.terminate()
  session:request("terminate")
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

function M.repl.append(text)
  vim.api.nvim_buf_set_text(console, -1, -1, -1, -1, vim.split(text, "\n"))
end

function M.repl.execute(text)
  session:request("evaluate", { expression = text, context = "repl" })
end

return M
