;;; show.el --- The overview of the configuration, and stories  -*- lexical-binding: t -*-

(require 'defcustom-ls)
(define-key global-map (kbd "C-c d") 'defcustom-ls-command-map)

(defun drive-shown (what regexp)
  (set-buffer (window-buffer))
  (drive-wait what (not (get-buffer-process (current-buffer))))
  (unless (string-match-p regexp (buffer-string)) (error "%s: no %S in %s" what regexp (buffer-substring-no-properties 1 (point-max)))))

(defun drive-rows (&optional regexp)
  "The names of the visible rows, or of those whose line matches REGEXP."
  (save-excursion
    (goto-char (point-min))
    (cl-loop while (re-search-forward "^ [ !] \\([^ ]+\\) .*" nil t)
             when (and (not (invisible-p (match-beginning 1))) (string-match-p (or regexp "") (match-string 0)))
             collect (match-string-no-properties 1))))

(defun drive-place ()
  (with-current-buffer (window-buffer) (list (buffer-name) (line-number-at-pos))))

(drive-type (kbd "C-c d s"))
(drive-shown "with no configuration, the buffer says so" "there is no init file")

(make-directory "~/.emacs.d" t)
(with-temp-file "~/.emacs.d/init.el"
  (insert "(defcustom my-size 1 \"Size.\" :type 'integer)\n"
          "(defvar my-token) (defvar my-api-key) (defvar my-code) (defvar my-late) (defvar my-ran nil)\n"
          "(setq history-length 500)\n"
          "(setq history-length 777)\n"
          "(setq my-size 2 my-token \"hunter2-hunter2\" my-api-key nil)\n"
          "(setq my-code '(setq my-ran t))\n"
          "(setq kill-ring-max (random 50))\n"
          "(with-eval-after-load 'never-loaded (setq my-late 1))\n"
          "(global-set-key (kbd \"C-c k\") #'kill-line)\n"
          "(add-to-list 'auto-mode-alist '(\"\\\\.tea\" . text-mode))\n"
          "(add-to-list 'completion-ignored-extensions \".tea\")\n"))
(load (setq user-init-file (expand-file-name "~/.emacs.d/init.el")) nil t)
(setq history-length 30 my-token "another-secret" my-api-key "a-live-secret" my-late 2 max-mini-window-height 7)
(pop completion-ignored-extensions)
(add-hook 'text-mode-hook #'ignore)
(eval '(defcustom my-tried '(a) "Tried." :type 'sexp) t)
(eval '(defcustom my-computed (setq my-ran (not (boundp 'my-computed))) "Computed." :type 'sexp) t)
(customize-set-variable 'my-tried '(b))
(setq my-ran nil)

;;;; The overview

(drive-type "g")
(drive-equal "Emacs does not wait for the overview" (process-status (get-buffer-process (current-buffer))) 'run)
(drive-shown "it has each final value and its line" "my-size = 2 +init.el:5\n")
;; With no library, the type of an option from C is unknown, and so is what Emacs makes of its value.
(drive-shown "and the value in this Emacs" "history-length \\? 777 .*now 30 +init.el:4\n")
(drive-equal "what differs is marked, but not what waits or is unknown"
             (sort (drive-rows "^ !.*init.el") #'string<) '("completion-ignored-extensions" "history-length" "my-api-key"))
(drive-equal "so is what no line sets" (drive-rows "my-tried now (b)\\|max-mini.* now 7") '("max-mini-window-height" "my-tried"))
(drive-equal "but no list that libraries add to" (drive-rows "text-mode-hook\\|find-file-hook") nil)
(drive-equal "what a list gains is not given as its value" (drive-rows "^   auto-mode-alist \\+") '("auto-mode-alist"))
(drive-equal "no secret shows, and nothing is evaluated" (list (how-many "hunter2\\|-secret" 1) my-ran) '(0 nil))

(drive-to "my-size")
(drive-type (kbd "TAB"))
(drive-equal "a group folds" (drive-rows "my-size") nil)
(drive-type "g")
(drive-shown "and is refreshed" "my-size")
(drive-equal "and stays folded" (list (drive-rows "my-size") (drive-rows "history-length")) '(nil ("history-length")))
(drive-to "history-len")
(split-window-right 52)
(defcustom-ls--follow-width (selected-window))
(drive-equal "in a narrower window it is drawn again, and point keeps its row"
             (list (looking-at-p " ! history-length") (string-width (buffer-substring (point) (line-end-position))))
             (list t (max 50 (1- (window-body-width)))))
(delete-other-windows)
(drive-type [backtab backtab])
(drive-equal "all fold" (drive-rows) nil)
(drive-type (kbd "/ key SPC KILL RET"))
(drive-equal "a filter" (drive-rows) '("C-c"))
(drive-type (kbd "/ init.el RET d"))
(drive-equal "only the differences" (sort (drive-rows) #'string<) '("completion-ignored-extensions" "history-length" "my-api-key"))
(drive-to "history-len")
(drive-type (kbd "RET"))
(drive-equal "RET goes to the line" (drive-place) '("init.el" 4))

;;;; Stories

(set-buffer (window-buffer))
(forward-char 8)
(drive-type (kbd "C-c d n RET"))
(drive-shown "the name at point has a story" "init.el:3:.*500")
(drive-shown "with the value in this Emacs" "In this Emacs it is now 30")
(drive-to "500")
(drive-type (kbd "RET"))
(drive-equal "its places are links" (drive-place) '("init.el" 3))
(defcustom-ls-show "my-api-key")
(drive-shown "one name's value is not masked" "it is now \"a-live-secret\"")
(drive-type (kbd "C-c d k C-c k"))
(drive-shown "so has a key" "init.el:9:.*kill-line")
(drive-type (kbd "C-u C-c d s my-cod TAB RET"))
(drive-shown "names complete from the overview" "init.el:6:")
(defcustom-ls-show "history-length")
(defcustom-ls-show "my-sise")
(drive-shown "an unknown name gets the nearest, in place of a story on its way" "\\`.*did you mean my-size")
(defcustom-ls-show "--help")
(kill-buffer)
(drive-wait "no process outlasts its buffer" (not (drive-servers)))
(drive-equal "no setting of our buffers reaches the others" (default-value 'truncate-partial-width-windows) 50)
(drive-equal "and no error came up" (drive-said-count "[Ee]rror") 0)
