;;; flycheck-tests.el --- Among Flycheck's checkers  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)
(require 'flycheck)

(defvar flycheck-tests-runs 0)

;; A mode's own checkers: one that answers later, and one that follows it if there is no error.
(flycheck-define-generic-checker 'first-own "Warn of the first line."
  :modes '(text-mode)
  :next-checkers '((warning . second-own))
  :start (lambda (checker callback)
           (cl-incf flycheck-tests-runs)
           (run-at-time 0.1 nil callback 'finished
                        (list (flycheck-error-new-at 1 3 'warning "First" :end-column 6 :checker checker)))))
(flycheck-define-generic-checker 'second-own "Remark on the third line."
  :modes '(text-mode)
  :start (lambda (checker callback)
           (funcall callback 'finished (list (flycheck-error-new-at 3 1 'info "Second" :end-column 3 :checker checker)))))

(setq flycheck-checkers nil)

(defun flycheck-tests-expect (&rest words)
  "Wait until Flycheck underlines and lists just WORDS, and Flymake none."
  (harness-wait (equal (or (flycheck-running-p) (harness-underlined 'flycheck-error)) words))
  (should (= (length flycheck-current-errors) (length words)))
  (should-not (harness-underlined)))

(harness-deftest flycheck-shows-the-findings-and-flymake-stays-off
  (harness-visit "notes.txt" harness-slips)
  (flycheck-mode)
  (eigenword-mode)
  (flycheck-buffer)
  (flycheck-tests-expect "form" "then" "their")
  (should-not flymake-mode)
  (should (eq (flycheck-get-checker-for-buffer) 'eigenword))
  (flycheck-next-error)
  (should (looking-at "form"))
  (should (string-search "“from”" (flycheck-error-message (car (flycheck-overlay-errors-at (point))))))
  (harness-keys "M-n")
  (should (looking-at "then"))
  (should eigenword--environment-overlay)
  (harness-keys "M-x eigenword-correct RET RET")
  (flycheck-tests-expect "form" "their")
  (eigenword-mode -1)
  (flycheck-tests-expect))

(harness-deftest the-modes-own-checkers-go-on-and-are-not-run-again
  (harness-visit "notes.txt" harness-slips)
  (setq-local flycheck-check-syntax-automatically nil)
  (flycheck-mode)
  (eigenword-mode)
  (flycheck-tests-expect "form" "then" "their")
  (let ((flycheck-checkers (append flycheck-checkers '(first-own second-own)))
        (flycheck-tests-runs 0))
    (flycheck-buffer)
    (flycheck-tests-expect "The" "form" "It" "then" "their")
    (goto-char (point-max))
    (insert "\nIt has it's own queue.\n")
    (flycheck-tests-expect "The" "form" "It" "then" "their" "it's")
    (should (= flycheck-tests-runs 1))
    ;; As lsp-mode and flycheck-eglot do.
    (flycheck-select-checker 'second-own)
    (flycheck-tests-expect "form" "It" "then" "their" "it's")))

(harness-deftest the-findings-move-when-flycheck-comes-and-goes
  (harness-check-slips)
  (flycheck-mode)
  (flycheck-tests-expect "form" "then" "their")
  (should-not flymake-mode)
  (flycheck-mode -1)
  (harness-expect "form" "then" "their")
  (should-not (harness-underlined 'flycheck-error)))

(harness-deftest a-flymake-of-the-users-stays-on-without-the-findings
  (harness-visit "notes.txt" harness-slips)
  (flymake-mode)
  (eigenword-mode)
  (harness-expect "form" "then" "their")
  (flycheck-mode)
  (flycheck-tests-expect "form" "then" "their")
  (should flymake-mode))

(harness-deftest the-checker-can-be-disabled
  (harness-visit "notes.org" harness-slips)
  (flycheck-mode)
  (eigenword-mode)
  (flycheck-tests-expect "form" "then" "their")
  (flycheck-disable-checker 'eigenword)
  (flycheck-tests-expect)
  (flycheck-disable-checker 'eigenword t)
  (flycheck-tests-expect "form" "then" "their"))

(harness-deftest a-buffer-is-first-checked-when-it-is-shown
  (write-region harness-slips nil "unseen.txt" nil 'quiet)
  (with-current-buffer (find-file-noselect "unseen.txt")
    (flycheck-mode)
    (eigenword-mode)
    (should-not (memq (current-buffer) eigenword--buffers)))
  (harness-show "unseen.txt")
  (flycheck-tests-expect "form" "then" "their"))
