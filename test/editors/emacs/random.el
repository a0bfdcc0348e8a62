;;; random.el --- Random edits, after which the server must have the buffer's text  -*- lexical-binding: t -*-

(random (getenv "DRIVE_SEED"))

(defconst random-pieces
  ["(" ")" "\"" " " "\n" "\n\n" "\r" "\r\n" "🫖" "é" "x" "'" ";" ":type " "\t"
   "\n(setopt kettle-alert 'loud)\n" "\n(list \"🫖\r🫖\" (setopt kettle-alert 1))\n"
   "\n(defcustom kettle-cups \"🫖\" \"Cups.\" :type 'integer)\n" "\n(defcustom kettle-lid 1 \"Lid.\")\n"])

(defun random-piece () (seq-random-elt random-pieces))

(defun random-place () (+ (point-min) (random (1+ (- (point-max) (point-min))))))

(defun random-delete ()
  (delete-region (goto-char (random-place)) (min (point-max) (+ (point) (random (if (zerop (random 20)) 200 8))))))

(defun random-insert ()
  (goto-char (pcase (random 10) (0 (point-min)) (1 (point-max)) (_ (random-place))))
  (insert (random-piece)))

(defun random-edit (step)
  (undo-boundary)
  (pcase (random 100)
    ((pred (> 40)) (random-insert))
    ((pred (> 60)) (random-delete))
    ((pred (> 65)) (random-delete) (insert (random-piece)))
    ((pred (> 75)) (when (consp buffer-undo-list) (ignore-errors (let ((last-command nil) (inhibit-message t)) (undo)))))
    ((pred (> 79)) (narrow-to-region (random-place) (random-place)))
    ((pred (> 85)) (widen))
    ((pred (> 88)) (let ((inhibit-modification-hooks t)) (random-insert)))
    ((pred (> 91)) (upcase-region (goto-char (random-place)) (min (point-max) (+ (point) 3))))
    ((pred (> 94)) (let ((clone (clone-indirect-buffer nil nil)))
                     (with-current-buffer clone (random-insert))
                     (kill-buffer clone)))
    ((pred (> 96)) (revert-buffer t t (zerop (random 2))))
    (96 (erase-buffer) (insert-file-contents "../kettle.el"))
    (97 (let ((old buffer-file-name))
          (write-file (format "kettle-%d.el" step))
          (delete-file old)))
    (_ (save-buffer))))

(defun random-server-text ()
  (while (not defcustom-ls--document) (drive-pause 0.01))
  (run-hooks 'defcustom-ls--flush-hook)
  (defcustom-ls--request "defcustom-ls/documentText" (defcustom-ls--identifier)))

(defun random-shown ()
  "Our findings in Flymake, as (LINE COLUMN CODE)."
  (mapcar (lambda (diagnostic)
            (let ((text (flymake-diagnostic-text diagnostic)))
              (goto-char (flymake-diagnostic-beg diagnostic))
              (list (line-number-at-pos) (- (point) (line-beginning-position) -1)
                    (and (string-match "\\[\\([a-z-]+\\)\\]\\'" text) (match-string 1 text)))))
          (flymake-diagnostics)))

(defun random-checked ()
  "The findings of a fresh check, likewise."
  (let ((command (append (butlast (defcustom-ls--command)) (list "check" "--advice" "--format" "json" buffer-file-name))))
    (with-temp-buffer
      (apply #'call-process (car command) nil '(t nil) nil (cdr command))
      (goto-char (point-min))
      (mapcar (lambda (finding) (list (gethash "line" finding) (gethash "column" finding) (gethash "code" finding)))
              (json-parse-buffer)))))

(setq coding-system-for-read 'utf-8-unix
      coding-system-for-write 'utf-8-unix
      require-final-newline nil
      mode-require-final-newline nil)
(make-directory "~/project/.git" t)
(copy-file "kettle.el" "~/kettle.el")
(copy-file "kettle.el" "~/project/kettle.el")
(drive-start)
(drive-open "~/project/kettle.el")
(let ((compared 0))
  (dotimes (step 1000)
    (random-edit step)
    ;; Now and then, several edits go as one.
    (when (or (< (random 10) 8) (= (% step 100) 99))
      (let ((theirs (random-server-text))
            (ours (save-restriction (widen) (buffer-substring-no-properties 1 (point-max)))))
        (unless (equal theirs ours) (error "After edit %d the server has %S, and the buffer %S" step theirs ours))))
    (when (= (% step 100) 99)
      (widen)
      (set-buffer-modified-p t)
      (save-buffer)
      (let ((expected (random-checked)))
        (cl-incf compared (length expected))
        (condition-case nil
            (drive-wait (format "after %d edits, the findings are those of a fresh check" (1+ step))
              (let ((shown (random-shown))) (and (= (length shown) (length expected)) (seq-set-equal-p shown expected))))
          (error (error "After %d edits, only the check has %S, and only the buffer %S"
                        (1+ step) (seq-difference expected (random-shown)) (seq-difference (random-shown) expected)))))))
  (drive-equal "there were findings to compare" (> compared 20) t))
(drive-equal "no error came up on the way" (list (drive-said-count "^Error\\|defcustom-ls:") (get-buffer defcustom-ls--log-name)) '(0 nil))
