;;; commands.el --- Fixes, rename and references  -*- lexical-binding: t -*-

(defun drive-append (file text)
  (with-current-buffer (find-file-noselect file) (save-excursion (goto-char (point-max)) (insert text))))

(defun drive-renamed ()
  "The buffers that have the new name."
  (sort (mapcar #'buffer-name
                (seq-filter (lambda (buffer)
                              (with-current-buffer buffer (and buffer-file-name (string-search "kettle-ring" (buffer-string)))))
                            (buffer-list)))
        #'string<))

(defun drive-references (command)
  "The files and lines that COMMAND finds."
  (let* (found
         (xref-show-xrefs-function (lambda (fetcher _) (setq found (funcall fetcher))))
         (xref-prompt-for-identifier nil)
         (this-command command))
    (call-interactively command)
    (sort (mapcar (lambda (xref)
                    (let ((location (xref-item-location xref)))
                      (format "%s:%d" (file-name-nondirectory (xref-location-group location)) (xref-location-line location))))
                  found)
          #'string<)))

(write-region "(defun tea-ready () (list \"🫖\" kettle-alert))\n" nil "tea.el")
(drive-start)
(drive-open "kettle.el")
(drive-wait "findings" (= (drive-count "bad-link") 1))
(drive-equal "messages quote as Emacs does" (list (drive-count "`") (drive-count "no ‘:type’")) '(0 1))
(drive-equal "the mode takes no keys" (mapcar #'car-safe (cdr defcustom-ls-mode-map)) '(menu-bar))
(drive-wait "the mode line has a mark" (equal (defcustom-ls--mark) " Defc"))

;;;; Fixes

(drive-to "(defcustom kettle-sound")
(call-interactively #'defcustom-ls-explain)
(drive-equal "so does an explanation" (with-current-buffer "*Help*" (list (how-many "`" 1) (> (how-many "‘:type’" 1) 0))) '(0 t))
(drive-to ":link \"h")
(drive-choose #'defcustom-ls-fix
              (lambda (titles)
                (drive-equal "the real fix is first, and the ways to silence it last"
                             (mapcar (lambda (title) (and (string-search "bad-link" title) t)) (list (car titles) (car (last titles))))
                             '(nil t))
                ""))
(drive-equal "a fix is refused if the buffer has changed"
             (drive-refusal (lambda () (drive-choose #'defcustom-ls-fix (lambda (titles) (drive-append "kettle.el" "\n") (car titles)))))
             "kettle.el has changed meanwhile; nothing is edited")
(let ((click `(mouse-3 (,(selected-window) ,(point) (0 . 0) 0))))
  (goto-char (point-min))
  (cl-letf (((symbol-function 'x-popup-menu) (lambda (_ menu) (cdr (nth 1 (nth 1 menu))))))
    (funcall (lookup-key (get-char-property (posn-point (nth 1 click)) 'keymap) [mouse-3]) click)))
(drive-equal "a click offers the fix" (how-many ":link '(url-link" 1) 1)

(define-key global-map (kbd "C-c d") 'defcustom-ls-command-map)
(revert-buffer t t)
(drive-wait "a reverted buffer is served again" (= (drive-count "bad-link") 1))
(drive-type (kbd "C-c d F"))
(drive-wait "all safe fixes, through the prefix" (= (drive-count "bad-link") 0))
(drive-append "kettle.el" "(defvar kettle-volume 1\n  \"Litres.\")\n")
(drive-to "(defvar kettle-vol")
(drive-choose #'defcustom-ls-fix (lambda (titles) (cl-find "defcustom" titles :test #'string-search)))
(drive-equal "a refactor" (how-many "(defcustom kettle-volume" 1) 1)
(save-buffer)

;;;; A finding's other place

(drive-append "kettle.el" "(defface kettle-hot '((t)) \"A.\")\n(defface kettle-hot '((t :extend t)) \"B.\")\n")
(drive-wait "a finding about two places" (= (drive-count "duplicate-definition") 1))
(goto-char (point-max))
(forward-line -1)
(drive-type (kbd "C-c d o"))
(drive-equal "it leads to the other" (looking-at-p "kettle-hot '((t))") t)
(drive-equal "where there is no finding" (drive-refusal #'defcustom-ls-find-related) "There is no finding here")
(revert-buffer t t)
(drive-wait "the saved text is back" (and (drive-served-p) (= (drive-count "duplicate-definition") 0)))

;;;; References and rename

(drive-to "(defcustom kettle-al")
(drive-equal "references" (drive-references #'defcustom-ls-find-references) '("init.el:5" "kettle.el:16" "tea.el:1"))
(drive-equal "M-? has them too, each once" (drive-references #'xref-find-references) '("init.el:5" "kettle.el:16" "tea.el:1"))

(with-current-buffer (find-file-noselect "tea.el") (setq buffer-read-only t))
(drive-equal "a read-only buffer stops a rename"
             (list (drive-refusal (lambda () (defcustom-ls-rename "kettle-ring"))) (drive-renamed))
             '("tea.el is read-only; nothing is edited" nil))
(with-current-buffer "tea.el"
  (setq buffer-read-only nil)
  (add-hook 'before-change-functions (lambda (&rest _) (user-error "Hands off")) nil t))
(drive-equal "one that fails half way is taken back"
             (list (drive-refusal (lambda () (defcustom-ls-rename "kettle-ring"))) (drive-renamed))
             '("Hands off" nil))
(advice-add 'defcustom-ls--apply :before (lambda (&rest _) (drive-append "tea.el" "\n")) '((name . meanwhile)))
(drive-equal "and so is one for a buffer that has changed since"
             (list (drive-refusal (lambda () (defcustom-ls-rename "kettle-ring"))) (drive-renamed))
             '("tea.el has changed meanwhile; nothing is edited" nil))
(advice-remove 'defcustom-ls--apply 'meanwhile)
(drive-equal "the server's refusal is shown" (drive-refusal (lambda () (defcustom-ls-rename "kettle-teas")))
             "There already is a variable kettle-teas.")
(defcustom-ls-rename "kettle-ring")
(drive-equal "a rename reaches all files" (drive-renamed) '("init.el" "kettle.el" "tea.el"))
