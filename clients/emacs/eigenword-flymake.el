;;; eigenword-flymake.el --- Eigenword's findings in Flymake  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A backend of its own, so that Eglot stays free for the server of the
;; buffer's code or markup.

;;; Code:

(require 'flymake)
(require 'eigenword-finding)

(defvar eigenword-mode)
(defvar flymake-proc-allowed-file-name-masks)

(defvar-local eigenword--report-function nil "Flymake's latest callback.")
(defvar-local eigenword--borrowed-modes nil "Minor modes to turn off with ours.")

(pcase-dolist (`(,type . ,category) '((eigenword-error . flymake-error)
                                      (eigenword-warning . flymake-warning)
                                      (eigenword-note . flymake-note)))
  (put type 'flymake-category category)
  (put type 'echo-face 'default)
  (put type 'flymake-overlay-control
       `((face . ,type) (mouse-face . highlight) (keymap . ,eigenword-finding-map))))

(defun eigenword--flymake-diagnostic (finding)
  "Return FINDING in the form that Flymake takes."
  (flymake-make-diagnostic (current-buffer)
                           (eigenword--start-of finding) (eigenword--end-of finding)
                           (pcase (eigenword--severity-of finding)
                             ('error 'eigenword-error)
                             ('warning 'eigenword-warning)
                             (_ 'eigenword-note))
                           (eigenword--reason-for finding)))

(defun eigenword--report-to-flymake ()
  "Hand the buffer's findings to Flymake."
  (when (and flymake-mode eigenword--report-function)
    (eigenword--widened
      ;; Without a region, Flymake adds a second report to the first.
      (funcall eigenword--report-function
               (mapcar #'eigenword--flymake-diagnostic (eigenword--intact-findings))
               :region (cons (point-min) (point-max))))))

(defun eigenword-flymake-backend (report-function &rest _)
  "Give Flymake's REPORT-FUNCTION the findings, now and as they change.
Flymake first calls this when the buffer is displayed, so files that
are only opened in the background are never checked."
  (cond ((not eigenword-mode) (funcall report-function nil))
        ((eigenword--adopt-clone))
        (t (setq eigenword--report-function report-function)
           (eigenword--report-to-flymake)
           (eigenword--want-checking))))

;; Newer Flymakes run no other backend on a file that is not trusted.
;; The server only reads the text, and neither a file nor its folder can
;; choose the program: see `eigenword--find-executable'.
(function-put #'eigenword-flymake-backend 'flymake-always-safe t)

(defun eigenword--join-flymake ()
  "Be among Flymake's backends, and have it ask for findings.
Eglot replaces the backends when it starts and when it stops, and
Flymake forgets its callbacks whenever it is turned on."
  (setq eigenword--report-function nil)
  (add-hook 'flymake-diagnostic-functions #'eigenword-flymake-backend nil t)
  (when flymake-mode
    (flymake-start t)))

(defun eigenword--part-flymake-from (original)
  "Give this clone of ORIGINAL a Flymake state of its own."
  (setq eigenword--report-function nil)
  (when flymake-mode
    (flymake-mode)
    (when (memq original eigenword--buffers)
      (with-current-buffer original (flymake-start)))))

(defconst eigenword--flymake-hooks
  '((eigenword--findings-hook . eigenword--report-to-flymake)
    (eigenword--clone-functions . eigenword--part-flymake-from)
    (flymake-mode-hook . eigenword--join-flymake)
    (eglot-managed-mode-hook . eigenword--join-flymake))
  "The hooks in use while Flymake shows the findings, and their functions.")

(defun eigenword--use-flymake ()
  "Show the buffer's findings through Flymake."
  (pcase-dolist (`(,hook . ,function) eigenword--flymake-hooks)
    (add-hook hook function nil t))
  (unless flymake-mode
    ;; Flymake's legacy backend would run TeX or Make, which nobody asked for.
    (setq-local flymake-proc-allowed-file-name-masks nil)
    ;; `eigenword--join-flymake' starts it.
    (let ((flymake-start-on-flymake-mode nil))
      (flymake-mode))
    (push #'flymake-mode eigenword--borrowed-modes))
  (unless eigenword--report-function
    (eigenword--join-flymake))
  ;; ElDoc is what puts Flymake's text in the echo area.
  (unless eldoc-mode
    (eldoc-mode)
    (push #'eldoc-mode eigenword--borrowed-modes)))

(defun eigenword--leave-flymake ()
  "Take the findings out of Flymake, and leave it as it was found."
  (pcase-dolist (`(,hook . ,function) eigenword--flymake-hooks)
    (remove-hook hook function t))
  (remove-hook 'flymake-diagnostic-functions #'eigenword-flymake-backend t)
  (let ((eigenword--findings nil))
    (eigenword--report-to-flymake))
  (when (memq #'flymake-mode eigenword--borrowed-modes)
    (kill-local-variable 'flymake-proc-allowed-file-name-masks))
  (unless (or (bound-and-true-p eglot--managed-mode) (bound-and-true-p lsp-mode))
    (dolist (mode eigenword--borrowed-modes)
      (funcall mode -1)))
  (setq eigenword--report-function nil
        eigenword--borrowed-modes nil))

(provide 'eigenword-flymake)
;;; eigenword-flymake.el ends here
