if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://"
vim.opt_local.formatoptions:remove("t")
vim.opt_local.formatoptions:append("cq")
vim.opt_local.iskeyword:append("$")
vim.bo.suffixesadd = ".sjs,.source,.js"
-- As in Source's style guide.
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = 4

vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< iskeyword< suffixesadd<"
  .. " expandtab< shiftwidth< softtabstop<"
