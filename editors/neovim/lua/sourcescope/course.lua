-- A course's `sourcescope.toml`: writing it, having it checked, and following its changes.

local binary = require("sourcescope.binary")
local buffers = require("sourcescope.buffers")
local complain = require("sourcescope.complain")
local filetype = require("sourcescope.filetype")

local M = {}

--- Saving a file can take several steps, between which it is missing or empty.
local SETTLE_MS = 100

--- The watcher of each folder whose settings would apply to an open file.
---@type table<string, uv.uv_fs_event_t>
local watchers = {}
--- The folders whose settings have changed, and are settling.
---@type table<string, boolean>
local settling = {}

---@param folder string
local function settings_changed(folder)
  -- On Linux, Neovim watches no files for a language server.
  local settings = vim.fs.joinpath(folder, buffers.SETTINGS_NAME)
  local kinds = vim.lsp.protocol.FileChangeType
  local kind = vim.uv.fs_stat(settings) and kinds.Changed or kinds.Deleted
  local changes = { { uri = vim.uri_from_fname(settings), type = kind } }
  for _, client in ipairs(vim.lsp.get_clients({ name = "sourcescope" })) do
    client:notify("workspace/didChangeWatchedFiles", { changes = changes })
  end

  for buffer, file in pairs(buffers.files()) do
    if vim.fs.relpath(folder, file) then
      filetype.review(buffer)
    end
  end
end

--- Gives nothing for a folder that does not exist or cannot be read.
---@param folder string
---@return uv.uv_fs_event_t?
local function watch(folder)
  local watcher = assert(vim.uv.new_fs_event())
  local started = watcher:start(folder, {}, function(_, name)
    if name == buffers.SETTINGS_NAME and not settling[folder] then
      settling[folder] = true
      vim.defer_fn(function()
        settling[folder] = nil
        settings_changed(folder)
      end, SETTLE_MS)
    end
  end)
  if not started then
    watcher:close()
    return nil
  end
  return watcher
end

--- Watches the folders above the open Source and `.js` files, and no others.
function M.update_watchers()
  local wanted = {}
  for buffer, file in pairs(buffers.files()) do
    if vim.bo[buffer].filetype == "source" or vim.endswith(file, ".js") then
      for folder in vim.fs.parents(file) do
        wanted[folder] = true
      end
    end
  end
  for folder, watcher in pairs(watchers) do
    if not wanted[folder] then
      watcher:close()
      watchers[folder] = nil
    end
  end
  for folder in pairs(wanted) do
    watchers[folder] = watchers[folder] or watch(folder)
  end
end

--- Has the language server check a buffer of settings, which stays TOML for every other plugin.
---@param buffer integer
function M.attach_server(buffer)
  local file = vim.api.nvim_buf_is_loaded(buffer) and buffers.file_of(buffer)
  -- Before 0.11.2, Neovim cannot tell whether the user has switched the server off.
  local is_disabled = vim.lsp.is_enabled and not vim.lsp.is_enabled("sourcescope")
  if not file or not buffers.is_settings(file) or is_disabled or not binary.find() then
    return
  end
  local config = vim.deepcopy(vim.lsp.config.sourcescope)
  if type(config.root_dir) ~= "string" then
    config.root_dir = vim.fs.dirname(file)
  end
  vim.lsp.start(config, { bufnr = buffer, reuse_client = config.reuse_client })
end

---@return string
local function current_folder()
  local file = buffers.file_of(0)
  return file and vim.fs.dirname(file) or vim.fn.getcwd()
end

--- `:SourceInit`
---@param folder string?
function M.init(folder)
  local executable = binary.find()
  if not executable then
    return
  end
  local path = vim.fs.abspath(folder or current_folder())
  ---@param result vim.SystemCompleted
  local function report(result)
    if result.code == 0 then
      vim.notify(vim.trim(result.stdout))
    else
      complain(vim.trim(result.stderr))
    end
  end
  -- The open files follow by themselves, because their folders are watched.
  vim.system({ executable, "init", path }, { text = true }, vim.schedule_wrap(report))
end

return M
