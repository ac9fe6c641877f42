local connect = require("dap.wire")

local Session = {}
Session.__index = Session

local count = 0

--- `hear` gets every response and event after the session itself has, under nvim-dap's name for it.
function Session.new(adapter, config, hear)
  count = count + 1
  local fields = { id = count, config = config, threads = {}, waiting = {}, on_close = {} }
  local self = setmetatable(fields, Session)
  self.send = connect(adapter, function(message)
    if message.event then
      local name = "event_" .. message.event
      if self[name] then
        self[name](self, message.body)
      end
      hear(name, self, message.body)
    else
      local failure = not message.success and message.message or nil
      local request = self.waiting[message.request_seq]
      request.answer(failure, message.body)
      hear(message.command, self, failure, message.body, request.arguments)
    end
  end)
  return self
end

--- Without `answer`, a failure is shown to the user.
function Session:request(command, arguments, answer)
  local function show_failure(failure)
    if failure then
      vim.notify(failure)
    end
  end
  table.insert(self.waiting, { answer = answer or show_failure, arguments = arguments })
  self.send({ seq = #self.waiting, type = "request", command = command, arguments = arguments })
end

function Session:set_breakpoints(by_buffer)
  for buffer, breakpoints in pairs(by_buffer) do
    local source = { path = vim.api.nvim_buf_get_name(buffer) }
    self:request("setBreakpoints", { source = source, breakpoints = breakpoints })
  end
end

function Session:resume(command, granularity)
  self:event_continued()
  self:request(command, { threadId = 1, granularity = granularity })
end

function Session:event_continued()
  self.stopped_thread_id = nil
  self.current_frame = nil
end

function Session:event_thread(event)
  self.threads[event.threadId] = {}
end

function Session:event_stopped(stop)
  self.stopped_thread_id = stop.threadId
  self:request("stackTrace", { threadId = stop.threadId }, function(failure, trace)
    if not failure then
      self.threads[stop.threadId] = { frames = trace.stackFrames }
      self:select_frame(trace.stackFrames[1])
    end
  end)
end

function Session:select_frame(frame)
  self.current_frame = frame
  self:with_buffer(frame.source, function(buffer)
    vim.cmd("hide buffer " .. buffer)
    vim.fn.cursor(frame.line, frame.column)
    self:request("scopes", { frameId = frame.id }, function(failure, answer)
      frame.scopes = not failure and answer.scopes or {}
      for _, scope in ipairs(frame.scopes) do
        local wanted = { variablesReference = scope.variablesReference }
        self:request("variables", wanted, function(_, members)
          scope.variables = members.variables
        end)
      end
    end)
  end)
end

function Session:with_buffer(source, use)
  if not source.sourceReference then
    return use(vim.fn.bufadd(source.path))
  end
  self:request("source", { sourceReference = source.sourceReference }, function(_, served)
    local buffer = vim.api.nvim_create_buf(false, true)
    vim.b[buffer].dap_source_buf = true
    vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(served.content, "\n"))
    use(buffer)
  end)
end

return Session
