;;; eigenword-flycheck.el --- Eigenword's findings in Flycheck  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Flycheck runs one chain of checkers, which belongs to the major mode,
;; and runs it only when it chooses.  So the findings are added when any
;; chain has ended, and replaced whenever the server has new ones.  That
;; never runs a compiler again, nor stops a chain that wants no errors
;; before it goes on.  The checker `eigenword' stands last among
;; Flycheck's, for buffers that have no other and for the user to disable.
;;
;; Nothing here runs unless `flycheck-mode' is on.

;;; Code:

(require 'eigenword-finding)

(defvar flycheck-checkers)
(defvar flycheck-current-errors)
(declare-function flycheck-add-mode "ext:flycheck")
(declare-function flycheck-checker-supports-major-mode-p "ext:flycheck")
(declare-function flycheck-define-generic-checker "ext:flycheck")
(declare-function flycheck-disabled-checker-p "ext:flycheck")
(declare-function flycheck-error-checker "ext:flycheck")
(declare-function flycheck-error-list-refresh "ext:flycheck")
(declare-function flycheck-error-new-at-pos "ext:flycheck")
(declare-function flycheck-overlays-in "ext:flycheck")
(declare-function flycheck-report-current-errors "ext:flycheck")
(declare-function flycheck-running-p "ext:flycheck")
(declare-function flycheck-valid-checker-p "ext:flycheck")

(defun eigenword--register-checker ()
  "Make `eigenword' Flycheck's last checker, and fit for this major mode.
Anywhere else in the list it would keep the later ones from running."
  (unless (flycheck-valid-checker-p 'eigenword)
    (flycheck-define-generic-checker
     'eigenword "Find real words in the wrong place, where `eigenword-mode' is on."
     :start (lambda (_checker callback) (funcall callback 'finished nil))
     :predicate (lambda () (bound-and-true-p eigenword-mode))
     :modes '(text-mode)))
  (unless (flycheck-checker-supports-major-mode-p 'eigenword)
    (flycheck-add-mode 'eigenword major-mode))
  (unless (eq (car (last flycheck-checkers)) 'eigenword)
    (setq flycheck-checkers (append (remq 'eigenword flycheck-checkers) (list 'eigenword)))))

(defun eigenword--flycheck-error (finding)
  "Return FINDING in the form that Flycheck takes."
  (flycheck-error-new-at-pos (eigenword--start-of finding) (eigenword--severity-of finding)
                             (eigenword--reason-for finding)
                             :end-pos (eigenword--end-of finding) :checker 'eigenword
                             :id (plist-get (eigenword--finding-diagnostic finding) :code)))

(defun eigenword--our-error-p (flycheck-error)
  "Return non-nil if FLYCHECK-ERROR stands for a finding."
  (eq (flycheck-error-checker flycheck-error) 'eigenword))

(defun eigenword--flycheck-overlays ()
  "Return Flycheck's overlays for the findings.  The buffer must be widened."
  (seq-filter (lambda (overlay) (eigenword--our-error-p (overlay-get overlay 'flycheck-error)))
              (flycheck-overlays-in (point-min) (point-max))))

(defun eigenword--set-flycheck-errors (errors)
  "Show ERRORS in place of the findings that Flycheck has."
  (eigenword--widened
    (mapc #'delete-overlay (eigenword--flycheck-overlays))
    (setq flycheck-current-errors (seq-remove #'eigenword--our-error-p flycheck-current-errors))
    (flycheck-report-current-errors errors)
    (dolist (overlay (eigenword--flycheck-overlays))
      (overlay-put overlay 'keymap eigenword-finding-map)))
  (flycheck-error-list-refresh)
  (force-mode-line-update))

(defun eigenword--report-to-flycheck (&optional status)
  "Hand the buffer's findings to Flycheck, unless its chain is still running.
STATUS is Flycheck's new one, which is `not-checked' as a chain starts."
  (when (and (bound-and-true-p flycheck-mode) (not (flycheck-running-p)) (not (eq status 'not-checked)))
    (eigenword--set-flycheck-errors
     (unless (flycheck-disabled-checker-p 'eigenword)
       (eigenword--widened (mapcar #'eigenword--flycheck-error (eigenword--intact-findings)))))))

(defun eigenword--check-if-displayed ()
  "Have the buffer checked from the first time that it is displayed."
  (when (and (not (memq (current-buffer) eigenword--buffers)) (get-buffer-window nil t))
    (eigenword--adopt-clone)
    (eigenword--want-checking)))

(defconst eigenword--flycheck-hooks
  '((eigenword--findings-hook . eigenword--report-to-flycheck)
    (flycheck-status-changed-functions . eigenword--report-to-flycheck)
    (flycheck-before-syntax-check-hook . eigenword--register-checker)
    (window-configuration-change-hook . eigenword--check-if-displayed)
    (post-command-hook . eigenword--check-if-displayed))
  "The hooks in use while Flycheck shows the findings, and their functions.")

(defun eigenword--use-flycheck ()
  "Show the buffer's findings through Flycheck, which must be on."
  (pcase-dolist (`(,hook . ,function) eigenword--flycheck-hooks)
    (add-hook hook function nil t))
  (eigenword--register-checker)
  (eigenword--report-to-flycheck)
  (eigenword--check-if-displayed))

(defun eigenword--leave-flycheck ()
  "Take the findings out of Flycheck."
  (pcase-dolist (`(,hook . ,function) eigenword--flycheck-hooks)
    (remove-hook hook function t))
  (when (bound-and-true-p flycheck-mode)
    (eigenword--set-flycheck-errors nil)))

(provide 'eigenword-flycheck)
;;; eigenword-flycheck.el ends here
