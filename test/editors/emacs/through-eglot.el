;;; through-eglot.el --- What only Eglot asks of the server  -*- lexical-binding: t -*-

(drive-start)

;;;; The group hint

(defun drive-hints ()
  (seq-map (lambda (hint) (defcustom-ls--get hint :label))
           (defcustom-ls--request "textDocument/inlayHint"
                                  `(,@(defcustom-ls--identifier)
                                    :range (:start ,(defcustom-ls--position 1) :end ,(defcustom-ls--position (point-max)))))))

(write-region "(defgroup cup nil \"Cups.\" :group 'tools)\n(defcustom cup-size 1 \"Size.\" :type 'integer)\n" nil "cup.el")
(drive-open "cup.el")
(drive-equal "one group needs no hint" (drive-hints) nil)
(goto-char (point-max))
(insert "(defgroup cup-lids nil \"Lids.\" :group 'cup)\n")
(drive-wait "with several, the implicit one is hinted" (equal (drive-hints) '("in group cup")))
;; A daemon has no redisplay to ask for them.
(eglot--update-hints-1 1 (point-max))
(drive-wait "and Eglot shows it"
  (seq-some (lambda (overlay) (string-search "in group cup" (concat (overlay-get overlay 'before-string) (overlay-get overlay 'after-string))))
            (overlays-in 1 (point-max))))

;;;; Typing

(save-buffer)
(drive-type "(defcustom cup-lid 1 \"Lid.\" :type 'integer :group)\C-b")
(drive-echo)
(drive-pause 0.5)
(drive-equal "a keyword that still lacks its value is not scolded" (drive-count "malformed-keyword") 0)
(save-buffer)
(drive-wait "until the file is saved" (= (drive-count "malformed-keyword") 1))

;;;; Shutdown

(drive-equal "the server shuts down" (defcustom-ls--request "shutdown" nil) nil)
(drive-equal "a request after shutdown is refused"
             (drive-refusal (lambda () (defcustom-ls--request "textDocument/hover" (defcustom-ls--at-point))))
             "The server has been shut down.")
