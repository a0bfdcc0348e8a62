;;; beside-lsp.el --- For someone who has another server in lsp-mode  -*- lexical-binding: t -*-

(drive-start)
(drive-open "config.org")
(drive-wait "findings in Org" (= (drive-count "value-mismatch") 2))
(drive-equal "lsp-mode is not even loaded" (featurep 'lsp-mode) nil)

(require 'lsp-mode)
(add-to-list 'lsp-language-id-configuration '(org-mode . "org"))
(lsp-register-client (make-lsp-client :server-id 'other :major-modes '(org-mode)
                                      :new-connection (lsp-stdio-connection (list "node" (getenv "DRIVE_OTHER_SERVER")))))
(setq lsp-diagnostics-provider :flymake
      lsp-completion-provider :none)
(lsp)
(drive-wait "both servers' findings show" (and (= (drive-count "value-mismatch") 2) (= (drive-count "other server") 1)))
(drive-to "'mesage)")
(drive-type " (setopt kettle-")
(drive-equal "and both complete"
             (mapcar (lambda (name) (and (member name (drive-candidates)) t)) '("kettle-alert" "kettle-of-fish"))
             '(t t))
(delete-char (- (length " (setopt kettle-")))

(lsp-disconnect)
(drive-to "'mesage")
(drive-type "\d\d\dsage")
(drive-wait "ours outlasts lsp-mode" (= (drive-count "value-mismatch") 1))
