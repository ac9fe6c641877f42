local M = {}

local function mismatch(actual, expected)
  return ("expected %s\n but got %s"):format(vim.inspect(expected), vim.inspect(actual))
end

function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(mismatch(actual, expected), 2)
  end
end

--- Waits until `get` gives `expected`.
function M.becomes(get, expected)
  local function holds()
    return vim.deep_equal(get(), expected)
  end
  if not vim.wait(60000, holds, 10) then
    error(mismatch(get(), expected), 2)
  end
end

--- Waits until the text that `get` gives matches a pattern.
function M.shows(get, pattern)
  M.becomes(function()
    return get():find(pattern) and pattern or get()
  end, pattern)
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

--- The text of the window that is not the current one.
function M.other_window()
  return vim.fn.winnr("$") == 2 and M.text(vim.fn.winbufnr(3 - vim.fn.winnr())) or ""
end

function M.keys(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "tx", false)
end

function M.write(name, text)
  vim.fn.mkdir(vim.fs.dirname(name), "p")
  vim.fn.writefile(vim.split(text, "\n"), name)
end

function M.read(name)
  return table.concat(vim.fn.readfile(name), "\n")
end

--- Writes a course's folder, and edits its file of answers. Line 7 is in the second part.
function M.open_course()
  M.write("course/sourcescope.toml", 'chapter = 2\nprelude = "given.js"\nparts = true')
  M.write("course/given.js", "function twice(x) {\n    return 2 * x;\n}")
  M.open(
    [[
// Question 1
const answer = twice(1);
display(answer);

// Question 2
const answer = twice(21);
display(answer);]],
    "course/week [1] é/answers.js"
  )
end

--- Writes a file and edits it. The default name has what a shell or a pattern would trip over.
function M.edit(text, name)
  name = name or "week [1] é's.sjs"
  M.write(name, text)
  vim.cmd.edit(vim.fn.fnameescape(name))
end

--- The same, and waits for the language server.
function M.open(text, name)
  M.edit(text, name)
  M.becomes(function()
    return #vim.lsp.get_clients({ name = "sourcescope", bufnr = 0 })
  end, 1)
end

--- As "line:column code".
function M.errors()
  return vim.tbl_map(function(found)
    return ("%d:%d %s"):format(found.lnum + 1, found.col + 1, found.code)
  end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))
end

--- What stands at the ends of the lines, as "line text".
function M.results()
  local marks = vim.api.nvim_create_namespace("sourcescope.results")
  return vim.tbl_map(function(mark)
    return (mark[2] + 1) .. mark[4].virt_text[1][1]
  end, vim.api.nvim_buf_get_extmarks(0, marks, 0, -1, { details = true }))
end

--- Records notifications, and gives the function that reads them.
function M.notifications()
  local all = {}
  vim.notify = function(message)
    table.insert(all, message)
  end
  return function()
    return table.concat(all, "\n")
  end
end

--- Stands in for the browser. Gives the function that reads the last page: for each picture and
--- sound, its caption and the format that its file really has.
function M.browser()
  local shown = {}
  vim.ui.open = function(page)
    -- A snap reads only what is in the home folder, and not hidden.
    assert(assert(vim.fs.relpath(vim.env.HOME, page)):find("^[^.]"), page)
    shown = {}
    for caption, address in M.read(page):gmatch('<figcaption>(.-)</figcaption>.-src="(.-)"') do
      local head = assert(io.open(vim.fs.joinpath(vim.fs.dirname(page), address), "rb")):read(12)
      local format = head:match("PNG") or head:match("WAVE") or head:match("svg")
      table.insert(shown, ("%s: %s"):format(caption, format))
    end
  end
  return function()
    return shown
  end
end

--- Answers the next menu with the first item that matches.
function M.will_select(pattern)
  vim.ui.select = function(items, options, choose)
    choose(vim.iter(items):find(function(item)
      return options.format_item(item):find(pattern)
    end))
  end
end

return M
