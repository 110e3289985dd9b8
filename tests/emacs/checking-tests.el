;;; checking-tests.el --- Underlines follow the text  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)

(harness-deftest a-typed-slip-is-underlined-and-goes-when-mended
  (harness-check "notes.txt" "😀 The parcel came form the north. " "form")
  (goto-char (point-max))
  (execute-kbd-macro "It is faster then before.")
  (harness-expect "form" "then")
  (harness-keys "M-b M-b M-d than")
  (harness-expect "form")
  (should (equal (buffer-string) "😀 The parcel came form the north. It is faster than before.")))

(harness-deftest point-on-a-finding-shows-its-environment-and-reason
  (harness-check-slips)
  (cl-flet ((highlighted ()
              (cl-loop for overlay in (harness-overlays 'face)
                       when (eq (overlay-get overlay 'face) 'eigenword-environment)
                       collect (buffer-substring (overlay-start overlay) (overlay-end overlay)))))
    (harness-go-to "then")
    (should (string-match-p "faster then\\|then before" (car (highlighted))))
    (should (string-search (car (highlighted)) "It is faster then before."))
    (should eldoc-mode)
    (let (reason)
      (run-hook-with-args-until-success 'eldoc-documentation-functions
                                        (lambda (text &rest _) (setq reason text)))
      (should (string-search "than" reason)))
    (harness-go-to "parcel")
    (should-not (highlighted))))

(harness-deftest the-face-follows-the-severity
  (harness-check-slips)
  (cl-loop for finding in eigenword--findings
           for severity from 1
           do (plist-put (eigenword--finding-diagnostic finding) :severity severity))
  (flymake-start)
  (should (equal (mapcar (lambda (overlay) (overlay-get overlay 'face)) (harness-overlays 'flymake-diagnostic))
                 '(eigenword-error eigenword-warning eigenword-note))))

(harness-deftest only-the-edit-is-sent-with-the-last-key-apart
  (harness-check-slips)
  (harness-recording :textDocument/didChange sent
    (harness-go-to "parcel")
    (execute-kbd-macro "pale")
    (harness-wait sent)
    (should (equal (plist-get (car sent) :contentChanges)
                   [( :range (:start (:line 0 :character 6) :end (:line 0 :character 6)) :text "pal")
                    ( :range (:start (:line 0 :character 9) :end (:line 0 :character 9)) :text "e")]))))

(harness-deftest random-edits-leave-the-server-with-the-same-text
  (harness-check-slips)
  (random "eigenword")
  (let ((pieces ["" "a" "A" "aa " "\n" "\n\n" "😀" "é" "\r" "\f" "\u2028" "\0" "\377" "\t"])
        (text (eigenword--text (point-min) (point-max))))
    (harness-recording :textDocument/didChange sent
      (dotimes (_ 150)
        (dotimes (_ (1+ (random 3)))
          (let ((inhibit-modification-hooks (zerop (random 4))))
            (goto-char (1+ (random (point-max))))
            (delete-char (min (random 3) (- (point-max) (point))))
            (insert (seq-random-elt pieces))))
        (eigenword--sync))
      (should (> (length sent) 100))
      (dolist (change (mapcan (lambda (params) (append (plist-get params :contentChanges) nil)) (reverse sent)))
        (cl-flet ((offset (key)
                    (let ((position (plist-get (plist-get change :range) key)))
                      (cl-loop for line in (seq-take (split-string text "\n") (plist-get position :line))
                               sum (1+ (length line)) into before
                               finally return (+ before (plist-get position :character))))))
          (setq text (concat (substring text 0 (offset :start)) (plist-get change :text)
                             (substring text (offset :end)))))))
    (should (equal text (eigenword--text (point-min) (point-max)))))
  (goto-char (point-max))
  (insert "\n\n😀 It has it's own queue.\n")
  (harness-wait (equal (last (harness-underlined)) '("it's"))))

(harness-deftest raw-bytes-and-carriage-returns-move-no-underline
  (harness-check "notes.txt" "One.\n")
  (insert "A \377 byte\rand\f\0 more.\n\nThe parcel came form the north.\r\n\nIt is faster then before.\n\n")
  (harness-expect "form" "then"))

(harness-deftest a-narrowed-buffer-is-checked-whole
  (harness-visit "notes.txt" harness-slips)
  (harness-go-to "faster")
  (narrow-to-region (point) (line-end-position))
  (eigenword-mode)
  (harness-expect "form" "then" "their")
  (goto-char (point-max))
  (insert " It has it's own queue.")
  (harness-expect "form" "then" "it's" "their")
  (should (equal (buffer-string) "faster then before. It has it's own queue.")))

(harness-deftest an-indirect-buffer-and-its-base-see-each-others-edits
  (harness-check-slips)
  (let ((base (current-buffer))
        (clone (make-indirect-buffer (current-buffer) "clone" t)))
    (harness-show clone)
    (goto-char (point-min))
    (insert "It has it's own queue.\n\n")
    (harness-expect "it's" "form" "then" "their")
    (harness-show base)
    (harness-expect "it's" "form" "then" "their")
    (harness-go-to "then")
    (delete-char 4)
    (insert "than")
    (with-current-buffer clone (harness-expect "it's" "form" "their"))
    (kill-buffer clone)
    (erase-buffer)
    (insert "It is faster then before.")
    (harness-expect "then")))

(harness-deftest a-clone-that-is-never-shown-takes-nothing-with-it
  (harness-check-slips)
  (kill-buffer (make-indirect-buffer (current-buffer) "clone" t))
  (insert "It has it's own queue.\n\n")
  (harness-expect "it's" "form" "then" "their"))

(harness-deftest an-indirect-buffer-is-checked-though-its-base-is-not
  (harness-visit "notes.txt" harness-slips)
  (let ((base (current-buffer)))
    (harness-show (make-indirect-buffer base "view"))
    (eigenword-mode)
    (harness-expect "form" "then" "their")
    (with-current-buffer base (insert "It has it's own queue.\n\n"))
    (harness-show "view")
    (harness-expect "it's" "form" "then" "their")))

(harness-deftest a-renamed-file-is-read-in-its-new-syntax
  (harness-check "odd ?#% é.txt" "The parcel came form the north.\n\n# It is faster then before.\n"
                 "form" "then")
  (rename-buffer "another name")
  (let ((change-major-mode-with-file-name nil))
    (set-visited-file-name "notes.py"))
  (harness-expect "then"))

(harness-deftest a-reverted-buffer-is-checked-again
  (harness-check-slips)
  (write-region "It has it's own queue.\n" nil buffer-file-name nil 'quiet)
  (revert-buffer t t t)
  (harness-expect "it's"))

(harness-deftest buffers-without-files-share-one-server
  (require 'message)
  (harness-show (generate-new-buffer "draft"))
  (insert "It has it's own queue.\n")
  (eigenword-mode)
  (harness-show (generate-new-buffer "reply"))
  (insert "To: list@example.org\n" mail-header-separator
          "\n> The parcel came form the north.\n\nIt is faster then before.\n")
  (delay-mode-hooks (message-mode))
  (setq buffer-file-name nil)
  (eigenword-mode)
  (harness-expect "then")
  (with-current-buffer "draft" (harness-expect "it's"))
  (should (= 1 (seq-count (lambda (process) (member "lsp" (process-command process))) (process-list)))))

(harness-deftest the-global-mode-checks-prose-once-it-is-shown
  (global-eigenword-mode)
  (unwind-protect
      (progn
        (harness-visit "code.py" "pass\n")
        (should-not eigenword-mode)
        (write-region harness-slips nil "unseen.txt" nil 'quiet)
        (find-file-noselect "unseen.txt")
        (harness-visit "COMMIT_EDITMSG" "Speed up\n\nIt is faster then before.\n\n# The parcel came form the north.\n")
        (harness-expect "then")
        (should-not (buffer-local-value 'eigenword--document (get-buffer "unseen.txt")))
        (harness-show "unseen.txt")
        (harness-expect "form" "then" "their"))
    (global-eigenword-mode -1)))

(harness-deftest a-changed-option-reaches-the-server
  (harness-use-fallible-pack)
  (harness-check "notes.txt" "It is faster then before.\n" "then")
  (unwind-protect
      (progn (customize-set-variable 'eigenword-threshold 0.95)
             (harness-expect))
    (customize-set-variable 'eigenword-threshold nil))
  (harness-expect "then"))

(harness-deftest turning-the-mode-off-leaves-no-trace
  (harness-check-slips)
  (harness-go-to "then")
  (let ((mirror (eigenword--document-mirror eigenword--document)))
    (eigenword-mode -1)
    (harness-wait (not (buffer-live-p mirror))))
  (should-not (overlays-in (point-min) (point-max)))
  (should-not flymake-mode)
  (flymake-mode)
  (eigenword-mode)
  (harness-expect "form" "then" "their")
  (eigenword-mode -1)
  (should flymake-mode)
  (should-not (harness-underlined)))

(harness-deftest flymake-may-be-turned-off-and-on
  (harness-check-slips)
  (flymake-mode -1)
  (should-not (harness-underlined))
  (flymake-mode)
  (harness-expect "form" "then" "their"))

(harness-deftest the-keys-of-other-packages-are-left-alone
  (let* ((keys (mapcar #'kbd '("M-$" "C-;" "C-," "C-.")))
         (bindings (mapcar #'key-binding keys)))
    (harness-check-slips)
    (harness-go-to "then")
    (should (equal (mapcar #'key-binding keys) bindings))))
