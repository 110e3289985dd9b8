;;; server-tests.el --- A server that is missing, dead or stuck  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)

(defmacro server-with-command (command &rest body)
  "Run BODY with a fresh start of the server's COMMAND."
  (declare (indent 1))
  `(let ((eigenword-server-command ,command))
     (eigenword--stop)
     (unwind-protect (progn ,@body)
       (eigenword--stop))))

(defun server-diagnosis ()
  "Return the text of `eigenword-doctor'."
  (save-window-excursion (eigenword-doctor))
  (with-current-buffer "*eigenword doctor*" (buffer-string)))

(harness-deftest a-missing-server-is-named-once-and-found-when-it-comes
  (let ((program (expand-file-name "absent-eigenword")))
    (server-with-command (list program "lsp")
      (ert-with-message-capture messages
        (harness-visit "notes.txt" harness-slips)
        (eigenword-mode)
        (harness-wait eigenword--trouble)
        (harness-visit "more.txt" harness-slips)
        (eigenword-mode)
        (should-error (eigenword-correct) :type 'user-error)
        (should (= 2 (length (split-string messages "absent-eigenword")))))
      (should (string-search "pipx install" (server-diagnosis)))
      (make-symbolic-link (executable-find "eigenword") program)
      (should (string-search "Running" (server-diagnosis)))
      (harness-expect "form" "then" "their"))))

(harness-deftest a-killed-server-is-replaced
  (server-with-command eigenword-server-command
    (harness-check-slips)
    (signal-process eigenword--process 'SIGKILL)
    (insert "It has it's own queue.\n\n")
    (harness-expect "it's" "form" "then" "their")))

(harness-deftest a-server-that-keeps-dying-is-left-stopped-until-asked
  (let ((starts (expand-file-name "starts"))
        (working eigenword-server-command))
    (server-with-command (list "sh" "-c" "echo >> \"$0\"; echo No module named numpy >&2; exit 1" starts)
      (harness-visit "notes.txt" harness-slips)
      (eigenword-mode)
      (harness-wait eigenword--trouble)
      (should (string-search "No module named numpy" (server-diagnosis)))
      (should-error (eigenword-buffer) :type 'user-error)
      (should (= 4 (file-attribute-size (file-attributes starts))))
      (setq eigenword-server-command working)
      (eigenword-restart)
      (harness-expect "form" "then" "their"))))

(harness-deftest a-stuck-server-does-not-hold-emacs-up
  ;; Behind a shell, so that Emacs sees only a pipe that nobody reads.
  (server-with-command (list "sh" "-c" "sh -c 'echo $$ > \"$0\"; exec eigenword lsp' \"$0\"; exit"
                             (expand-file-name "pid"))
    (harness-check "notes.md" "It is faster then before.\n" "then")
    (let ((pid (with-temp-buffer (insert-file-contents "pid") (read (current-buffer)))))
      (signal-process pid 'SIGSTOP)
      (unwind-protect
          (with-timeout (60 (ert-fail "Emacs waited for the server"))
            (insert "```\n" (make-string 200000 ?é) "\n```\n\n")
            (eigenword--sync)
            (insert "It has it's own queue.\n\n")
            (eigenword--sync))
        (signal-process pid 'SIGCONT)))
    (harness-expect "it's" "then")
    (should-not eigenword--deaths)))

(harness-deftest a-suspended-server-catches-up
  (harness-check-slips)
  (let ((process eigenword--process))
    (signal-process process 'SIGSTOP)
    (unwind-protect
        (progn (harness-wait (eq (process-status process) 'stop))
               (insert "It has it's own queue.\n\n")
               (eigenword--sync-all))
      (signal-process process 'SIGCONT))
    (harness-expect "it's" "form" "then" "their")
    (should (eq process eigenword--process))))

(harness-deftest messages-that-arrive-together-keep-their-order
  (harness-check-slips)
  (ert-with-message-capture messages
    (funcall (process-filter eigenword--process) eigenword--process
             (mapconcat (lambda (text)
                          (let ((body (json-serialize `( :jsonrpc "2.0" :method "window/showMessage"
                                                         :params (:type 3 :message ,text)))))
                            (format "Content-Length: %d\r\n\r\n%s" (length body) body)))
                        '("first" "100%s second") ""))
    (harness-wait (string-search "Eigenword: first\nEigenword: 100%s second" messages))))

(harness-deftest a-wrong-setting-is-named
  (write-region "treshold = 0.9\n" nil "eigenword.toml" nil 'quiet)
  (ert-with-message-capture messages
    (harness-visit "notes.txt" harness-slips)
    (eigenword-mode)
    (harness-wait (string-search "treshold" messages)))
  (should (string-search "treshold" (server-diagnosis))))

(harness-deftest a-wrong-option-is-named-and-checking-goes-on
  (let ((eigenword-threshold 'high))
    (harness-check-slips)
    (harness-wait (string-search "threshold" (or eigenword--last-message "")))))

(harness-deftest the-doctor-shows-what-the-server-logged
  (harness-check-slips)
  (let ((body (json-serialize '(:jsonrpc "2.0" :method "window/logMessage" :params (:type 1 :message "A traceback")))))
    (funcall (process-filter eigenword--process) eigenword--process
             (format "Content-Length: %d\r\n\r\n%s" (length body) body)))
  (harness-wait (string-search "A traceback" (server-diagnosis))))

(harness-deftest a-flymake-that-guards-untrusted-files-runs-the-backend
  ;; The check that Flymake has on Emacs's master branch.
  (let ((guard (lambda (run backend &rest arguments)
                 (if (or (and (fboundp 'trusted-content-p) (trusted-content-p))
                         (function-get backend 'flymake-always-safe))
                     (apply run backend arguments)
                   (flymake--disable-backend backend "Untrusted content")))))
    (advice-add 'flymake--run-backend :around guard)
    (unwind-protect
        (progn (harness-visit "notes.txt" harness-slips)
               (add-hook 'flymake-diagnostic-functions #'ignore nil t)
               (eigenword-mode)
               (harness-expect "form" "then" "their")
               (should (memq #'ignore (flymake-disabled-backends))))
      (advice-remove 'flymake--run-backend guard))))

(harness-deftest neither-a-file-nor-its-folder-chooses-the-program
  (make-directory "tools")
  (dolist (name '("eigenword" "tools/eigenword"))
    (write-region "#!/bin/sh\n" nil name nil 'quiet)
    (set-file-modes name #o755))
  (let ((usual (eigenword--program))
        (exec-path (append '(nil "." "tools") exec-path))
        (enable-local-variables :safe))
    (harness-visit "notes.txt" "-*- eigenword-server-command: (\"sh\"); eigenword-install-directory: \".\" -*-\n")
    (should (equal (eigenword--program) usual))
    (should-not (local-variable-p 'eigenword-install-directory))
    (let ((eigenword-server-command '("tools/eigenword" "lsp")))
      (should-not (eigenword--program)))))

(harness-deftest the-server-is-installed-from-a-place-and-never-by-a-bare-name
  (pcase-dolist (`(,source ,requirement)
                 `(("." ,(directory-file-name default-directory))
                   ("https://example.org/eigenword" "git+https://example.org/eigenword")
                   ("git@example.org:team/eigenword.git" "git+ssh://git@example.org/team/eigenword.git")
                   ("https://example.org/eigenword-1-py3-none-any.whl" "https://example.org/eigenword-1-py3-none-any.whl")))
    (should (equal (eigenword--requirement source) requirement)))
  (dolist (source '("eigenword" "" "--help"))
    (should-error (eigenword-install-server source) :type 'user-error)))
