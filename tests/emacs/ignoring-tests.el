;;; ignoring-tests.el --- Making findings go away, and bringing them back  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)

(defun ignoring-choose (&rest starts)
  "Run `eigenword-correct', and at each question pick the completion that begins with the next of STARTS."
  (let ((completing-read-function
         (lambda (_prompt table &rest _)
           (should (seq-find (apply-partially #'string-prefix-p (pop starts)) (all-completions "" table))))))
    (eigenword-correct))
  (should-not starts))

(harness-deftest an-ignored-finding-stays-away-and-its-like-does-not
  (harness-check "notes.txt" "It is faster then before.\n\nThis one is much larger then the other.\n" "then" "then")
  (ignoring-choose "Ignore this")
  (harness-expect "then")
  (kill-buffer)
  (harness-check "notes.txt" (concat "It has it's own queue.\n\nIt is faster then before.\n\n"
                                     "This one is much larger then the other.\n")
                 "it's" "then"))

(harness-deftest a-replacement-is-never-suggested-again
  (harness-check-slips)
  (harness-go-to "then")
  (ignoring-choose "More ways" "Never suggest")
  (harness-expect "form" "their")
  (harness-check "other.txt" "This one is much larger then the other. It has it's own queue.\n" "it's"))

(harness-deftest an-added-word-is-left-alone
  (harness-check-slips)
  (ignoring-choose "More ways" "Add word")
  (harness-expect "then" "their")
  (harness-check "other.txt" "The letter came form the bank. It has it's own queue.\n" "it's"))

(harness-deftest ignoring-says-where-it-is-stored-and-can-be-taken-back
  (harness-check-slips)
  (ignoring-choose "Ignore this")
  (harness-go-to "then")
  (ert-with-message-capture messages
    (ignoring-choose "More ways" "Add word")
    (should (= 2 (length (split-string messages (regexp-quote ".eigenword-ignore.toml")))))
    (should (string-search "M-x eigenword-unignore" messages)))
  (harness-expect "their")
  (harness-keys "M-x eigenword-unignore RET RET")
  (harness-expect "then" "their")
  (harness-keys "M-x eigenword-unignore RET RET")
  (harness-expect "form" "then" "their")
  (should-error (eigenword-unignore) :type 'user-error))

(harness-deftest ignoring-until-restart-stores-nothing
  (harness-check-slips)
  (ignoring-choose "Ignore “form” until restart")
  (harness-expect "then" "their")
  (should-not (file-exists-p ".eigenword-ignore.toml"))
  (eigenword-restart)
  (harness-expect "form" "then" "their"))

(harness-deftest the-walk-says-what-it-ignored
  (harness-check-slips)
  (ert-with-message-capture messages
    (harness-keys "M-x eigenword-buffer RET s s i")
    (should (string-match-p "Corrected 0 of 3, and ignored 1.*ignore.toml.*eigenword-unignore" messages))))
