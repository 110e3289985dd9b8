;;; eglot-tests.el --- Beside Eglot, and through it  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)
(require 'eglot)

(defun eglot-tests-start ()
  "Start Eglot in this buffer, set up as docs/editors.md says."
  (let ((eglot-server-programs '((text-mode . ("eigenword" "lsp")))))
    (eglot-ensure)
    (run-hooks 'post-command-hook))
  (harness-wait (eglot-managed-p)))

(defun eglot-tests-stop ()
  "Stop this buffer's Eglot."
  (eglot-shutdown (eglot-current-server) nil 60)
  (should-not (eglot-managed-p)))

(defun eglot-tests-count (backend)
  "Count the underlines that come from BACKEND."
  (seq-count (lambda (diagnostic) (eq backend (flymake-diagnostic-backend diagnostic)))
             (flymake-diagnostics)))

(harness-deftest the-mode-outlasts-eglots-start-and-stop
  (harness-check-slips)
  (eglot-tests-start)
  (insert "It has it's own queue.\n\n")
  (eglot--signal-textDocument/didChange)
  (harness-wait (= 4 (eglot-tests-count 'eigenword-flymake-backend) (eglot-tests-count 'eglot-flymake-backend)))
  (eglot-tests-stop)
  (delete-region (point-min) (point))
  (flymake-start)
  (harness-expect "form" "then" "their"))

(harness-deftest the-mode-outlasts-an-eglot-that-came-first
  (harness-visit "notes.txt" harness-slips)
  (eglot-tests-start)
  (eigenword-mode)
  (harness-wait (= 3 (eglot-tests-count 'eigenword-flymake-backend)))
  (eglot-tests-stop)
  (insert "It has it's own queue.\n\n")
  (flymake-start)
  (harness-expect "it's" "form" "then" "their"))

(harness-deftest plain-eglot-underlines-mends-and-ignores
  (harness-visit "notes.txt" harness-slips)
  (eglot-tests-start)
  (harness-expect "form" "then" "their")
  (cl-flet ((act (word title)
              (harness-go-to word)
              (let ((last-nonmenu-event ?a)
                    (completing-read-function
                     (lambda (_prompt table &rest _)
                       (should (seq-find (apply-partially #'string-search title) (all-completions "" table))))))
                (call-interactively #'eglot-code-actions))
              (eglot--signal-textDocument/didChange)))
    (act "form" "from")
    (harness-expect "then" "their")
    (should (string-prefix-p "😀 The parcel came from the north." (buffer-string)))
    (act "then" "Ignore")
    (harness-expect "their"))
  (eglot-tests-stop))
