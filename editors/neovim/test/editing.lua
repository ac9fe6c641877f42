local t = require("support")

local tests = {}

tests["diagnostics come and go with edits"] = function()
  t.open(
    'const x = 1;\ndisplay("é😀"); const x = 2;\nfunction f() {\n    y;\n    const y = x;\n}'
  )
  t.becomes(t.errors, { "2:26 multiple-declarations", "4:5 use-before-declaration" })
  t.keys("2Gdd")
  t.becomes(t.errors, { "3:5 use-before-declaration" })
  t.keys("3Gddp")
  t.becomes(t.errors, {})
end

tests["a quick fix mends the line"] = function()
  t.open("1 == 1;", "a.source")
  t.becomes(t.errors, { "1:3 not-in-source" })
  t.will_select("===")
  t.keys("f=gra")
  t.becomes(t.text, "1 === 1;")
  t.becomes(t.errors, {})
end

tests["a warning about values has a fix"] = function()
  t.open("// chapter=2\nconst f = xs => map(xs, x => x);\nconst g = () => map(list(1), f);\ng;")
  local function warnings()
    return vim.tbl_map(function(found)
      return found.lnum + 1 .. " " .. found.code
    end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN }))
  end
  t.becomes(warnings, { "2 certain-failure", "3 certain-failure" })
  t.will_select("Swap the arguments")
  t.keys("2Gfmgra")
  t.becomes(warnings, { "3 certain-failure" })
  t.equal(vim.fn.getline(2), "const f = xs => map(x => x, xs);")
end

tests["completion offers the names in scope"] = function()
  t.open("const balance = 1;\nfunction f(ballot) { return ballot; }\nbal")
  t.equal(vim.bo.omnifunc, "v:lua.vim.lsp.omnifunc")
  -- The answer comes later than the keys, so Insert mode is held open for it.
  vim.keymap.set("i", "<F2>", function()
    vim.wait(60000, function()
      return vim.fn.getline(".") ~= "bal"
    end)
  end)
  t.keys("GA<C-x><C-o><F2><Esc>")
  t.equal(vim.fn.getline(3), "balance")
end

tests["rename follows scopes"] = function()
  t.open("const x = 1;\nconst f = x => x;\nf(x);")
  t.keys("w")
  vim.lsp.buf.rename("size")
  t.becomes(t.text, "const size = 1;\nconst f = x => x;\nf(size);")
end

tests["formatting lays the file out"] = function()
  t.open("function f(x){\nreturn x+1;}")
  vim.lsp.buf.format({ timeout_ms = 60000 })
  t.equal(t.text(), "function f(x) {\n    return x + 1;\n}")
end

tests["highlighting and comments need no server"] = function()
  vim.lsp.enable("sourcescope", false)
  t.edit('const from = f("a\\"//", 0x1F, x2, 1.5e3); // if')
  local function group(text)
    return vim.fn.synIDattr(vim.fn.synID(1, t.text():find(text, 1, true), true), "name")
  end
  t.equal(vim.tbl_map(group, { "const", "from", "f(", "\\", '//"', "1F", "2,", "e3", "if" }), {
    "sourceDeclaration",
    "",
    "sourceFunction",
    "sourceEscape",
    "sourceString",
    "sourceNumber",
    "",
    "sourceNumber",
    "sourceComment",
  })
  t.keys("gcc")
  t.shows(t.text, "^// const")
end

local FORMATTED = [[
/*
 * A comment with a { in it.
 */
function grade(mark) {
    if (mark < 0 ||
        mark > 100) {
        error("(");
    } else {
        // )
        return mark >= 80
               ? "A"
               : mark >= 60
               ? "B"
               : "C";
    }
}
const tick = () => {
    count = count + 1;
};
const sizes = [
    1,
    2
];
const long_name =
    f(1);
function make(balance) {
    return amount => {
               return balance - amount;
           };
}
display(
    f(1,
      2));
for_each(name => {
             display(name);
         },
         filter((name) =>
                  name !== "",
                names));]]

tests["indentation agrees with the formatter"] = function()
  t.open(FORMATTED)
  vim.lsp.buf.format({ timeout_ms = 60000 })
  t.equal(t.text(), FORMATTED)
  vim.cmd("%left")
  t.keys("gg=G")
  t.equal(t.text(), FORMATTED)
end

tests["typing indents"] = function()
  t.edit("")
  t.keys('ifunction f(x) {<CR>return x<CR>? 1<CR>: 2;<CR>}<CR>f(`a<CR>b`, "c\\<CR>d");<Esc>')
  t.equal(
    t.text(),
    'function f(x) {\n    return x\n           ? 1\n           : 2;\n}\nf(`a\nb`, "c\\\nd");'
  )
end

return tests
