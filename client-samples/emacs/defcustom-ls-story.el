;;; defcustom-ls-story.el --- The story of one name or key  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The text is the command line's.  We add links, and the value in this Emacs.

;;; Code:

(require 'cl-lib)
(require 'defcustom-ls-live)
(require 'defcustom-ls-program)
(require 'json)
(require 'pulse)
(require 'text-property-search)

(defface defcustom-ls-differs '((t :inherit warning))
  "Face for a value in this Emacs that is not the one from start-up."
  :group 'defcustom-ls)

;;;; What the overview has too

(defun defcustom-ls--parse (json)
  "Return the text JSON as lists and plists, or nil if it is cut short."
  (condition-case nil
      (json-parse-string json :object-type 'plist :array-type 'list :null-object nil :false-object nil)
    ;; Before Emacs 30 that may be missing, and it refuses some characters.
    (error (let ((json-object-type 'plist) (json-array-type 'list) (json-false nil))
             (ignore-errors (json-read-from-string json))))))

(defun defcustom-ls--run-show (args callback)
  "Run \"show\" with ARGS for this buffer.  See `defcustom-ls--run' for CALLBACK."
  (let ((init (defcustom-ls--init-file)))
    (setq default-directory (if init (file-name-directory init) (expand-file-name "~/")))
    (defcustom-ls--run `("show" ,@(and init (list "--init" init)) ,@args)
                       (lambda (output complaints)
                         (setq mode-line-process nil)
                         (force-mode-line-update)
                         (funcall callback output complaints)))
    (setq mode-line-process ":reading")
    (when (zerop (buffer-size))
      (with-silent-modifications (insert (propertize "Following start-up…" 'face 'shadow))))))

(defun defcustom-ls--line-named (name line)
  "Return the number of the line nearest to LINE that is about NAME, or else LINE."
  (save-excursion
    (goto-char (point-min))
    (let (lines)
      (while (and name (text-property-search-forward 'defcustom-ls--name name t))
        (push (line-number-at-pos (previous-single-property-change (point) 'defcustom-ls--name nil (point-min))) lines))
      (or (car (seq-sort-by (lambda (other) (abs (- other line))) #'< lines)) line))))

(defun defcustom-ls--redraw (draw)
  "Have DRAW fill this buffer anew.  Point and its windows stay with their row."
  (let* ((line (line-number-at-pos))
         (name (get-text-property (point) 'defcustom-ls--name))
         (heights (mapcar (lambda (window) (cons window (- line (line-number-at-pos (window-start window)))))
                          (get-buffer-window-list nil nil t))))
    (with-silent-modifications
      (erase-buffer)
      (funcall draw))
    (setq line (defcustom-ls--line-named name line))
    (cl-flet ((go (line) (goto-char (point-min)) (forward-line (1- line)) (point)))
      (pcase-dolist (`(,window . ,height) heights)
        (set-window-start window (go (- line height)) t)
        (set-window-point window (go line)))
      (go line))))

(defun defcustom-ls--insert-complaints (complaints)
  "Insert the program's COMPLAINTS, if it has any."
  (unless (string-empty-p complaints)
    (insert (propertize complaints 'face 'warning) "\n\n")))

(defun defcustom-ls--link (text)
  "Return TEXT as a link to the place of the line on which it stands."
  (propertize text 'face 'link 'mouse-face 'highlight 'follow-link t 'help-echo "Go to this line"))

(defun defcustom-ls-show-visit (&optional event)
  "Go to the line of the configuration that is named at point, or at EVENT."
  (interactive (list last-nonmenu-event) defcustom-ls-story-mode defcustom-ls-show-mode)
  (when (mouse-event-p event) (mouse-set-point event))
  (pcase-let ((`(,file . ,line) (or (get-text-property (point) 'defcustom-ls--place) (user-error "There is no place here"))))
    (unless (file-exists-p file) (user-error "%s is gone" file))
    (find-file-other-window file)
    (let ((place (save-excursion (save-restriction (widen) (goto-char (point-min)) (line-beginning-position line)))))
      (unless (<= (point-min) place (point-max)) (widen))
      (unless (= place (point)) (push-mark nil t))
      (goto-char place))
    (back-to-indentation)
    (when (and (invisible-p (point)) (derived-mode-p 'org-mode) (fboundp 'org-reveal)) (org-reveal '(4)))
    (pulse-momentary-highlight-one-line (point) 'next-error)))

;;;; The story

(defvar-local defcustom-ls--story-name nil)

(defun defcustom-ls--insert-story (text)
  "Insert TEXT, which the command line has printed, with links and faces."
  (insert text)
  (goto-char (point-min))
  ;; A long line goes on under four spaces.
  (while (re-search-forward "^\\(?:\\(\\([^ \n].*?\\):\\([0-9]+\\)\\):\\( \\|$\\)\\)?.*\\(?:\n    .*\\)*\n" nil t)
    (let ((start (match-beginning 0)) (end (match-end 0)) (place-end (match-end 1)))
      (cond (place-end
             (let ((file (match-string-no-properties 2)))
               (put-text-property start end 'defcustom-ls--place (cons (expand-file-name file) (string-to-number (match-string 3))))
               ;; The command line starts a line with its place, for `compile'.  Here it can stand under its heading.
               (put-text-property start end 'line-prefix (if (looking-back "declared[ \n]+here\n" start) "  " "    "))
               (when (or (file-name-absolute-p file) (length> file 40))
                 (put-text-property start (+ start (length (file-name-directory file))) 'display "…/")))
             (when (looking-back "\\[\\(?:replaced\\|one[ \n]+buffer[ \n]+only\\|not[ \n]+on[ \n]+this[ \n]+system\\)\\]\n" start)
               (put-text-property place-end end 'face 'shadow))
             (add-text-properties start place-end (text-properties-at 0 (defcustom-ls--link " "))))
            ((not (memq (char-after start) '(?\s ?\n))) (put-text-property start end 'face 'bold))))))

(defun defcustom-ls--add-live-value (json &rest _)
  "Say what this Emacs has, if the stories in JSON give the option another value."
  (when-let* ((story (seq-find (lambda (story) (member (plist-get story :kind) '("option" "mode"))) (defcustom-ls--parse json)))
              (value (let ((defcustom-ls--masks nil))
                       (if (plist-get story :result)
                           (defcustom-ls--live-difference (plist-get story :result))
                         (defcustom-ls--off-default (intern (plist-get story :name)))))))
    (with-silent-modifications
      (save-excursion
        (goto-char (point-min))
        (re-search-forward "^.+ (\\(?:option\\|mode\\)).*\\(?:\n    .*\\)*\n" nil t)
        (insert (propertize (format "  In this Emacs it is now %s.\n" value) 'face 'defcustom-ls-differs))))))

(defun defcustom-ls--refresh-story (&rest _)
  "Have this buffer's story told afresh."
  (defcustom-ls--offer-to-save (defcustom-ls--configuration))
  (let ((name defcustom-ls--story-name))
    (defcustom-ls--run-show
     (list "--" name)
     (lambda (text complaints)
       (defcustom-ls--redraw (lambda ()
                               (defcustom-ls--insert-story text)
                               (goto-char (point-min))
                               (defcustom-ls--insert-complaints complaints)))
       (when (and user-init-file (intern-soft name) (default-boundp (intern-soft name)))
         (defcustom-ls--run-show (list "--format" "json" "--" name) #'defcustom-ls--add-live-value))))))

(defvar defcustom-ls-story-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'defcustom-ls-show-visit)
    (define-key map [mouse-2] #'defcustom-ls-show-visit)
    (define-key map "n" #'next-line)
    (define-key map "p" #'previous-line)
    map)
  "Keymap of `defcustom-ls-story-mode'.")

(define-derived-mode defcustom-ls-story-mode special-mode "Story"
  "Major mode for what start-up does to one name or key.

\\{defcustom-ls-story-mode-map}"
  :interactive nil
  (setq-local revert-buffer-function #'defcustom-ls--refresh-story
              truncate-partial-width-windows nil)
  (setq buffer-undo-list t
        word-wrap t))

(defun defcustom-ls--show-story (name)
  "Show the story of NAME, and return its buffer."
  (with-current-buffer (get-buffer-create "*defcustom-ls story*")
    (defcustom-ls-story-mode)
    (with-silent-modifications (erase-buffer))
    (setq defcustom-ls--story-name name)
    (defcustom-ls--refresh-story)
    (pop-to-buffer (current-buffer))))

(provide 'defcustom-ls-story)
;;; defcustom-ls-story.el ends here
