-- Makes sourcescope known to nvim-dap, and follows its sessions.

local binary = require("sourcescope.binary")
local complain = require("sourcescope.complain")
local console = require("sourcescope.console")
local diagram = require("sourcescope.diagram")
local language = require("sourcescope.language")
local marks = require("sourcescope.marks")
local media = require("sourcescope.media")
local origin = require("sourcescope.origin")
local program = require("sourcescope.program")
local results = require("sourcescope.results")
local served = require("sourcescope.served")
local session = require("sourcescope.session")

local M = {}

local function label_served_text()
  local frame = session.frame()
  local source = frame and frame.source
  local buffer = frame and source and not source.path and session.buffer_of(frame)
  if source and buffer then
    served.label(buffer, source.name or "")
  end
end

local function follow()
  label_served_text()
  marks.update()
  diagram.follow()
  results.configure()
end

--- Takes away what belongs to the run before.
---@param sender table
local function begin_run(sender)
  served.leave(sender.config.program)
  diagram.begin_run()
  origin.close()
end

---@param sender table
local function begin_session(sender)
  begin_run(sender)
  sender.on_close.sourcescope = vim.schedule_wrap(function()
    -- The next session may have begun already.
    if not session.current() then
      served.leave(sender.config.program)
      origin.close()
    end
    follow()
  end)
end

--- A listener hears from the sessions of every adapter.
---@param listener function
---@return function
local function if_ours(listener)
  return function(sender, ...)
    if sender.config.type == "sourcescope" then
      listener(sender, ...)
    end
  end
end

--- Saves the program, and passes the user's settings on. They go as defaults, since the option
--- `chapter` would win over the file's comment and over `sourcescope.toml`.
---@param config table
---@param launch fun(config: table)
local function prepare(config, launch)
  if type(config.program) == "string" then
    program.save_for_run(config.program)
  end
  local settings = language.settings()
  local defaults = {
    defaultChapter = settings.chapter,
    defaultVariant = settings.variant,
    throttleOutput = true,
    reportRunning = true,
  }
  launch(vim.tbl_extend("force", defaults, config, { media = media.begin_run("debugger") }))
end

--- A restart does not go through `prepare`, but nvim-dap shows its configuration to listeners.
---@param config table
---@return table
local function save_for_restart(config)
  local current = session.current()
  if current and config.type == "sourcescope" and type(current.config.program) == "string" then
    program.save_for_run(current.config.program)
    -- The breakpoints have moved with the edited lines, and nvim-dap does not pass that on.
    current:set_breakpoints(require("dap.breakpoints").get())
  end
  return config
end

---@param start fun(adapter: table)
local function adapter(start)
  local command = binary.find()
  if not command then
    return
  end
  start({
    type = "executable",
    command = command,
    args = { "dap" },
    enrich_config = prepare,
  })
end

--- Does nothing without nvim-dap, and keeps what the user has configured.
function M.register()
  local found, dap = pcall(require, "dap")
  if not found then
    return
  end
  dap.adapters.sourcescope = dap.adapters.sourcescope or adapter
  dap.configurations.source = dap.configurations.source
    or {
      { type = "sourcescope", request = "launch", name = "Debug this file", program = "${file}" },
    }

  dap.listeners.on_config.sourcescope = save_for_restart

  -- nvim-dap's fallback asks for a statement with every step, which would overrule `stepping`.
  setmetatable(dap.defaults.sourcescope, {
    __index = function(_, key)
      if key ~= "stepping_granularity" then
        return dap.defaults.fallback[key]
      end
    end,
  })

  -- nvim-dap asks for the scopes at every stop, and whenever another stack frame is selected.
  local changes = { "scopes", "setVariable", "evaluate" }
  local moves = { "continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue" }
  for _, command in ipairs(vim.list_extend(changes, moves)) do
    dap.listeners.after[command].sourcescope = follow
  end
  dap.listeners.after.event_continued.sourcescope = follow
  -- This tells when the user turns to another session. nvim-dap 0.10.0 lacks it.
  if dap.listeners.on_session then
    dap.listeners.on_session.sourcescope = vim.schedule_wrap(follow)
  end

  dap.listeners.after.initialize.sourcescope = if_ours(begin_session)
  dap.listeners.after.restart.sourcescope = if_ours(function(sender, failure)
    if not failure then
      begin_run(sender)
    end
  end)
  dap.listeners.after.source.sourcescope = if_ours(function(_, failure, _, arguments)
    if not failure then
      served.adopt(arguments.sourceReference)
    end
  end)

  dap.listeners.after["event_sourcescope/media"].sourcescope = media.add
  dap.listeners.after["event_sourcescope/mediaRemoved"].sourcescope = media.remove
  dap.listeners.after["event_sourcescope/stillRunning"].sourcescope = console.name_commands
  dap.listeners.after.event_stopped.sourcescope = if_ours(origin.note_stop)
  dap.listeners.after.event_output.sourcescope = if_ours(console.follow)
end

--- It complains if there is none.
---@return table? session
local function needed_session()
  local current = session.current()
  if not current then
    complain("No Source program is being debugged.")
  end
  return current
end

---@param command string
---@param arguments table
local function request(command, arguments)
  local current = needed_session()
  if not current then
    return
  end
  current:request(command, arguments, function(failure)
    if failure then
      complain(tostring(failure))
    end
  end)
end

--- `:SourceStepping`
---@param stepping string
function M.set_stepping(stepping)
  request("sourcescope/stepping", { stepping = stepping })
end

--- `:SourceStepBack`
function M.step_back()
  if needed_session() then
    require("dap").step_back()
  end
end

--- `:SourceReverseContinue`
function M.reverse_continue()
  if needed_session() then
    require("dap").reverse_continue()
  end
end

--- `:SourceNextChange` and `:SourcePreviousChange`
---@param direction "forwards"|"backwards"
function M.go_to_change(direction)
  request("sourcescope/nextChange", { backwards = direction == "backwards" })
end

return M
