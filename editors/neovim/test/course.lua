local t = require("support")

local tests = {}

local function filetype()
  return vim.bo.filetype
end

local function servers()
  return vim.tbl_map(function(client)
    return client.name
  end, vim.lsp.get_clients({ bufnr = 0 }))
end

--- Enables a language server for JavaScript that finds an error in every file.
local function enable_javascript_server()
  local function start(editor)
    local server = {}
    function server.request(method, _, respond)
      respond(nil, method == "initialize" and { capabilities = { textDocumentSync = 1 } } or nil)
      return true, 1
    end
    function server.notify(method, params)
      if method == "textDocument/didOpen" then
        local place = { line = 0, character = 0 }
        local found = { range = { start = place, ["end"] = place }, message = "", code = "js" }
        local published = { uri = params.textDocument.uri, diagnostics = { found } }
        editor.notification("textDocument/publishDiagnostics", published)
      end
      return true
    end
    function server.is_closing()
      return false
    end
    function server.terminate() end
    return server
  end
  vim.lsp.config("javascript", { cmd = start, filetypes = { "javascript" } })
  vim.lsp.enable("javascript")
end

tests["a .js file under the settings is Source, and not JavaScript"] = function()
  enable_javascript_server()
  t.open_course()
  t.keys("Golet x = 1;<Esc>")
  t.becomes(t.errors, { "8:1 needs-later-chapter" })
  t.equal(servers(), { "sourcescope" })
  t.equal(vim.lsp.get_clients({ name = "javascript" }), {})
end

tests["any other .js file is left alone"] = function()
  vim.filetype.add({ extension = { js = "javascriptreact" } })
  t.write("course/sourcescope.toml", 'exclude = ["old/"]')
  for _, name in ipairs({ "a.js", "course/old/a.js" }) do
    t.edit("display(1);", name)
    t.equal(filetype(), "javascriptreact")
  end
  t.equal(vim.lsp.get_clients({ _uninitialized = true }), {})
end

tests["without the program, a .js file opens in silence"] = function()
  vim.lsp.config("sourcescope", { cmd = { "no-such-program", "lsp" } })
  local said = t.notifications()
  t.edit("// chapter=2", "a.js")
  t.equal({ filetype(), said() }, { "javascript", "" })
end

tests["an open file follows the settings as they come, change and go"] = function()
  enable_javascript_server()
  t.edit("pair(1, 2);", "week/a.js")
  t.becomes(t.errors, { "1:1 js" })
  t.write("sourcescope.toml", "chapter = 1")
  t.becomes(t.errors, { "1:1 needs-later-chapter" })
  t.equal(servers(), { "sourcescope" })
  t.write("sourcescope.toml", "chapter = 2")
  t.becomes(t.errors, {})
  t.equal(filetype(), "source")
  os.remove("sourcescope.toml")
  t.becomes(t.errors, { "1:1 js" })
  t.equal({ filetype(), servers() }, { "javascript", { "javascript" } })
end

tests["saving a chapter comment makes a file Source, until it is removed"] = function()
  t.edit("pair(1, 2);", "a.js")
  t.keys("O// Source §1<Esc>:silent write<CR>")
  t.becomes(t.errors, { "2:1 needs-later-chapter" })
  t.keys("dd:silent write<CR>")
  t.becomes(filetype, "javascript")
  t.becomes(t.errors, {})
end

tests["a filetype that the user chose stays"] = function()
  vim.o.modeline = true -- It is off for root.
  t.edit("1; // vim: ft=javascript", "modeline.js")
  t.edit("// chapter=2", "javascript.js")
  vim.bo.filetype = "javascript"
  t.edit("1;", "source.js")
  vim.bo.filetype = "source"
  t.edit("1;", "follows.js")
  local function filetypes()
    return vim.tbl_map(function(name)
      return vim.fn.getbufvar(name, "&filetype")
    end, { "modeline.js", "javascript.js", "source.js", "follows.js" })
  end
  t.write("sourcescope.toml", "")
  t.becomes(filetypes, { "javascript", "javascript", "source", "source" })
  os.remove("sourcescope.toml")
  t.becomes(filetypes, { "javascript", "javascript", "source", "javascript" })
end

tests[":SourceInit writes the settings, once"] = function()
  local said = t.notifications()
  t.edit("show(heart);", "week 1/a.js")
  vim.cmd("SourceInit")
  t.becomes(filetype, "source")
  t.shows(said, "rune")
  local written = t.read("week 1/sourcescope.toml")
  vim.cmd([[SourceInit week\ 1]])
  t.shows(said, "\nsourcescope: .*week 1/sourcescope%.toml")
  t.equal(t.read("week 1/sourcescope.toml"), written)
end

tests["the settings are checked, and count before they are saved"] = function()
  t.open_course()
  local answers = vim.api.nvim_get_current_buf()
  t.keys("Gopair(1, 2);<Esc>")
  vim.cmd.edit("course/sourcescope.toml")
  t.keys("$r9")
  t.becomes(t.errors, { "1:11 settings" })
  t.equal(filetype(), "toml")
  t.keys("r1")
  vim.cmd.buffer(answers)
  t.becomes(t.errors, { "8:1 needs-later-chapter" })
end

tests["the fix that adds a module to the settings saves them"] = function()
  t.open("// chapter=2\nheart;", "a.js")
  t.becomes(t.errors, { "2:1 unbound-name" })
  t.will_select("sourcescope%.toml")
  t.keys("jgra")
  t.becomes(t.errors, {})
  t.shows(function()
    return t.read("sourcescope.toml")
  end, '"rune"')
end

tests[":SourceRun saves the settings and the prelude, and no JavaScript"] = function()
  t.write("course/sourcescope.toml", "chapter = 1")
  t.edit("", "given.js")
  t.keys("iconst given = 42;<Esc>")
  t.edit("saved", "other.js")
  t.keys("ccunsaved<Esc>")
  vim.cmd.edit("course/sourcescope.toml")
  t.keys('ccchapter = 2<CR>prelude = "../given.js"<Esc>')
  vim.lsp.config("sourcescope", { settings = { sourcescope = { chapter = 1 } } })
  t.open("pair(given, 1);", "course/a.js")
  vim.cmd("SourceRun")
  t.shows(t.other_window, "^%[42, 1%]")
  t.equal(t.read("other.js"), "saved")
end

tests["a mistake in the settings stays when they are opened in `week é`"] = function()
  t.write("week é/sourcescope.toml", "chapter = 9")
  t.open("1;", "week é/main.js")
  local settings = vim.fn.bufadd("week é/sourcescope.toml")
  local function mistakes()
    return #vim.diagnostic.get(settings)
  end
  t.becomes(mistakes, 1)
  vim.cmd.edit(vim.fn.fnameescape("week é/sourcescope.toml"))
  t.becomes(servers, { "sourcescope" })
  -- By the time that the server has answered this, it has said all about the opening.
  vim.lsp.get_clients()[1]:request_sync("workspace/symbol", { query = "" }, 60000)
  vim.wait(500)
  t.equal(mistakes(), 1)
end

return tests
