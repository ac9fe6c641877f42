-- The plugin's adapter and configuration, driven by a small client in nvim-dap's place, so that
-- debugging is tested where there is no clone of nvim-dap.

local t = require("support")

local tests = {}

--- Gives the plugin the tables that it fills in for nvim-dap.
local function pretend_nvim_dap()
  local listeners = vim.defaulttable()
  local defaults = vim.defaulttable()
  package.loaded.dap =
    { adapters = {}, configurations = {}, listeners = listeners, defaults = defaults }
  function package.loaded.dap.session() end
  return package.loaded.dap
end

--- Starts an adapter, and gives functions that make a request and that wait for an event.
local function connect(adapter)
  local received = {}
  local unread = ""
  local function read(_, chunk)
    unread = unread .. (chunk or "")
    while true do
      local length, start = unread:match("^Content%-Length: (%d+)\r\n\r\n()")
      if not length or #unread < start + length - 1 then
        return
      end
      table.insert(received, vim.json.decode(unread:sub(start, start + length - 1)))
      unread = unread:sub(start + length)
    end
  end
  local process = vim.system(
    { adapter.command, unpack(adapter.args) },
    { stdin = true, stdout = read }
  )

  local function wait_for(key, value)
    local function find()
      return vim.iter(received):find(function(message)
        return message[key] == value
      end)
    end
    assert(vim.wait(60000, find, 10), ("no %s %s in %s"):format(key, value, vim.inspect(received)))
    return find()
  end

  local client = { seq = 0 }
  function client.request(command, arguments)
    client.seq = client.seq + 1
    local request = { seq = client.seq, type = "request", command = command, arguments = arguments }
    local json = vim.json.encode(request)
    process:write(("Content-Length: %d\r\n\r\n%s"):format(#json, json))
    local response = wait_for("request_seq", client.seq)
    assert(response.success, response.message)
    return response.body
  end
  function client.event(name)
    return wait_for("event", name).body
  end
  return client
end

--- Launches the current file as nvim-dap does.
local function launch(dap)
  local config = vim.deepcopy(dap.configurations[vim.bo.filetype][1])
  t.equal(config.program, "${file}")
  config.program = vim.api.nvim_buf_get_name(0)
  local client
  dap.adapters[config.type](function(adapter)
    adapter.enrich_config(config, function(enriched)
      client = connect(adapter)
      client.request("initialize", { adapterID = "test" })
      client.request(enriched.request, enriched)
    end)
  end)
  return client
end

tests["a breakpoint stops in the second part of a course's .js file"] = function()
  local dap = pretend_nvim_dap()
  vim.lsp.config("sourcescope", { settings = { sourcescope = { chapter = 1 } } })
  t.open_course()
  -- The unsaved prelude counts, and `pair` needs the folder's chapter rather than the setting's.
  t.keys("Gohead(pair(1, 2));<Esc>")
  local prelude = vim.fn.bufadd("course/given.js")
  vim.fn.bufload(prelude)
  vim.fn.setbufline(prelude, 2, "    return 3 * x;")

  local client = launch(dap)
  local source = { path = vim.api.nvim_buf_get_name(0) }
  client.request("setBreakpoints", { source = source, breakpoints = { { line = 7 } } })
  client.request("configurationDone")
  local stop = client.event("stopped")
  t.equal(stop.reason, "breakpoint")

  local frame = client.request("stackTrace", { threadId = stop.threadId }).stackFrames[1]
  t.equal({ frame.source.path, frame.line }, { source.path, 7 })
  local names = vim.tbl_map(function(scope)
    return scope.name
  end, client.request("scopes", { frameId = frame.id }).scopes)
  t.equal(names, { "Question 2", "Question 1", "Prelude: given.js", "Global", "Control", "Stash" })
  t.equal(client.request("evaluate", { expression = "answer", frameId = frame.id }).result, "63")
  client.request("disconnect")
end

return tests
