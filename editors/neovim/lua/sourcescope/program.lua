-- Gets a program ready for the binary, which reads it from the disk.

local binary = require("sourcescope.binary")
local buffers = require("sourcescope.buffers")
local complain = require("sourcescope.complain")
local language = require("sourcescope.language")

local M = {}

--- Does nothing if the buffer has no changes.
---@param buffer integer
function M.save(buffer)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("silent update")
  end)
end

---@param file string?
local function save_file(file)
  local buffer = file and buffers.named(file)
  if buffer then
    M.save(buffer)
  end
end

--- Saves a program and what its run may read: the settings, the prelude, and the other Source
--- files, any of which it may import.
---@param program string
function M.save_for_run(program)
  save_file(program)
  for buffer, file in pairs(buffers.files()) do
    if vim.bo[buffer].filetype == "source" or buffers.is_settings(file) then
      M.save(buffer)
    end
  end
  -- A prelude that is excluded, or lies outside the course's folder, is not open as Source.
  local verdict = binary.which(program)
  save_file(verdict and verdict.prelude)
end

--- Saves the current buffer's program, and gives the command line that applies a subcommand to it.
---@param subcommand string
---@return string[]?
function M.command(subcommand)
  local file = buffers.file_of(0)
  if vim.bo.filetype ~= "source" or not file then
    complain(
      "This buffer is not a Source file. Save it with a name that ends in .sjs,"
        .. " or use :SourceInit for a folder of .js files."
    )
    return nil
  end
  local executable = binary.find()
  if not executable then
    return nil
  end
  M.save_for_run(file)
  return vim.list_extend({ executable, subcommand, file }, language.flags())
end

return M
