-- Paste into init.lua, in Neovim 0.11 or later.
vim.lsp.config("defcustom-ls", {
  cmd = { "defcustom-ls", "--stdio" },
  filetypes = { "lisp", "org" },
  -- Common Lisp has the same filetype, and most Org files have no Lisp. The server finds the project by itself.
  root_dir = function(buffer, attach)
    local name = vim.api.nvim_buf_get_name(buffer)
    local lines = vim.bo[buffer].filetype == "org" and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}
    local has_block = vim.fn.match(lines, [[\c^\s*#+begin_src\s\+\(emacs-lisp\|elisp\)\>]]) >= 0
    if has_block or name:match("%.el$") or name:match("[/\\]%.emacs$") then attach() end
  end,
})
vim.lsp.enable("defcustom-ls")
