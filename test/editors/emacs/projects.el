;;; projects.el --- One server, while projects, packages and files come and go  -*- lexical-binding: t -*-

(let ((before features))
  (drive-start)
  (drive-equal "turning the mode on loads two files"
               ;; The others are for macros, as the sources are not compiled here.
               (seq-difference features (append '(derived easy-mmode regexp-opt rx) before))
               '(defcustom-ls defcustom-ls-server)))
(drive-pause 0.2)
(drive-equal "and starts nothing" (drive-servers) nil)

;;;; Projects

(defun drive-project (name type)
  "Make a project whose option has TYPE, and return a file that sets it."
  (let ((default-directory (expand-file-name (concat "~/" name "/"))))
    (make-directory ".git" t)
    (write-region (concat (drive-option "pot-size" type) (drive-option (concat "only-in-" (substring name 0 3)) "sexp"))
                  nil "pot.el" nil 'quiet)
    (write-region "(setopt pot-size \"wide\")\n" nil "use.el" nil 'quiet)
    (expand-file-name "use.el")))

(drive-open (drive-project "one é #1" "integer"))
(drive-wait "the first project" (= (drive-count "an integer") 1))
(drive-open (drive-project "two" "boolean"))
(drive-open (drive-project "three" "symbol"))
(drive-wait "another has its own option of that name" (= (drive-count "a symbol") 1))
(goto-char (point-max))
(drive-equal "and none of the others' names" (drive-typed (kbd "(setopt SPC only-in- C-M-i")) "(setopt only-in-thr|")
(drive-equal "one server has them all" (list (length (drive-servers)) (length defcustom-ls--told-folders)) '(2 3))
(drive-equal "and has said nothing" (drive-said-count "defcustom-ls:\\|jsonrpc") 0)
(set-buffer-modified-p nil)
(kill-buffer)
(drive-wait "a project with no buffers is let go" (= (length defcustom-ls--told-folders) 2))
(mapc #'kill-buffer (seq-filter #'buffer-file-name (buffer-list)))
(drive-wait "and after the last, the server" (not (drive-servers)))

;;;; Changes that nobody announces

(cd (getenv "PWD"))
(write-region "(setopt saucer-size \"wide\" spoon-size \"long\" tray-size \"deep\")\n" nil "init.el" t)
(drive-open "init.el")
(drive-wait "the packages are indexed" (= (drive-count "‘teapot-cups’.*value-mismatch") 1))
(defconst drive-server defcustom-ls--process)

(let ((source (expand-file-name "~/saucer.el")))
  (write-region (concat ";;; saucer.el --- A saucer  -*- lexical-binding: t -*-\n;; Version: 1.0\n"
                        (drive-option "saucer-size" "integer") "(provide 'saucer)\n;;; saucer.el ends here\n")
                nil source)
  (save-window-excursion (save-current-buffer (package-install-file source))))
(drive-wait "a package that is installed meanwhile counts" (= (drive-count "‘saucer-size’.*value-mismatch") 1))

(make-directory "~/tray")
(write-region (drive-option "tray-size" "integer") nil "~/tray/tray.el")
(add-to-list 'load-path "~/tray")
(drive-wait "so does a folder that joins load-path" (= (drive-count "‘tray-size’.*value-mismatch") 1))

(write-region (drive-option "spoon-size" "integer") nil "spoon.el")
(drive-wait "and a new sibling" (= (drive-count "‘spoon-size’.*value-mismatch") 1))
(write-region (drive-option "spoon-size" "sexp") nil "spoon.el")
(drive-wait "and a change to it" (= (drive-count "‘spoon-size’") 0))
(drive-equal "with no reconnect and no keystroke" (list (eq defcustom-ls--process drive-server) (buffer-modified-p)) '(t nil))
