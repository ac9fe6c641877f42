-- `:SourceMedia`. Neovim can show neither a picture nor a sound, so the binary saves them in a
-- temporary folder, and a page shows them all in the browser.
--
-- A browser that is installed as a snap, as Ubuntu's are, can read neither the system's temporary
-- folder nor a hidden one such as ~/.cache. So the page, with a copy of each file, goes into a
-- plain folder in the user's home, which is removed when Neovim ends.

local complain = require("sourcescope.complain")
local session = require("sourcescope.session")

local M = {}

---@class sourcescope.Item A picture, a sound or a drawing. The debugger tells more than a run.
---@field file string
---@field id? integer
---@field title? string
---@field line? integer

local PAGE = [[
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>Pictures and sounds</title>
<style>
  body { display: flex; flex-wrap: wrap; font-family: sans-serif; color-scheme: light dark }
  figure { width: 512px; max-width: 100%%; margin: 1em }
  img, audio { width: 100%%; margin-top: 0.5em }
  img { outline: 1px solid gray }
  .drawing, .drawing img { display: block; width: auto; max-width: 100%% }
</style>
%s
</html>]]

--- The folder of the latest run. Neovim removes it when it ends.
---@type string?
local folder
--- What the debugger has announced and not taken back. Absent if the latest run was in a terminal.
---@type sourcescope.Item[]?
local announced

--- The folders that have been made for the browser.
---@type string[]
local page_folders = {}

--- Forgets the run before, and gives the folder for the next. The binary makes it.
---@param kind "terminal"|"debugger"
---@return string
function M.begin_run(kind)
  folder = vim.fn.tempname()
  announced = kind == "debugger" and {} or nil
  return folder
end

--- The event `sourcescope/media`.
---@param sender table
---@param item sourcescope.Item
function M.add(sender, item)
  if announced and sender.config.media == folder then
    table.insert(announced, item)
    if #announced == 1 then
      vim.notify("sourcescope: :SourceMedia opens this run's pictures and sounds.")
    end
  end
end

--- The event `sourcescope/mediaRemoved`.
---@param sender table
---@param body { ids: integer[] }
function M.remove(sender, body)
  if announced and sender.config.media == folder then
    announced = vim.tbl_filter(function(item)
      return not vim.list_contains(body.ids, item.id)
    end, announced)
  end
end

--- A run numbers its files in the order in which it makes them.
---@param patterns string[] For the names of the files, each of which captures the number.
---@return sourcescope.Item[]
local function numbered(patterns)
  local items = {}
  if not folder then
    return items
  end
  for name in vim.fs.dir(folder) do
    for _, pattern in ipairs(patterns) do
      local number = name:match(pattern)
      if number then
        table.insert(items, { id = tonumber(number), file = vim.fs.joinpath(folder, name) })
      end
    end
  end
  table.sort(items, function(a, b)
    return a.id < b.id
  end)
  return items
end

--- The drawings of `draw_data` have numbers of their own, and come last.
---@return sourcescope.Item[]
local function saved()
  local media = numbered({ "^(%d+)%.png$", "^(%d+)%.wav$" })
  return vim.list_extend(media, numbered({ "^data%-(%d+)%.svg$" }))
end

---@param text string
---@return string
local function escape(text)
  return (
    text:gsub('[&<>"]', function(character)
      return ("&#%d;"):format(character:byte())
    end)
  )
end

---@param item sourcescope.Item
---@return string
local function figure(item)
  local title = item.title or vim.fs.basename(item.file)
  local caption = escape(item.line and ("%s, line %d"):format(title, item.line) or title)
  local address = escape(vim.fs.basename(item.file))
  local content = vim.endswith(item.file, ".wav")
      and ('<audio controls src="%s"></audio>'):format(address)
    or ('<img alt="%s" src="%s">'):format(caption, address)
  local class = vim.endswith(item.file, ".svg") and ' class="drawing"' or ""
  return ("<figure%s><figcaption>%s</figcaption>%s</figure>"):format(class, caption, content)
end

local function remove_pages()
  for _, each in ipairs(page_folders) do
    vim.fn.delete(each, "rf")
    -- This leaves the folder if another Neovim has pages there, or the user has something.
    vim.uv.fs_rmdir(vim.fs.dirname(each))
  end
end

--- Each page has a folder of its own, so that one which is still open keeps its pictures.
---@param items sourcescope.Item[]
---@return string page
local function write_page(items)
  local parent = vim.fs.joinpath(assert(vim.uv.os_homedir()), "sourcescope-media")
  vim.fn.mkdir(parent, "p")
  local page_folder = assert(vim.uv.fs_mkdtemp(vim.fs.joinpath(parent, "XXXXXX")))
  table.insert(page_folders, page_folder)
  local group = vim.api.nvim_create_augroup("sourcescope.media", {})
  vim.api.nvim_create_autocmd("VimLeavePre", { group = group, callback = remove_pages })
  for _, item in ipairs(items) do
    assert(vim.uv.fs_copyfile(item.file, vim.fs.joinpath(page_folder, vim.fs.basename(item.file))))
  end
  local page = vim.fs.joinpath(page_folder, "index.html")
  local text = PAGE:format(table.concat(vim.tbl_map(figure, items), "\n"))
  vim.fn.writefile(vim.split(text, "\n"), page)
  return page
end

---@param items sourcescope.Item[] At least one.
local function open_page(items)
  local is_written, page = pcall(write_page, items)
  if not is_written then
    complain("The page could not be written: " .. page)
    return
  end
  local _, failure = vim.ui.open(page)
  if failure then
    complain(("No browser could be started. Open %s yourself."):format(page))
  else
    vim.notify("sourcescope: Opened " .. page)
  end
end

---@param expression string
local function view(expression)
  local current = session.current()
  local frame = session.frame()
  if not (current and frame) then
    complain("A value can be viewed only while the debugger is stopped.")
    return
  end
  local request = { expression = expression, frameId = frame.id }
  current:request("sourcescope/view", request, function(failure, item)
    if failure then
      complain(tostring(failure))
    else
      open_page({ item })
    end
  end)
end

---@param expression string If it is empty, all that the latest run has made is opened.
function M.open(expression)
  if expression ~= "" then
    view(expression)
    return
  end
  local items = announced or saved()
  if #items > 0 then
    open_page(items)
  elseif folder then
    complain("The latest run has drawn and played nothing.")
  else
    complain("Run the program first, with :SourceRun or the debugger.")
  end
end

return M
