-- Where nvim-dap is, if it is debugging a Source program.

local buffers = require("sourcescope.buffers")
local served = require("sourcescope.served")

local M = {}

---@alias sourcescope.Source { name?: string, path?: string, sourceReference?: integer }

---@class sourcescope.Span As in the protocol.
---@field source? sourcescope.Source
---@field line integer
---@field column integer
---@field endLine integer
---@field endColumn integer

---@class sourcescope.StackFrame: sourcescope.Span
---@field id integer

---@return table? session
function M.current()
  local dap = package.loaded.dap
  local session = dap and dap.session()
  if session and session.config.type == "sourcescope" then
    return session
  end
end

--- The selected stack frame, while the program is stopped.
---@return sourcescope.StackFrame?
function M.frame()
  local session = M.current()
  return session and session.stopped_thread_id and session.current_frame
end

--- The stack frames, innermost first, while the program is stopped.
---@return sourcescope.StackFrame[]
function M.frames()
  local session = M.current()
  local thread = session and session.threads[session.stopped_thread_id]
  return thread and thread.frames or {}
end

--- The loaded buffer that a span is in.
---@param span sourcescope.Span
---@return integer?
function M.buffer_of(span)
  local source = span.source or {}
  local session = M.current()
  if session and (source.sourceReference or 0) > 0 then
    return served.buffer(session, source.sourceReference)
  end
  return source.path and buffers.named(source.path)
end

return M
