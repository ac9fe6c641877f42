-- `:SourceMedia`. Neovim can show neither a picture nor a sound, so the binary saves them in a
-- temporary folder, and a page there shows them all in the browser.

local complain = require("sourcescope.complain")
local session = require("sourcescope.session")

local M = {}

---@class sourcescope.Item A picture or a sound. The debugger tells more of it than a run does.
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
</style>
%s
</html>]]

--- The folder of the latest run. Neovim removes it when it ends.
---@type string?
local folder
--- What the debugger has announced and not taken back. Absent if the latest run was in a terminal.
---@type sourcescope.Item[]?
local announced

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
---@return sourcescope.Item[]
local function saved()
  local items = {}
  if not folder then
    return items
  end
  for name in vim.fs.dir(folder) do
    local number = tonumber(name:match("^(%d+)%.png$") or name:match("^(%d+)%.wav$"))
    if number then
      table.insert(items, { id = number, file = vim.fs.joinpath(folder, name) })
    end
  end
  table.sort(items, function(a, b)
    return a.id < b.id
  end)
  return items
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
  local address = escape(vim.uri_from_fname(item.file))
  local content = vim.endswith(item.file, ".wav")
      and ('<audio controls src="%s"></audio>'):format(address)
    or ('<img alt="%s" src="%s">'):format(caption, address)
  return ("<figure><figcaption>%s</figcaption>%s</figure>"):format(caption, content)
end

---@param items sourcescope.Item[] At least one.
local function open_page(items)
  local page = vim.fs.joinpath(vim.fs.dirname(items[1].file), "index.html")
  local text = PAGE:format(table.concat(vim.tbl_map(figure, items), "\n"))
  vim.fn.writefile(vim.split(text, "\n"), page)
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
