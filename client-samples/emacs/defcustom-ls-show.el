;;; defcustom-ls-show.el --- Show what the configuration does  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The overview of all that start-up changes, and the commands for one name or
;; key.  They run the command line, and so work with the mode off.

;;; Code:

(require 'defcustom-ls-server)
(eval-and-compile (defcustom-ls--require 'defcustom-ls-story))
(require 'outline)

(defconst defcustom-ls--overview-name "*defcustom-ls show*")

(cl-defstruct (defcustom-ls--row (:constructor defcustom-ls--make-row) (:copier nil))
  "A line of the overview."
  group label (sign "") value note
  (name nil :documentation "What has a story.")
  (now nil :documentation "The value in this Emacs, where it differs.")
  (kind "")
  (place nil :documentation "(FILE . LINE)."))

(defvar-local defcustom-ls--rows nil)

(defvar-local defcustom-ls--complaints "")

(defvar-local defcustom-ls--filter "")

(defvar-local defcustom-ls--only-differences nil)

(defvar-local defcustom-ls--drawn-width nil)

;;;; Rows

(defun defcustom-ls--place-of (item)
  "Return the file and line of ITEM."
  (cons (plist-get item :file) (plist-get item :line)))

(defun defcustom-ls--entry-row (entry)
  "Return the row for ENTRY of the overview."
  (let* ((name (plist-get entry :name))
         (kind (plist-get entry :kind))
         (keymap (plist-get entry :keymap))
         (awaits (remove "" (plist-get entry :awaits)))
         (only-removes (and (plist-get entry :isAddition) (equal (plist-get entry :value) "()")))
         (when (cond ((plist-get entry :isIdle) "not in effect")
                     ((not (equal (plist-get entry :phase) "later")) nil)
                     (awaits (concat "after " (string-join awaits " and ")))
                     (t "later"))))
    (defcustom-ls--make-row
     :group (plist-get entry :library) :name name :kind kind :place (defcustom-ls--place-of entry)
     :label (if (or (not (equal kind "key")) (equal keymap "global-map")) name (concat name " in " (or keymap "some keymap")))
     :sign (cond ((not (plist-get entry :isKnown)) "~")
                 ((plist-get entry :isAddition) "+")
                 ((plist-get entry :isDefinite) "=")
                 (t "?"))
     :value (plist-get entry :value)
     :note (string-join (remq nil `(,when ,(and only-removes "you only remove from it") ,@(plist-get entry :conditions))) ", ")
     ;; An Emacs that has loaded no init file would differ in everything.
     :now (and user-init-file (defcustom-ls--live-difference entry)))))

(defun defcustom-ls--overview-rows (overview)
  "Return the rows for OVERVIEW."
  (let ((entries (plist-get overview :entries)))
    (append (mapcar #'defcustom-ls--entry-row entries)
            (mapcar (lambda (remark)
                      (defcustom-ls--make-row :group "Not followed" :label "" :value (plist-get remark :text)
                                              :place (defcustom-ls--place-of remark)))
                    (plist-get overview :unfollowed))
            (mapcar (pcase-lambda (`(,name . ,value))
                      (defcustom-ls--make-row :group "Changed in this Emacs, by no line that we followed"
                                              :name name :label name :kind "option" :now value))
                    (and overview user-init-file
                         (defcustom-ls--off-defaults (mapcar (lambda (entry) (plist-get entry :name)) entries)))))))

(defun defcustom-ls--place-text (row)
  "Return the place of ROW as FILE:LINE, without the file's folder."
  (pcase (defcustom-ls--row-place row)
    (`(,file . ,line) (format "%s:%d" (file-name-nondirectory file) line))
    (_ "")))

(defun defcustom-ls--row-wanted-p (row)
  "Return non-nil if ROW passes the filters."
  (and (or (not defcustom-ls--only-differences) (defcustom-ls--row-now row))
       (let ((text (downcase (string-join (list (defcustom-ls--row-group row) (defcustom-ls--row-kind row)
                                                (defcustom-ls--row-label row) (defcustom-ls--row-value row)
                                                (defcustom-ls--place-text row))
                                          " "))))
         (seq-every-p (lambda (word) (string-search word text)) (split-string (downcase defcustom-ls--filter))))))

;;;; Drawing

(defun defcustom-ls--fit (text width)
  "Return TEXT on one line of at most WIDTH columns."
  (truncate-string-to-width (subst-char-in-string ?\t ?\s (string-replace "\n" "\\n" text)) (max width 8) nil nil "…"))

(defun defcustom-ls--insert-row (row width)
  "Insert ROW in WIDTH columns, on several lines if it does not fit on one."
  (let* ((start (point))
         (place (defcustom-ls--place-text row))
         (room (- width (length place) 2))
         (note (or (defcustom-ls--row-note row) ""))
         (now (defcustom-ls--row-now row))
         (value (defcustom-ls--row-value row))
         (sign (defcustom-ls--row-sign row)))
    (cl-flet ((add (text face least)
                ;; It stays on this line if LEAST columns of it fit.
                (if (<= (+ (current-column) 1 (min least (string-width text))) room)
                    (insert " ")
                  (insert "\n      ")
                  (setq room width))
                (insert (propertize (defcustom-ls--fit text (- room (current-column))) 'face face))))
      (insert " " (if now (propertize "!" 'face 'defcustom-ls-differs) " "))
      (unless (string-empty-p (defcustom-ls--row-label row))
        (insert " " (propertize (defcustom-ls--fit (defcustom-ls--row-label row) 200) 'face
                                (if (equal (defcustom-ls--row-kind row) "key") 'help-key-binding 'font-lock-variable-name-face))))
      (unless (string-empty-p sign) (insert " " (propertize sign 'face (if (member sign '("=" "+")) 'shadow 'font-lock-warning-face))))
      (when value (add value nil (if (string-empty-p sign) 0 16)))
      (unless (string-empty-p note) (add (concat "; " note) 'shadow width))
      (when now (add (concat "now " now) 'defcustom-ls-differs (if value width 16))))
    (insert "\n")
    (save-excursion
      (goto-char start)
      (end-of-line)
      (unless (string-empty-p place)
        (insert (make-string (max 1 (- width (length place) (current-column))) ?\s)
                (propertize (defcustom-ls--link place) 'help-echo (abbreviate-file-name (car (defcustom-ls--row-place row)))))))
    (add-text-properties start (point) `(defcustom-ls--place ,(defcustom-ls--row-place row)
                                                             defcustom-ls--name ,(defcustom-ls--row-name row)))))

(defun defcustom-ls--summary (shown)
  "Return the lines above the rows, of which SHOWN pass the filters."
  (let ((changes (seq-remove (lambda (row) (string-empty-p (defcustom-ls--row-sign row))) defcustom-ls--rows))
        (filters (remove "" (list (if defcustom-ls--only-differences "what differs" "")
                                  (if (string-blank-p defcustom-ls--filter) "" (format "\"%s\"" defcustom-ls--filter))))))
    (concat (format " Changes at start-up: %d.  " (length changes))
            (if user-init-file
                (format "Of those, different in this Emacs: %d.\n" (seq-count #'defcustom-ls--row-now changes))
              "This Emacs has not loaded them.\n")
            (propertize " = is   + gains   ? may not hold   ~ not worked out   ! differs now\n" 'face 'shadow)
            (and filters (format " Showing only %s: %d.\n" (string-join filters " and ") (length shown))))))

(defun defcustom-ls--folded-groups ()
  "Return the names of the groups that are folded."
  (save-excursion
    (goto-char (point-min))
    (cl-loop while (re-search-forward "^[^ \n].*" nil t)
             when (invisible-p (point)) collect (match-string-no-properties 0))))

(defun defcustom-ls--overview-width ()
  "Return the columns that the overview may take."
  (min 120 (max 50 (1- (window-body-width (get-buffer-window nil t))))))

(defun defcustom-ls--follow-width (window)
  "Draw the overview in WINDOW again, if its width has changed."
  (with-current-buffer (window-buffer window)
    (when (and defcustom-ls--drawn-width (/= defcustom-ls--drawn-width (defcustom-ls--overview-width)))
      (defcustom-ls--draw-overview (defcustom-ls--folded-groups)))))

(defun defcustom-ls--draw-overview (&optional folded)
  "Fill this buffer with its rows.  The groups in FOLDED are folded."
  (let ((shown (seq-filter #'defcustom-ls--row-wanted-p defcustom-ls--rows))
        (width (setq defcustom-ls--drawn-width (defcustom-ls--overview-width))))
    (remove-overlays nil nil 'invisible 'outline)
    (defcustom-ls--redraw
     (lambda ()
       (defcustom-ls--insert-complaints (replace-regexp-in-string "^." " \\&" defcustom-ls--complaints))
       (when (or defcustom-ls--rows (string-empty-p defcustom-ls--complaints)) (insert (defcustom-ls--summary shown)))
       (dolist (group (delete-dups (mapcar #'defcustom-ls--row-group shown)))
         (let ((heading (defcustom-ls--fit group width))
               (rows (seq-filter (lambda (row) (equal (defcustom-ls--row-group row) group)) shown)))
           (insert "\n" (propertize heading 'face 'bold
                                    'defcustom-ls--name (and (not (string-search " " group)) group))
                   "\n")
           (let ((start (1- (point))))
             (dolist (row rows) (defcustom-ls--insert-row row width))
             (when (member heading folded) (outline-flag-region start (1- (point)) t)))))))))

(defun defcustom-ls--refresh-overview (&rest _)
  "Have start-up followed afresh."
  (defcustom-ls--offer-to-save (defcustom-ls--configuration))
  (defcustom-ls--run-show '("--format" "json")
                          (lambda (json complaints)
                            (let ((overview (defcustom-ls--parse json)))
                              (setq defcustom-ls--rows (defcustom-ls--overview-rows overview)
                                    defcustom-ls--complaints
                                    (if (or overview (not (string-empty-p complaints))) complaints "The program gave no answer.")))
                            (defcustom-ls--draw-overview (defcustom-ls--folded-groups)))))

;;;; In the overview

(defun defcustom-ls--refilter ()
  "Draw the overview for its new filters."
  (goto-char (point-min))
  (defcustom-ls--draw-overview))

(defun defcustom-ls-show-filter (words)
  "Show only the rows with all of WORDS.
They may be in the library, kind, name, value or file."
  (interactive (list (read-string "Show only rows with (empty for all): ")) defcustom-ls-show-mode)
  (setq defcustom-ls--filter words)
  (defcustom-ls--refilter))

(defun defcustom-ls-show-differences ()
  "Toggle whether to show only the options that have another value in this Emacs."
  (interactive nil defcustom-ls-show-mode)
  (setq defcustom-ls--only-differences (not defcustom-ls--only-differences))
  (defcustom-ls--refilter))

(defun defcustom-ls-show-fold ()
  "Fold or unfold the group at point."
  (interactive nil defcustom-ls-show-mode)
  (condition-case nil
      (outline-back-to-heading)
    (error (outline-next-heading)))
  (when (outline-on-heading-p) (outline-toggle-children)))

(defun defcustom-ls-show-fold-all ()
  "Fold all groups, or unfold them if any is folded."
  (interactive nil defcustom-ls-show-mode)
  (cond ((defcustom-ls--folded-groups) (outline-show-all))
        (t (save-excursion
             (goto-char (point-min))
             (when (outline-next-heading) (outline-hide-region-body (point) (point-max))))
           (when (invisible-p (point)) (outline-back-to-heading)))))

(defun defcustom-ls-show-story ()
  "Show the story of the row at point, or of the library that heads a group."
  (interactive nil defcustom-ls-show-mode)
  (defcustom-ls--show-story (or (get-text-property (line-beginning-position) 'defcustom-ls--name)
                                (user-error "There is no name here"))))

(defvar defcustom-ls-show-mode-map
  (let ((map (make-sparse-keymap)))
    (set-keymap-parent map (make-composed-keymap defcustom-ls-story-mode-map special-mode-map))
    (define-key map (kbd "TAB") #'defcustom-ls-show-fold)
    (define-key map [backtab] #'defcustom-ls-show-fold-all)
    (define-key map "/" #'defcustom-ls-show-filter)
    (define-key map "d" #'defcustom-ls-show-differences)
    (define-key map "s" #'defcustom-ls-show-story)
    map)
  "Keymap of `defcustom-ls-show-mode'.")

(define-derived-mode defcustom-ls-show-mode special-mode "Configuration"
  "Major mode for all that the configuration changes.

\\{defcustom-ls-show-mode-map}"
  :interactive nil
  (setq-local revert-buffer-function #'defcustom-ls--refresh-overview
              outline-regexp "[^ \n]"
              outline-level (lambda () 1))
  (add-hook 'window-size-change-functions #'defcustom-ls--follow-width nil t)
  (add-to-invisibility-spec '(outline . t))
  (setq buffer-undo-list t
        truncate-lines t
        header-line-format
        (substitute-command-keys
         (concat " \\<defcustom-ls-show-mode-map>\\[defcustom-ls-show-visit] line  \\[defcustom-ls-show-story] story"
                 "  \\[defcustom-ls-show-fold] fold  \\[defcustom-ls-show-fold-all] all  \\[defcustom-ls-show-filter] filter"
                 "  \\[defcustom-ls-show-differences] differences  \\[revert-buffer] refresh"))))

;;;; Commands

(defun defcustom-ls--showable-p (symbol)
  "Return non-nil if SYMBOL is an option, hook, face or loaded library."
  (or (custom-variable-p symbol)
      (facep symbol)
      (memq symbol features)
      (and (boundp symbol) (string-match-p "-\\(?:hook\\|functions\\)\\'" (symbol-name symbol)))))

(defun defcustom-ls--showable-names ()
  "Return the names that this Emacs and the last overview know, and the libraries."
  (let ((overview (get-buffer defcustom-ls--overview-name)))
    (delete-dups
     (nconc (and overview (delq nil (mapcar #'defcustom-ls--row-name (buffer-local-value 'defcustom-ls--rows overview))))
            (all-completions "" obarray #'defcustom-ls--showable-p)
            (mapcan (lambda (folder)
                      (mapcar (lambda (file) (substring file 0 (string-search ".el" file)))
                              (ignore-errors (directory-files folder nil "\\`[^.].*\\.el\\(?:\\.gz\\)?\\'" t))))
                    (defcustom-ls--load-path))))))

(defun defcustom-ls--read-name ()
  "Read a name to show; by default the one at point."
  (let* ((default (or (get-text-property (point) 'defcustom-ls--name)
                      (with-syntax-table emacs-lisp-mode-syntax-table (thing-at-point 'symbol t))))
         (names nil)
         (name (completing-read (format-prompt "Show option, hook, face or library" default)
                                (completion-table-dynamic (lambda (_) (or names (setq names (defcustom-ls--showable-names)))))
                                nil nil nil nil default)))
    (if (string-blank-p name) (user-error "There is no name to show") (string-trim name))))

;;;###autoload
(defun defcustom-ls-show (&optional name)
  "Show all that your configuration does at start-up, and by which line.
Options that have another value in this Emacs are marked.  With NAME,
which a prefix argument reads, do as `defcustom-ls-show-name' does."
  (interactive (list (and current-prefix-arg (defcustom-ls--read-name))))
  (if name
      (defcustom-ls--show-story name)
    (with-current-buffer (get-buffer-create defcustom-ls--overview-name)
      (unless (derived-mode-p 'defcustom-ls-show-mode) (defcustom-ls-show-mode))
      (defcustom-ls--refresh-overview)
      (pop-to-buffer (current-buffer)))))

;;;###autoload
(defun defcustom-ls-show-name (name)
  "Show what start-up does to NAME: an option, hook, face or library.
That is its value, each line that sets it and which of them lose; or
whether the library loads, and why."
  (interactive (list (defcustom-ls--read-name)))
  (defcustom-ls--show-story name))

;;;###autoload
(defun defcustom-ls-show-key (key)
  "Show which lines of your configuration bind KEY, and what they replace."
  (interactive "kShow key: ")
  (defcustom-ls--show-story (key-description key)))

(provide 'defcustom-ls-show)
;;; defcustom-ls-show.el ends here
