;;; defcustom-ls-commands.el --- Fix, refactor, rename and find references  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The commands that ask the running server.

;;; Code:

(require 'defcustom-ls-server)
(eval-and-compile (defcustom-ls--require 'defcustom-ls-edit))
(require 'defcustom-ls-findings)
(require 'defcustom-ls-xref)

(defun defcustom-ls--actions (&optional kind)
  "Return what the server can change at point, as (TITLE . EDIT), the best first.
With KIND, only return actions of that kind."
  (defcustom-ls--assert-served)
  (let* ((finding (defcustom-ls--finding-at-point))
         (places (delete-dups (list (if finding (marker-position (defcustom-ls--finding-start finding)) (point)) (point)))))
    (seq-uniq
     (seq-mapcat
      (lambda (place)
        (let ((position (defcustom-ls--position place)))
          (seq-map (lambda (action) (cons (defcustom-ls--requote (defcustom-ls--get action :title)) (defcustom-ls--get action :edit)))
                   (defcustom-ls--request "textDocument/codeAction"
                                          `(,@(defcustom-ls--identifier)
                                            :range (:start ,position :end ,position)
                                            :context (:diagnostics [] ,@(and kind `(:only [,kind]))))))))
      places)
     (lambda (one other) (equal (car one) (car other))))))

(defun defcustom-ls--fits-p (action)
  "Return non-nil unless ACTION would edit an Org file outside this block of it."
  (or (not (defcustom-ls--document-escaped defcustom-ls--document))
      (seq-every-p (lambda (change) (defcustom-ls--replacements (defcustom-ls--get change :edits) defcustom-ls--document))
                   (defcustom-ls--get (cdr action) :documentChanges))))

(defun defcustom-ls--fix-with (choose)
  "Apply the action at point whose title CHOOSE picks from a list of them."
  (let* ((ticks (defcustom-ls--ticks))
         (actions (or (seq-filter #'defcustom-ls--fits-p (defcustom-ls--actions)) (user-error "There is nothing to fix here")))
         (chosen (assoc (save-current-buffer (funcall choose (mapcar #'car actions))) actions)))
    (when chosen
      (defcustom-ls--assert-served)
      (defcustom-ls--apply (cdr chosen) ticks))))

(defun defcustom-ls--read-title (titles)
  "Have the user choose one of TITLES, which keep their order."
  (minibuffer-with-setup-hook
      (lambda ()
        ;; Other interfaces list the choices by themselves.
        (when (and (eq completing-read-function #'completing-read-default)
                   (not (or (bound-and-true-p icomplete-mode) (bound-and-true-p vertico-mode))))
          (let ((completions-format 'one-column)) (minibuffer-completion-help))))
    (completing-read (format-prompt "Fix" (car titles))
                     (lambda (string predicate action)
                       (if (eq action 'metadata)
                           '(metadata (display-sort-function . identity) (cycle-sort-function . identity))
                         (complete-with-action action titles string predicate)))
                     nil t nil t (car titles))))

;;;###autoload
(defun defcustom-ls-fix ()
  "Choose a fix for the finding at point, or a refactor, and apply it."
  (interactive)
  (defcustom-ls--fix-with #'defcustom-ls--read-title))

(defun defcustom-ls-fix-at-mouse (event)
  "Offer the fixes for the finding that was clicked in EVENT."
  (interactive "e")
  (mouse-set-point event)
  (defcustom-ls--fix-with
   (lambda (titles) (x-popup-menu event `("Fix" ("" ,@(mapcar (lambda (title) (cons title title)) titles)))))))

;;;###autoload
(defun defcustom-ls-fix-all ()
  "Apply all the safe fixes in this file."
  (interactive)
  (let ((ticks (defcustom-ls--ticks)))
    (defcustom-ls--apply (cdr (or (car (defcustom-ls--actions "source.fixAll")) (user-error "There is no safe fix to apply")))
                         ticks)))

(defun defcustom-ls--name-to-rename ()
  "Return the name at point, or signal why it cannot be renamed."
  (defcustom-ls--assert-served)
  (let ((region (defcustom-ls--region (or (defcustom-ls--request "textDocument/prepareRename" (defcustom-ls--at-point))
                                          (user-error "There is nothing to rename here")))))
    (buffer-substring-no-properties (car region) (cdr region))))

;;;###autoload
(defun defcustom-ls-rename (new-name)
  "Rename the option, group, face or widget at point to NEW-NAME, in all its files.
The files are edited in their buffers, and left for you to save."
  (interactive (let ((name (defcustom-ls--name-to-rename)))
                 (list (read-string (format-message "Rename `%s' to: " name) name))))
  (let* ((name (defcustom-ls--name-to-rename))
         (ticks (defcustom-ls--ticks))
         (edit (defcustom-ls--request "textDocument/rename" `(,@(defcustom-ls--at-point) :newName ,new-name))))
    (message "Renamed in %s" (mapconcat #'buffer-name (defcustom-ls--apply edit ticks name) ", "))))

;;;###autoload
(defun defcustom-ls-find-references ()
  "List the references to the option, group, face or widget at point.
Unlike \\[xref-find-references], this leaves out what is only spelt the same."
  (interactive)
  (defcustom-ls--assert-served)
  (let ((xref-backend-functions (list (lambda () 'defcustom-ls-alone))))
    (xref-find-references (or (xref-backend-identifier-at-point 'elisp) (user-error "There is no name here")))))

(cl-defmethod xref-backend-references ((_backend (eql defcustom-ls-alone)) _identifier)
  "Return the server's references to the name at point."
  (defcustom-ls--xrefs #'defcustom-ls--request "textDocument/references"))

;;;###autoload
(defun defcustom-ls-find-related ()
  "Go to the other place that the finding at point is about.
That is the line which overwrites a setting, for example.  As after
\\[xref-find-definitions], xref can take you back."
  (interactive)
  (defcustom-ls--assert-served)
  (let* ((finding (or (defcustom-ls--finding-at-point) (user-error "There is no finding here")))
         (related (defcustom-ls--finding-related finding))
         (xrefs (seq-mapcat (lambda (place)
                              (defcustom-ls--xrefs-in (defcustom-ls--get place :location :uri)
                                                      (list (defcustom-ls--get place :location :range))))
                            related))
         (xref-backend-functions (list (lambda () (cons 'defcustom-ls-related (remq nil xrefs))))))
    (unless (remq nil xrefs) (user-error "This finding is about no other place"))
    (xref-find-definitions (defcustom-ls--finding-code finding))
    (message "%s" (mapconcat (lambda (place) (defcustom-ls--requote (defcustom-ls--get place :message))) related " "))))

(cl-defmethod xref-backend-definitions ((backend (head defcustom-ls-related)) _identifier)
  "Return the xrefs in BACKEND."
  (cdr backend))

(provide 'defcustom-ls-commands)
;;; defcustom-ls-commands.el ends here
