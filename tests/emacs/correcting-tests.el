;;; correcting-tests.el --- Moving among findings and mending them  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)

(define-key global-map (kbd "C-c c") #'eigenword-correct)
(define-key global-map (kbd "C-c b") #'eigenword-buffer)

(harness-deftest correct-mends-the-nearest-and-one-undo-takes-it-back
  (harness-check-slips)
  (harness-go-to "before")
  (harness-keys "ever SPC C-c c RET")
  (should (looking-back "faster than ever " nil))
  (harness-expect "form" "their")
  (harness-keys "C-/")
  (should (string-search "faster then ever before" (buffer-string))))

(harness-deftest correct-takes-a-word-of-ones-own
  (harness-check-slips)
  (harness-keys "C-c c out C-q SPC of RET RET")
  (should (string-prefix-p "😀 The parcel came out of the north." (buffer-string))))

(harness-deftest correct-waits-for-the-check-of-the-latest-edit
  (insert "😀 The parcel came form the north.")
  (harness-keys "C-c c RET")
  (should (equal (buffer-string) "😀 The parcel came from the north."))
  (should-error (eigenword-correct) :type 'user-error))

(harness-deftest correct-keeps-within-the-narrowing
  (harness-check-slips)
  (harness-go-to " the north")
  (narrow-to-region (point) (point-max))
  (harness-keys "C-c c RET")
  (harness-expect "form" "their"))

(harness-deftest correct-leaves-a-read-only-buffer-alone
  (harness-check-slips)
  (read-only-mode)
  (should-error (harness-keys "C-c c RET") :type 'buffer-read-only)
  (should (equal (buffer-string) harness-slips)))

(harness-deftest a-right-click-offers-the-same-choices
  (harness-check-slips)
  (harness-go-to "their")
  (let ((command (key-binding [down-mouse-3] nil nil (point)))
        (click `(down-mouse-3 (,(selected-window) ,(point) (0 . 0) 0)))
        (choices (eigenword--choices (eigenword--nearest-finding))))
    (goto-char (point-min))
    (cl-letf (((symbol-function 'x-popup-menu)
               (lambda (_event menu)
                 (should (equal (remove "--" (cdadr menu)) choices))
                 (cdr (assoc "there" (cdadr menu))))))
      (funcall command click)))
  (should (string-search "I think there are" (buffer-string))))

(harness-deftest the-walk-accepts-skips-and-chooses
  (harness-check-slips)
  (harness-go-to "two")
  (harness-keys "C-c b a s c RET")
  (should (equal (buffer-string)
                 "😀 The parcel came from the north.\n\nIt is faster then before.\n\nI think there are two ways.\n"))
  (should (looking-at "two"))
  (harness-keys "C-/")
  (harness-expect "then" "their"))

(harness-deftest the-walk-ignores-and-quits
  (harness-check-slips)
  (harness-keys "C-c b i q")
  (should (looking-at "then"))
  (should (= (mark t) (point-min)))
  (harness-expect "then" "their")
  (should (equal (buffer-string) harness-slips)))

(harness-deftest the-walk-keeps-to-the-region
  (harness-check-slips)
  (harness-go-to "It is")
  (let ((transient-mark-mode t))
    (harness-keys "C-SPC C-e C-c b a"))
  (harness-expect "form" "their"))

(harness-deftest the-walk-unfolds-what-it-asks-about
  (harness-check "notes.org" "* Speed\nIt is faster then before.\n" "then")
  (org-overview)
  (should (invisible-p 22))
  (harness-keys "C-c b q")
  (should (looking-at "then"))
  (should-not (invisible-p (point))))

(harness-deftest correct-shows-the-reason-and-the-choices-at-once
  (harness-check-slips)
  (let (prompt completions)
    (define-key global-map [f7]
      (lambda ()
        (interactive)
        (setq prompt (minibuffer-prompt)
              completions (and (get-buffer-window "*Completions*")
                               (with-current-buffer "*Completions*" (buffer-string))))))
    (harness-keys "C-c c <f7> RET")
    (should (string-match-p "rather than “form”.*([0-9]+%)\n.*came f" prompt))
    (should (string-match-p "^from\n\\(.*\n\\)*Ignore this “form”\n" completions))))

(harness-deftest a-mistyped-action-is-never-put-in-the-text
  (harness-check-slips)
  (dolist (typed '("Ignroe C-q SPC this" "ign" "Ad C-q SPC word" "never" "restrat" "Mroe C-q SPC ways"))
    (ert-with-message-capture messages
      (harness-keys (concat "C-c c " typed " RET RET"))
      (should (string-search "No action is called" messages)))
    (should (equal (buffer-string) harness-slips)))
  (harness-keys "C-c c Type TAB RET M-DEL never RET")
  (should (string-search "came never the north" (buffer-string))))

(harness-deftest next-and-previous-go-round-and-have-keys-on-a-finding
  (harness-check-slips)
  (should-not (eq (key-binding (kbd "M-n")) #'eigenword-next))
  (pcase-dolist (`(,keys ,word) '(("M-x eigenword-next RET" "form") ("M-n" "then") ("C-f M-p" "form")
                                  ("M-p" "their") ("M-n" "form") ("M-2 M-n" "their")
                                  ("C-a M-x eigenword-previous RET" "then")))
    (harness-keys keys)
    (should (looking-at word))))

(harness-deftest fix-all-does-what-the-command-does-and-says-what-is-left
  (harness-use-fallible-pack)
  (let ((text (concat harness-slips "\nThe method depends of the version.\n")))
    (harness-visit "notes.md" text)
    (let* ((findings (harness-command-findings))
           (safe (seq-count (lambda (finding) (plist-get finding :safe)) findings)))
      (should (< 1 safe (length findings)))
      (ert-with-message-capture messages
        (harness-keys "M-x eigenword-fix-all RET")
        (should (string-match-p (format "Fixed %d, and left %d .* not safe to fix" safe (- (length findings) safe))
                                messages))))
    (harness-command "--fix")
    (should (equal (buffer-string) (with-temp-buffer (insert-file-contents "notes.md") (buffer-string))))
    (set-visited-file-modtime)
    (harness-keys "C-/")
    (should (equal (buffer-string) text))))

(harness-deftest fix-all-keeps-within-the-narrowing
  (harness-check-slips)
  (harness-go-to "It is")
  (narrow-to-region (point) (line-end-position))
  (eigenword-fix-all)
  (harness-expect "form" "their")
  (should (equal (buffer-string) "It is faster than before.")))
