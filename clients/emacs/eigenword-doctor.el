;;; eigenword-doctor.el --- Why eigenword underlines nothing  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; One report on the program, the server and the buffer.

;;; Code:

(require 'eigenword-flymake)
(require 'eigenword-install)

(declare-function flycheck-disabled-checker-p "ext:flycheck")

(defun eigenword--program-advice ()
  "Say where the server's program is, or how to get it."
  (or (eigenword--program)
      (format-message
       "\"%s\" was not found.  It needs Python 3.11 or later.
%s
If it is installed, add its folder (often ~/.local/bin) to `exec-path',
or put its full name in `eigenword-server-command'.  Emacs looked in:
    %s"
       (car eigenword-server-command)
       (if (eigenword--usual-program-p)
           "M-x eigenword-install-server installs a private copy.  To have the
command in a shell too, run \"pipx install .\" in eigenword's source folder."
         "To install it, run \"pipx install .\" in eigenword's source folder.")
       (string-join (remq nil exec-path) "\n    "))))

(defun eigenword--server-advice ()
  "Say how the server is, and what to do about it."
  (if eigenword--ready
      (format "Running as process %d." (process-id eigenword--process))
    (format "%s\nOnce that is mended, use M-x eigenword-restart." eigenword--trouble)))

(defun eigenword--buffer-advice ()
  "Say whether the current buffer is being checked, and if not, why."
  (cond ((not (bound-and-true-p eigenword-mode)) "Not checked.  Turn on M-x eigenword-mode.")
        ((not (eigenword--underlining-p)) "Findings are hidden.  Turn on M-x flymake-mode.")
        ((and (bound-and-true-p flycheck-mode) (flycheck-disabled-checker-p 'eigenword))
         "Findings are hidden.  Take eigenword out of flycheck-disabled-checkers.")
        ((not (or (bound-and-true-p flycheck-mode)
                  (memq #'eigenword-flymake-backend flymake-diagnostic-functions)))
         "Another package has replaced Flymake's backends.
Turn M-x eigenword-mode off and on.")
        ((not eigenword--document) "Not checked yet.")
        (t (format "Checked%s.  Findings: %d, shown by %s."
                   (if (eigenword--own-language) (concat " in the language " (eigenword--own-language)) "")
                   (length eigenword--findings)
                   (if (bound-and-true-p flycheck-mode) "Flycheck" "Flymake")))))

;;;###autoload (autoload 'eigenword-doctor "eigenword" "Say what is missing and how to get it." t)
(defun eigenword-doctor ()
  "Try the server, and say what is missing and how to get it."
  (interactive)
  (eigenword--await-server)
  (let ((sections
         `(("Program" . ,(eigenword--program-advice))
           ("Server" . ,(eigenword--server-advice))
           (,(format "Buffer %s" (buffer-name)) . ,(eigenword--buffer-advice))
           ("The server's last message" . ,eigenword--last-message)
           ("The end of the server's log"
            . ,(when-let* ((log (get-buffer eigenword--log-name)))
                 (with-current-buffer log
                   (string-trim (buffer-substring (max 1 (- (point-max) 4000)) (point-max)))))))))
    (with-help-window "*eigenword doctor*"
      (with-current-buffer standard-output
        (when (eigenword--installable-p)
          (insert-text-button "Install the server" 'follow-link t
                              'action (lambda (_) (call-interactively #'eigenword-install-server)))
          (insert "\n\n"))
        (pcase-dolist (`(,heading . ,text) sections)
          (when (> (length text) 0)
            (insert (propertize heading 'face 'bold) "\n"
                    (replace-regexp-in-string "^" "  " text) "\n\n")))))))

(provide 'eigenword-doctor)
;;; eigenword-doctor.el ends here
