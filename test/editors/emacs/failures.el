;;; failures.el --- No Node, an old Node, and a server that crashes or hangs  -*- lexical-binding: t -*-

(defun drive-failed-p ()
  (equal (defcustom-ls--mark) " Defc:failed"))

(setq defcustom-ls-node-program "no-such-node")
(drive-start)
(drive-visit "init.el")
(drive-visit "kettle.el")
(drive-equal "no Node gets one message, and a mark" (list (drive-said-count "Cannot find no-such-node") (drive-failed-p)) '(1 t))

(setq defcustom-ls-node-program (expand-file-name "old" (getenv "DRIVE_NODES")))
(drive-visit "one.el")
(drive-wait "an old Node is refused" (> (drive-said-count "22.2 or later .* is needed") 0))
(drive-visit "two.el")
(drive-pause 0.3)
(drive-equal "in one message" (list (drive-said-count "defcustom-ls:\\|jsonrpc") (drive-failed-p) (drive-servers)) '(2 t nil))
(drive-equal "and no file's buffer is touched" (seq-filter #'buffer-modified-p (seq-filter #'buffer-file-name (buffer-list))) nil)
(drive-equal "a command repeats the reason" (and (string-search "18.0.0" (drive-refusal #'defcustom-ls-fix)) t) t)

(setq defcustom-ls-node-program (expand-file-name "hanging" (getenv "DRIVE_NODES")))
(defcustom-ls-restart)
(drive-open "kettle.el")
(drive-wait "a restart mends that" (and (= (drive-count "missing-type") 1) (not (drive-failed-p))))

;;;; A server that hangs

(signal-process defcustom-ls--process 'SIGUSR2)
(drive-wait "the server hangs" (file-exists-p "~/hanging"))
(setq defcustom-ls--patience 0.1)
(goto-char (point-max))
(drive-equal "Emacs's completion outlasts a server that hangs"
             (drive-typed (kbd "(buffer-substring-no-p C-M-i")) "(buffer-substring-no-properties|")
(drive-wait "which is found out" (not (drive-served-p)))
;; More than a pipe holds.
(insert (mapconcat #'identity (make-list 5000 (make-string 60 ?\;)) "\n") "\n" "(defcustom kettle-lid 1 \"Lid.\" :group 'kettle)\n")
(drive-pause 0.3)
(delete-file "~/hanging")
(drive-wait "it gets the edits once it is back" (= (drive-count "missing-type") 2))

(signal-process defcustom-ls--process 'SIGUSR2)
(drive-wait "it hangs again" (file-exists-p "~/hanging"))
(defcustom-ls--request-async "textDocument/hover" (defcustom-ls--at-point) #'ignore)
(drive-wait "and is found out" (not (drive-served-p)))
(insert "(defcustom a 1)")
(save-buffer)
(delete-file "~/hanging")
(drive-wait "a save meanwhile comes after its text, and so ends the typing" (= (drive-count "missing-argument") 1))
(delete-region (line-beginning-position) (point))
(flush-lines "^;;;;;" (point-min) (point-max))

;;;; Crashes

(dotimes (crash 3)
  (signal-process defcustom-ls--process 'SIGKILL)
  (goto-char (point-max))
  (insert (format "(defcustom kettle-lid-%d 1 \"Lid.\" :group 'kettle)\n" crash))
  (drive-wait "a server that dies is restarted" (= (drive-count "missing-type") (+ crash 3))))
(drive-equal "with one message" (list (drive-said-count "crashed") (drive-said-count "jsonrpc\\|Error")) '(1 0))
(signal-process defcustom-ls--process 'SIGKILL)
(drive-wait "but not for ever" (drive-failed-p))
(drive-visit "three.el")
(drive-pause 0.3)
(drive-equal "which is said once" (list (drive-said-count "keeps crashing") (drive-servers)) '(1 nil))
(defcustom-ls-mode -1)
(drive-equal "nothing is left" (drive-leftovers) nil)
