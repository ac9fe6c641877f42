---@param message string
return function(message)
  vim.notify("sourcescope: " .. message, vim.log.levels.WARN)
end
