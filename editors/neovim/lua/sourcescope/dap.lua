-- Makes sourcescope known to nvim-dap, and follows its sessions.

local binary = require("sourcescope.binary")
local complain = require("sourcescope.complain")
local diagram = require("sourcescope.diagram")
local language = require("sourcescope.language")
local media = require("sourcescope.media")
local program = require("sourcescope.program")
local session = require("sourcescope.session")

local M = {}

local marks = vim.api.nvim_create_namespace("sourcescope.component")

--- nvim-dap marks only the line, which is the same for `1 + 2 * 3` and `1`.
local function mark_component()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
  end
  local frame = session.frame()
  if not frame or not frame.endLine then
    return
  end
  local buffer = session.buffer_of(frame)
  if not buffer then
    return
  end
  ---@param line integer
  ---@param column integer In UTF-16 units, from 1.
  ---@return integer
  local function byte(line, column)
    local text = vim.api.nvim_buf_get_lines(buffer, line - 1, line, false)[1] or ""
    return vim.str_byteindex(text, "utf-16", column - 1, false)
  end
  vim.api.nvim_buf_set_extmark(buffer, marks, frame.line - 1, byte(frame.line, frame.column), {
    end_row = frame.endLine - 1,
    end_col = byte(frame.endLine, frame.endColumn),
    hl_group = "SourcescopeComponent",
    strict = false, -- The user may have edited the file since the launch.
  })
end

local function follow()
  mark_component()
  diagram.follow()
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
  local defaults = { defaultChapter = settings.chapter, defaultVariant = settings.variant }
  launch(vim.tbl_extend("force", defaults, config, { media = media.begin_run("debugger") }))
end

--- A restart does not go through `prepare`, but nvim-dap shows its configuration to listeners.
---@param config table
---@return table
local function save_for_restart(config)
  local current = session.current()
  if current and config.type == "sourcescope" and type(current.config.program) == "string" then
    program.save_for_run(current.config.program)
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
  dap.listeners.on_session.sourcescope = vim.schedule_wrap(follow)

  dap.listeners.after["event_sourcescope/media"].sourcescope = media.add
  dap.listeners.after["event_sourcescope/mediaRemoved"].sourcescope = media.remove

  -- Without the console, a program that calls `prompt` would seem to hang.
  local shown_for
  dap.listeners.after.event_output.sourcescope = function(sender)
    if sender.config.type == "sourcescope" and sender.id ~= shown_for then
      shown_for = sender.id
      dap.repl.open({ height = 10 })
    end
  end
end

--- `:SourceStepping`
---@param stepping string
function M.set_stepping(stepping)
  local current = session.current()
  if not current then
    complain("No Source program is being debugged.")
    return
  end
  current:request("sourcescope/stepping", { stepping = stepping }, function(failure)
    if failure then
      complain(tostring(failure))
    end
  end)
end

return M
