;;; start-home.el --- Start the configuration in $HOME from a batch Emacs  -*- lexical-binding: t -*-

;; This runs someone's code, so use it only in the sandbox, which must be able to read this file:
;;   scripts/measure/sandbox HOME emacs -Q --batch -l $PWD/scripts/measure/start-home.el -f start-home ...

(require 'package)

(defvar start-home-place nil
  "While a top-level form of the home's own files runs, its (FILE . LINE).")

(defvar start-home-errors nil
  "Each (PLACE . ERROR) that start-up went on from, the latest first.")

(defun start-home-attempt (function &rest arguments)
  "Call FUNCTION with ARGUMENTS, and note an error instead of stopping at it."
  (condition-case error
      (apply function arguments)
    ((error quit) (push (cons start-home-place error) start-home-errors) nil)))

(defun start-home--load-by-form (file)
  "Load FILE, going on with the next form after an error."
  (let* ((buffer (generate-new-buffer " *start-home*"))
         (outer-read load-read-function)
         (start-home-place nil)
         (load-file-name file)
         (load-true-file-name file)
         (load-in-progress t)
         (next 1)
         (load-read-function
          (lambda (stream)
            (if (not (eq stream buffer))
                (funcall outer-read stream)
              (with-current-buffer buffer
                (goto-char (max (point) next))
                (with-syntax-table emacs-lisp-mode-syntax-table (forward-comment (buffer-size)))
                (setq start-home-place (cons file (line-number-at-pos)) next nil)
                (prog1 (unless (eobp) (read buffer)) (setq next (point))))))))
    (with-current-buffer buffer (insert-file-contents file))
    ;; After an error in reading there is no next form.
    (while (and next (not (start-home-attempt (lambda () (eval-buffer buffer nil file nil t) t)))))
    (kill-buffer buffer)
    (do-after-load-evaluation file)
    t))

(defun start-home--load-source (load file &rest arguments)
  "Around LOAD: take FILE by form if it is the home's own, else pass on ARGUMENTS."
  (if (and (file-in-directory-p file "~") (not (file-in-directory-p file package-user-dir)))
      (start-home--load-by-form file)
    (apply load file arguments)))

(defun start-home--run-hook (hook)
  "Run each function of HOOK, whatever becomes of the others."
  (run-hook-wrapped hook (lambda (function) (start-home-attempt function) nil)))

(defun start-home-prepare ()
  "Keep code from installing, serving, asking and leaving."
  (dolist (name '(package-refresh-contents package-install package-vc-install server-start y-or-n-p yes-or-no-p))
    (advice-add name :override #'ignore))
  ;; Org asks about a missing agenda file.
  (advice-add 'read-char-exclusive :override (lambda (&rest _) ?r))
  (dolist (name '(read-from-minibuffer completing-read))
    (advice-add name :override (lambda (prompt &rest _) (error "Asked: %s" prompt))))
  (advice-add 'kill-emacs :before (lambda (&rest _) (setq kill-emacs-hook nil)))
  (advice-add 'custom-theme-load-confirm :override #'identity)
  (setq native-comp-jit-compilation nil)
  ;; Only a build with a window system preloads these.
  (mapc #'require '(scroll-bar tool-bar fringe)))

(defun start-home ()
  "Do what Emacs does at start-up, from early-init.el to the last of the hooks."
  (start-home-prepare)
  (add-function :around load-source-file-function #'start-home--load-source)
  (setq user-emacs-directory "~/.emacs.d/"
        package-user-dir (locate-user-emacs-file "elpa")
        package-enable-at-startup t
        after-init-time nil)
  ;; Emacs gives this buffer its mode only after `after-init-hook'.
  (with-current-buffer "*scratch*" (fundamental-mode))
  (let ((early (expand-file-name "early-init.el" user-emacs-directory)))
    (when (file-exists-p early) (load (setq early-init-file early) nil t t)))
  (when package-enable-at-startup (start-home-attempt #'package-activate-all))
  (start-home--run-hook 'before-init-hook)
  (setq user-init-file
        (seq-find #'file-exists-p (mapcar #'expand-file-name '("~/.emacs.el" "~/.emacs" "~/.emacs.d/init.el"))))
  (load user-init-file nil t t)
  (setq after-init-time (current-time))
  (start-home--run-hook 'after-init-hook)
  (with-current-buffer (get-buffer-create "*scratch*")
    (when (eq major-mode 'fundamental-mode) (start-home-attempt initial-major-mode)))
  (mapc #'start-home--run-hook '(emacs-startup-hook window-setup-hook)))

(provide 'start-home)
