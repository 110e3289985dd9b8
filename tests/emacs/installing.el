;;; installing.el --- The first run, with no server  -*- lexical-binding: t; no-byte-compile: t; -*-

;; test_emacs.py sets these two, and loads the package from the checkout.

(require 'harness)

(defvar checkout)
(defvar installer)

(harness-deftest a-missing-server-is-offered-and-installed
  (ert-with-message-capture messages
    (harness-visit "notes.txt" harness-slips)
    (eigenword-mode)
    (harness-wait (string-search "M-x eigenword-install-server" messages)))
  (cl-letf (((symbol-function 'y-or-n-p) #'always)
            ((symbol-function 'read-string) (lambda (_prompt _initial _history default)
                                              (should (equal default checkout))
                                              default)))
    (should-error (eigenword-correct) :type 'user-error))
  (let ((harness-patience 800))
    (harness-wait (not (get-buffer-process "*eigenword install*"))))
  (with-current-buffer "*eigenword install*"
    (message "%s" (buffer-string))
    (should (eq (equal installer "pip") (and (string-search "-m pip install" (buffer-string)) t))))
  (harness-expect "form" "then" "their")
  (should (file-in-directory-p (car (process-command eigenword--process)) eigenword-install-directory)))
