-- Where nvim-dap is, if it is debugging a Source program.

local buffers = require("sourcescope.buffers")

local M = {}

---@class sourcescope.StackFrame As in the protocol.
---@field id integer
---@field source? { path?: string, sourceReference?: integer }
---@field line integer
---@field column integer
---@field endLine integer
---@field endColumn integer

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

---@param frame sourcescope.StackFrame
---@return integer?
function M.buffer_of(frame)
  local source = frame.source or {}
  if (source.sourceReference or 0) == 0 then
    return source.path and buffers.named(source.path)
  end
  -- nvim-dap has just put the library's text in the current window, under a name of its own.
  local buffer = vim.api.nvim_get_current_buf()
  return vim.startswith(vim.api.nvim_buf_get_name(buffer), "dap-src://") and buffer or nil
end

return M
