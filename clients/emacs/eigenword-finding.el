;;; eigenword-finding.el --- A buffer's findings  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Pins the server's diagnostics to the text, puts them into words, and
;; highlights what decided the one at point.  Flymake or Flycheck draws
;; the underlines.

;;; Code:

(require 'cl-lib)
(require 'eigenword-document)

(cl-defstruct (eigenword--finding (:constructor eigenword--make-finding)
                                  (:copier nil))
  "A diagnostic, pinned to the text so that it outlives edits elsewhere."
  marker text diagnostic
  (environment nil :documentation "Its ends, as offsets from MARKER."))

(defvar-local eigenword--owner nil "The buffer that these variables were set for.")
(defvar-local eigenword--findings nil "This buffer's findings, in order.")
(defvar-local eigenword--environment-overlay nil "The highlight around point.")

(defvar eigenword--findings-hook nil "Run in a buffer whose findings have changed.")
(defvar eigenword--clone-functions nil "Run in a clone that starts afresh, with its original.")

;; eigenword.el binds its keys.
(defvar eigenword-finding-map (make-sparse-keymap)
  "Keymap in force on an underlined word.")

;;;; From diagnostics to findings

(defun eigenword--take-diagnostics (params)
  "Show the diagnostics in PARAMS if they are for the text last sent."
  (eigenword--in-each-buffer
    (when-let* ((document eigenword--document)
                ((equal (plist-get params :uri) (eigenword--document-uri document)))
                ((memql (plist-get params :version)
                        (list nil (eigenword--document-version document)))))
      (setf (eigenword--document-unshown document) (plist-get params :diagnostics))
      (eigenword--show-diagnostics))))

(defun eigenword--show-diagnostics ()
  "Turn waiting diagnostics into findings, if their positions still hold."
  (when-let* (((eigenword--in-step-p))
              (diagnostics (eigenword--document-unshown eigenword--document)))
    (setf (eigenword--document-unshown eigenword--document) nil)
    (eigenword--set-findings
     (eigenword--widened
       (let ((read-range (eigenword--range-reader)))
         (seq-sort-by #'eigenword--start-of #'<
                      (mapcar (lambda (diagnostic) (eigenword--pin diagnostic read-range))
                              diagnostics)))))))

(defun eigenword--data (diagnostic key)
  "Return the server's datum on DIAGNOSTIC under KEY."
  (plist-get (plist-get diagnostic :data) key))

(defun eigenword--pin (diagnostic read-range)
  "Make a finding of DIAGNOSTIC, whose ranges READ-RANGE can read."
  (pcase-let ((`(,start . ,end) (funcall read-range (plist-get diagnostic :range)))
              (`(,from . ,to) (funcall read-range (eigenword--data diagnostic :environment))))
    (eigenword--make-finding :marker (copy-marker start t)
                             :text (buffer-substring-no-properties start end)
                             :environment (cons (- from start) (- to start))
                             :diagnostic diagnostic)))

(defun eigenword--start-of (finding)
  "Return the present start of FINDING."
  (marker-position (eigenword--finding-marker finding)))

(defun eigenword--end-of (finding)
  "Return the present end of FINDING."
  (+ (eigenword--start-of finding) (length (eigenword--finding-text finding))))

(defun eigenword--severity-of (finding)
  "Return FINDING's severity as `error', `warning' or `info'."
  (pcase (plist-get (eigenword--finding-diagnostic finding) :severity)
    (1 'error)
    (2 'warning)
    (_ 'info)))

(defun eigenword--reason-for (finding &optional separator)
  "Return FINDING's message, likelihood, evidence and its words' meanings.
SEPARATOR stands between them, and is a space by default."
  (let* ((diagnostic (eigenword--finding-diagnostic finding))
         ;; A server of version 0.1 sends neither `percent' nor `reason'.
         (percent (or (eigenword--data diagnostic :percent)
                      (format "%d%%" (min 99 (* 100 (eigenword--data diagnostic :likelihood))))))
         (reason (or (eigenword--data diagnostic :reason)
                     (plist-get (seq-first (plist-get diagnostic :relatedInformation)) :message)))
         (meanings (mapconcat (lambda (entry) (format "“%s”: %s" (elt entry 0) (elt entry 1)))
                              (eigenword--data diagnostic :meanings)
                              (or separator "; "))))
    (string-join (remove "" (list (format "%s (%s)" (plist-get diagnostic :message) percent) reason meanings))
                 (or separator " "))))

(defun eigenword--replacements-of (finding)
  "Return the replacements for FINDING, best first."
  (append (eigenword--data (eigenword--finding-diagnostic finding) :replacements) nil))

(defun eigenword--intact-p (finding)
  "Return non-nil if FINDING's text is accessible and has not been edited."
  (let ((start (eigenword--start-of finding)) (end (eigenword--end-of finding)))
    (and (<= (point-min) start end (point-max))
         (equal (buffer-substring-no-properties start end) (eigenword--finding-text finding)))))

(defun eigenword--intact-findings ()
  "Return the findings whose text is accessible and has not been edited."
  (seq-filter #'eigenword--intact-p eigenword--findings))

(defun eigenword--finding-at (position)
  "Return the finding that covers POSITION, or nil."
  (cl-loop for finding in eigenword--findings
           while (<= (eigenword--start-of finding) position)
           when (and (< position (eigenword--end-of finding)) (eigenword--intact-p finding))
           return finding))

(defun eigenword--set-findings (findings)
  "Show FINDINGS in place of the buffer's present ones."
  (dolist (finding eigenword--findings)
    (set-marker (eigenword--finding-marker finding) nil))
  (setq eigenword--findings findings)
  (run-hooks 'eigenword--findings-hook)
  (eigenword--highlight-environment))

(defun eigenword--clear-if-given-up ()
  "Take all findings away if no server is going to renew them."
  (when (eigenword--given-up-p)
    (eigenword--in-each-buffer (eigenword--set-findings nil))))

(defun eigenword--adopt-clone ()
  "If this buffer has the state of one that it was cloned from, start afresh.
Return non-nil if so.  Emacs 28 can clone a buffer and run no hook."
  (when-let* ((original eigenword--owner)
              ((not (eq original (current-buffer)))))
    (setq eigenword--owner (current-buffer)
          eigenword--document nil
          eigenword--findings nil
          eigenword--environment-overlay nil)
    (eigenword--widened (remove-overlays nil nil 'face 'eigenword-environment))
    (run-hook-with-args 'eigenword--clone-functions original)
    t))

;;;; Point

(defun eigenword--underlining-p ()
  "Return non-nil if a mode that can draw the underlines is on."
  (or (bound-and-true-p flymake-mode) (bound-and-true-p flycheck-mode)))

(defun eigenword--highlight-environment ()
  "Highlight the words that decided the finding at point, and no others."
  (when eigenword--environment-overlay
    (delete-overlay eigenword--environment-overlay)
    (setq eigenword--environment-overlay nil))
  (when-let* (((eigenword--underlining-p))
              (finding (eigenword--finding-at (point)))
              (start (eigenword--start-of finding))
              (offsets (eigenword--finding-environment finding))
              (overlay (make-overlay (+ start (car offsets)) (+ start (cdr offsets)))))
    (overlay-put overlay 'face 'eigenword-environment)
    ;; Above `hl-line-mode', below the region and the underline.
    (overlay-put overlay 'priority -10)
    (setq eigenword--environment-overlay overlay)))

(defun eigenword--visit (finding)
  "Move point to FINDING, unfold it, and highlight its environment."
  (goto-char (eigenword--start-of finding))
  (when (invisible-p (point))
    (if (derived-mode-p 'org-mode)
        (funcall (seq-find #'fboundp '(org-fold-show-context org-show-context)) 'isearch)
      (dolist (overlay (overlays-at (point)))
        (when-let* ((open (overlay-get overlay 'isearch-open-invisible)))
          (funcall open overlay)))))
  (eigenword--highlight-environment))

(defun eigenword--nearest-finding ()
  "Return the finding nearest to point.  Of two as near, take the earlier."
  (car (seq-sort-by (lambda (finding)
                      (max 0
                           (- (eigenword--start-of finding) (point))
                           (- (point) (eigenword--end-of finding))))
                    #'< (eigenword--intact-findings))))

(add-hook 'eigenword--diagnostics-functions #'eigenword--take-diagnostics)
(add-hook 'eigenword--synced-hook #'eigenword--show-diagnostics)
(add-hook 'eigenword--death-hook #'eigenword--clear-if-given-up)

(provide 'eigenword-finding)
;;; eigenword-finding.el ends here
