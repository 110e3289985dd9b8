;;; deep-tests.el --- The second opinion  -*- lexical-binding: t; no-byte-compile: t; -*-

;; test_emacs.py sets these two, and puts a model in the home folder.

(require 'harness)

(defvar subtle-slip)
(defvar false-alarm)

(harness-deftest the-second-opinion-follows-the-option-or-else-the-project
  (harness-use-fallible-pack)
  (write-region "deep = true\n" nil "eigenword.toml" 'append 'quiet)
  (let ((flagged-line (lambda () (line-number-at-pos (overlay-start (car (harness-overlays 'flymake-diagnostic)))))))
    (customize-set-variable 'eigenword-model "model")
    (customize-set-variable 'eigenword-deep 'never)
    (harness-check "notes.txt" (concat false-alarm "\n\n" subtle-slip "\n") "form")
    (should (= (funcall flagged-line) 1))
    (customize-set-variable 'eigenword-deep nil)
    (harness-wait (and (equal (harness-underlined) '("is")) (= (funcall flagged-line) 3)))
    (should-not eigenword--last-message)))

(harness-deftest a-missing-model-is-named-and-checking-goes-on
  (let ((eigenword-deep t)
        (eigenword-model nil))
    (eigenword-restart)
    (harness-check-slips)
    (harness-wait (string-search "eigenword download" (or eigenword--last-message "")))
    (setq eigenword--last-message nil)
    (harness-expect "form" "then" "their")))
