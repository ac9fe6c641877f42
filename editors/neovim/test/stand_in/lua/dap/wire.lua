--- Starts an adapter, hands each of its messages to `receive`, and gives the function that sends.
return function(adapter, receive)
  local unread = ""
  local function read(_, chunk)
    unread = unread .. (chunk or "")
    while true do
      local length, start = unread:match("^Content%-Length: (%d+)\r\n\r\n()")
      if not length or #unread < start + length - 1 then
        return
      end
      vim.schedule_wrap(receive)(vim.json.decode(unread:sub(start, start + length - 1)))
      unread = unread:sub(start + length)
    end
  end
  local command = { adapter.command, unpack(adapter.args) }
  local process = vim.system(command, { stdin = true, stdout = read })
  return function(message)
    local json = vim.json.encode(message)
    process:write(("Content-Length: %d\r\n\r\n%s"):format(#json, json))
  end
end
