;;; harness.el --- Driving eigenword.el as a user would  -*- lexical-binding: t; no-byte-compile: t; -*-

;; test_emacs.py runs these files with a throw-away home, and with the
;; checkout's "eigenword" first on PATH.

(require 'eigenword)
(require 'ert)
(require 'ert-x)

(setq make-backup-files nil
      create-lockfiles nil)

(defconst harness-slips
  "😀 The parcel came form the north.\n\nIt is faster then before.\n\nI think their are two ways.\n")

(defvar harness-patience 90)

(defmacro harness-wait (form)
  "Let timers and processes run until FORM is non-nil, or fail."
  `(let ((deadline (+ (float-time) harness-patience)))
     (while (and (not ,form) (< (float-time) deadline))
       (accept-process-output nil 0.05))
     (should ,form)))

(defun harness-underlined (&optional property)
  "Return the words under the overlays that have PROPERTY, or else Flymake's, in order."
  (save-restriction
    (widen)
    (mapcar (lambda (overlay) (buffer-substring-no-properties (overlay-start overlay) (overlay-end overlay)))
            (harness-overlays (or property 'flymake-diagnostic)))))

(defun harness-overlays (property)
  "Return the overlays that have PROPERTY, in order."
  (seq-sort-by #'overlay-start #'<
               (seq-filter (lambda (overlay) (overlay-get overlay property))
                           (overlays-in (point-min) (point-max)))))

(defun harness-expect (&rest words)
  "Wait until just WORDS are underlined."
  (harness-wait (equal (harness-underlined) words)))

(defun harness-show (buffer)
  "Display BUFFER and run the hooks that redisplay and the command loop would."
  (switch-to-buffer buffer)
  (run-hooks 'window-configuration-change-hook 'post-command-hook))

(defun harness-visit (name text)
  "Write TEXT to the file NAME, and show it."
  (let ((coding-system-for-write 'utf-8-unix))
    (write-region text nil name nil 'quiet))
  (harness-show (find-file-noselect name)))

(defun harness-check (name text &rest words)
  "Check a file NAME that holds TEXT, and wait until WORDS are underlined."
  (harness-visit name text)
  (eigenword-mode)
  (apply #'harness-expect words))

(defun harness-check-slips ()
  "Check a file that holds `harness-slips'."
  (harness-check "notes.txt" harness-slips "form" "then" "their"))

(defun harness-use-fallible-pack ()
  "Have the project use the pack that frozen.py describes."
  (copy-file "~/fallible.toml" "eigenword.toml" t))

(defun harness-go-to (text)
  "Move point to the start of TEXT, as a command would."
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0))
  (run-hooks 'post-command-hook))

(defun harness-command (&rest arguments)
  "Return what \"eigenword check\" prints for ARGUMENTS and the buffer's file."
  (with-output-to-string
    (apply #'call-process "eigenword" nil (list standard-output nil) nil "check" `(,@arguments ,buffer-file-name))))

(defun harness-command-findings ()
  "Return the findings that \"eigenword check\" has for the buffer's file."
  (plist-get (json-parse-string (harness-command "--format" "json")
                                :object-type 'plist :array-type 'list :false-object nil)
             :findings))

(defun harness-keys (keys)
  "Type KEYS, written as for `kbd', through the command loop."
  (execute-kbd-macro (kbd keys)))

(defmacro harness-recording (method variable &rest body)
  "Run BODY, and push on VARIABLE the parameters of each METHOD that is sent."
  (declare (indent 2))
  `(let* ((,variable nil)
          (spy (lambda (_connection method params)
                 (when (eq method ,method) (push params ,variable)))))
     (advice-add 'jsonrpc-notify :before spy)
     (unwind-protect (progn ,@body)
       (advice-remove 'jsonrpc-notify spy))))

(defmacro harness-deftest (name &rest body)
  "Define the test NAME, which runs BODY in a project of its own."
  (declare (indent 1))
  `(ert-deftest ,name ()
     (let ((before (buffer-list))
           (this-command nil)
           (folder (file-name-as-directory (make-temp-file "project" t))))
       (unwind-protect
           (progn
             (switch-to-buffer (generate-new-buffer "start"))
             (setq default-directory folder)
             (write-region "" nil "eigenword.toml" nil 'quiet)
             ,@body)
         (dolist (buffer (seq-difference (buffer-list) before))
           (when (and (buffer-live-p buffer) (not (string-match-p "\\` ?\\*" (buffer-name buffer))))
             (with-current-buffer buffer
               (set-buffer-modified-p nil)
               (kill-buffer))))
         (delete-directory folder t)))))

(provide 'harness)
