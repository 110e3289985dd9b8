;;; correcting-tests.el --- Mending findings and making them go away  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)

(define-key global-map (kbd "C-c c") #'eigenword-correct)
(define-key global-map (kbd "C-c b") #'eigenword-buffer)

(defun correcting-choose (command)
  "Pick from the nearest finding's completions the server's COMMAND."
  (let* ((choices (eigenword--choices (eigenword--nearest-finding)))
         (label (car (seq-find (lambda (choice) (and (consp (cdr choice))
                                                     (equal (plist-get (cdr choice) :command) command)))
                               choices)))
         (completing-read-function (lambda (_prompt table &rest _)
                                     (car (should (member label (all-completions "" table)))))))
    (eigenword-correct)))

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

(harness-deftest an-ignored-finding-stays-away-and-its-like-does-not
  (harness-check "notes.txt" "It is faster then before.\n\nThis one is much larger then the other.\n" "then" "then")
  (correcting-choose "eigenword.ignoreFinding")
  (harness-expect "then")
  (kill-buffer)
  (harness-check "notes.txt" (concat "It has it's own queue.\n\nIt is faster then before.\n\n"
                                     "This one is much larger then the other.\n")
                 "it's" "then"))

(harness-deftest a-replacement-is-never-suggested-again
  (harness-check-slips)
  (harness-go-to "then")
  (correcting-choose "eigenword.neverSuggest")
  (harness-expect "form" "their")
  (harness-check "other.txt" "This one is much larger then the other. It has it's own queue.\n" "it's"))

(harness-deftest an-added-word-is-left-alone
  (harness-check-slips)
  (correcting-choose "eigenword.addWord")
  (harness-expect "then" "their")
  (harness-check "other.txt" "The letter came form the bank. It has it's own queue.\n" "it's"))
