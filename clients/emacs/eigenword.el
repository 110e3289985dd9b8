;;; eigenword.el --- Find the mistakes that a spell checker cannot see  -*- lexical-binding: t; -*-

;; Author: The eigenword maintainers
;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: text, wp, convenience
;; URL: https://example.org/eigenword
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Eigenword underlines real words in the wrong place: "form" for
;; "from", "it's" for "its", a verb that does not agree.  With point on
;; an underline, the words that decided it are highlighted and the echo
;; area gives the reason.
;;
;;   (global-eigenword-mode)
;;
;; `eigenword-correct' mends the nearest finding, as does a right click.
;; `eigenword-buffer' walks through them all, `eigenword-fix-all' applies
;; the safe fixes, and `eigenword-unignore' takes back what you ignored.
;; `eigenword-doctor' says what is wrong when nothing is underlined.
;;
;; Every decision is made by the program "eigenword", which works
;; offline; `eigenword-install-server' installs it.  One process serves
;; all buffers.  Flycheck shows the findings where it is on, and Flymake
;; elsewhere, so Eglot stays free for the buffer's code or markup.

;;; Code:

;; This file may have been loaded, or installed, by its name alone.
(eval-and-compile
  (unless (locate-library "eigenword-commands")
    (let ((folder (file-name-directory (or (macroexp-file-name) ""))))
      (unless (locate-library "eigenword-commands" nil (list folder))
        (error "Eigenword has several files: give `package-install-file' the folder clients/emacs"))
      (push folder load-path))))

(require 'eigenword-commands)
(require 'eigenword-doctor)
(require 'eigenword-flycheck)
(require 'eigenword-flymake)

;;;; Keys and the menu

(define-key eigenword-finding-map (kbd "M-n") #'eigenword-next)
(define-key eigenword-finding-map (kbd "M-p") #'eigenword-previous)
(define-key eigenword-finding-map [down-mouse-3] #'eigenword-correct-at-mouse)
(define-key eigenword-finding-map [mouse-3] #'ignore)

(defvar eigenword-mode-map (make-sparse-keymap)
  "Keymap for `eigenword-mode'.  It binds no keys until you do.")

(easy-menu-define eigenword-menu eigenword-mode-map
  "Menu for `eigenword-mode'."
  '("Eigenword"
    ["Correct Nearest Finding" eigenword-correct]
    ["Walk Through Findings" eigenword-buffer]
    ["Fix All That Is Safe" eigenword-fix-all]
    ["Next Finding" eigenword-next]
    ["Previous Finding" eigenword-previous]
    ["List Findings" (call-interactively (if (bound-and-true-p flycheck-mode)
                                             'flycheck-list-errors
                                           #'flymake-show-buffer-diagnostics))]
    "--"
    ["Stop Ignoring..." eigenword-unignore]
    ["Language of This Buffer..." eigenword-set-language]
    "--"
    ["Restart Server" eigenword-restart]
    ["Doctor" eigenword-doctor]
    ["Customize" (customize-group 'eigenword)]))

;;;; The modes

(defconst eigenword--hooks
  '((after-change-functions . eigenword--after-change)
    (after-set-visited-file-name-hook . eigenword--schedule)
    (git-commit-mode-hook . eigenword--schedule)
    (post-command-hook . eigenword--after-command)
    (flycheck-mode-hook . eigenword--choose-display)
    (clone-buffer-hook . eigenword--adopt-clone)
    (clone-indirect-buffer-hook . eigenword--adopt-clone)
    (change-major-mode-hook . eigenword--turn-off)
    (kill-buffer-hook . eigenword--turn-off))
  "The hooks that `eigenword-mode' uses, and its function on each.")

(defun eigenword--turn-off ()
  "Turn `eigenword-mode' off."
  (eigenword-mode -1))

(defun eigenword--after-command ()
  "Follow point, and notice edits that ran no hook."
  (eigenword--adopt-clone)
  (eigenword--highlight-environment)
  (eigenword--notice-silent-change))

(defun eigenword--choose-display ()
  "Show the findings through Flycheck if it is on, and else through Flymake."
  (eigenword--adopt-clone)
  (cond ((bound-and-true-p flycheck-mode)
         (eigenword--leave-flymake)
         (eigenword--use-flycheck))
        (t (eigenword--leave-flycheck)
           (eigenword--use-flymake))))

(defun eigenword--set-up ()
  "Start checking the current buffer."
  (eigenword--adopt-clone)
  (setq eigenword--owner (current-buffer))
  (pcase-dolist (`(,hook . ,function) eigenword--hooks)
    (add-hook hook function nil t))
  (eigenword--choose-display))

(defun eigenword--tear-down ()
  "Stop checking the current buffer, and leave it as it was found."
  (pcase-dolist (`(,hook . ,function) eigenword--hooks)
    (remove-hook hook function t))
  (eigenword--adopt-clone)
  (eigenword--leave-flymake)
  (eigenword--leave-flycheck)
  (eigenword--set-findings nil)
  (eigenword--close)
  (setq eigenword--owner nil
        eigenword--buffers (remq (current-buffer) eigenword--buffers))
  ;; Stay a while, for the next mail or commit message.
  (when (and eigenword--connection (not eigenword--buffers))
    (eigenword--later 600 #'eigenword--stop-if-unused)))

;;;###autoload
(define-minor-mode eigenword-mode
  "Underline real words that are in the wrong place, as you type.
Where Flycheck is on, it draws the underlines.  Elsewhere this turns on
Flymake for that, and ElDoc to show the reason for the one at point.
Mend them with \\[eigenword-correct], \\[eigenword-buffer],
\\[eigenword-fix-all] or a right click.

On an underlined word these keys work:
\\{eigenword-finding-map}"
  :lighter (eigenword--trouble (:propertize " Eigen!" face warning) " Eigen")
  (if eigenword-mode (eigenword--set-up) (eigenword--tear-down)))

(defconst eigenword--prose-files
  (rx (or (seq "." (or "md" "mdx" "qmd" "adoc" "typ" "txi" "ipynb" "dita" "ditamap" "docbook" "vue" "svelte"))
          "/COMMIT_EDITMSG")
      string-end)
  "Matches the files with prose for which Emacs comes with no text mode.")

(defun eigenword--turn-on-if-prose ()
  "Turn `eigenword-mode' on if `global-eigenword-mode' should."
  (when (and (not (string-prefix-p " " (buffer-name)))
             (or (seq-some #'derived-mode-p eigenword-global-modes)
                 (and (or (eq major-mode 'fundamental-mode) (derived-mode-p 'prog-mode))
                      (memq 'text-mode eigenword-global-modes)
                      buffer-file-name
                      (string-match-p eigenword--prose-files buffer-file-name))))
    (eigenword-mode)))

;;;###autoload
(define-globalized-minor-mode global-eigenword-mode
  eigenword-mode eigenword--turn-on-if-prose
  :group 'eigenword)

(provide 'eigenword)
;;; eigenword.el ends here
