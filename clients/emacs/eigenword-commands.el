;;; eigenword-commands.el --- Moving among findings, mending and ignoring them  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The commands that a writer uses.  Each turns `eigenword-mode' on.

;;; Code:

(require 'eigenword-choose)
(require 'eigenword-install)

(declare-function eigenword-mode "eigenword")

(defvar eigenword--last-ignored nil "The server's answer to the last command that ignored.")

(defun eigenword--await-document ()
  "Turn the mode on if need be, and wait until the server has the buffer."
  ;; Installing the package leaves this file loaded, and the main one not.
  (unless (bound-and-true-p eigenword-mode)
    (eigenword-mode))
  (eigenword--adopt-clone)
  (cl-pushnew (current-buffer) eigenword--buffers)
  (eigenword--require-server)
  (eigenword--sync))

(defun eigenword--await-findings ()
  "Wait until the whole buffer is checked, and return the safe fixes.
They are a vector of the protocol's edits, or nil."
  (eigenword--await-document)
  ;; A long text is published in parts, but "fix all" waits for the last.
  (when-let* ((action (car (append (eigenword--code-actions (point) (point) "source.fixAll.eigenword") nil))))
    ;; The changes are keyed by the document's URI.
    (cadr (plist-get (plist-get action :edit) :changes))))

;;;; Moving

;;;###autoload (autoload 'eigenword-next "eigenword" "Go to the next finding." t)
(defun eigenword-next (&optional count)
  "Go to the next finding, or the one COUNT further on, and give its reason.
After the last comes the first."
  (interactive "p")
  (eigenword--await-findings)
  (let* ((count (or count 1))
         (findings (or (eigenword--intact-findings) (user-error "Eigenword: No findings")))
         (here (if-let* ((finding (eigenword--finding-at (point)))) (eigenword--start-of finding) (point)))
         (before (seq-count (lambda (finding) (< (eigenword--start-of finding) here)) findings))
         (between (and (> count 0) (not (eigenword--finding-at (point)))))
         (finding (nth (mod (+ before count (if between -1 0)) (length findings)) findings)))
    (eigenword--visit finding)
    (message "%s" (eigenword--reason-for finding))))

;;;###autoload (autoload 'eigenword-previous "eigenword" "Go to the previous finding." t)
(defun eigenword-previous (&optional count)
  "Go to the previous finding, or the one COUNT further back.
Before the first comes the last."
  (interactive "p")
  (eigenword-next (- (or count 1))))

;;;; Mending

(defun eigenword--apply-edits (edits)
  "Make EDITS, each (START END . TEXT), as one step of undo."
  (barf-if-buffer-read-only)
  (undo-boundary)
  (save-excursion
    (atomic-change-group
      (pcase-dolist (`(,start ,end . ,text) (seq-sort-by #'car #'> edits))
        ;; Inserting first keeps a point that is after the word after it.
        (goto-char start)
        (insert-and-inherit text)
        (delete-region (point) (+ (point) (- end start))))))
  (undo-boundary)
  (run-hooks 'eigenword--findings-hook)
  (eigenword--sync))

(defun eigenword--replace (finding replacement)
  "Put REPLACEMENT in the place of FINDING."
  (unless (eigenword--intact-p finding)
    (user-error "Eigenword: The text has changed"))
  (eigenword--apply-edits `((,(eigenword--start-of finding) ,(eigenword--end-of finding) . ,replacement))))

(defun eigenword--settle (finding chooser)
  "Let CHOOSER decide about FINDING, then act on its choice and return it.
CHOOSER is called with a copy of FINDING that stays valid whatever the
server publishes meanwhile.  It returns a replacement, a command for
the server, or a symbol to do nothing."
  (let ((held (copy-sequence finding)))
    (setf (eigenword--finding-marker held) (copy-marker (eigenword--start-of finding) t))
    (unwind-protect
        (let ((choice (funcall chooser held)))
          (cond ((stringp choice) (eigenword--replace held choice))
                ((consp choice) (eigenword--ignore choice)))
          choice)
      (set-marker (eigenword--finding-marker held) nil))))

;;;###autoload (autoload 'eigenword-correct "eigenword" "Correct the finding nearest to point." t)
(defun eigenword-correct ()
  "Correct the finding nearest to point, and leave point where it is.
Choose a replacement, type one of your own, or choose a way to make the
finding go away, which \\[eigenword-unignore] takes back."
  (interactive)
  (eigenword--await-findings)
  (eigenword--settle (or (eigenword--nearest-finding) (user-error "Eigenword: No findings"))
                     #'eigenword--choose-in-minibuffer))

(defun eigenword-correct-at-mouse (event)
  "Offer a menu of corrections for the finding under the mouse EVENT."
  (interactive "e")
  (with-current-buffer (window-buffer (posn-window (event-start event)))
    (when-let* ((finding (eigenword--finding-at (posn-point (event-start event)))))
      (eigenword--settle finding (apply-partially #'eigenword--choose-in-menu event)))))

;;;###autoload (autoload 'eigenword-buffer "eigenword" "Walk through the findings." t)
(defun eigenword-buffer ()
  "Walk through the findings in the buffer, or in the active region.
At each, accept the best replacement, choose another, skip it, ignore
it for good, or quit.  Quitting leaves point at the finding and the
mark where you started."
  (interactive)
  (let ((origin (point-marker))
        (from (copy-marker (if (use-region-p) (region-beginning) (point-min)) t))
        (to (copy-marker (if (use-region-p) (region-end) (point-max))))
        (seen 0) (corrected 0) (ignored 0) choice finding)
    (deactivate-mark)
    (while (and (not (eq choice 'quit))
                ;; One correction can settle or raise its neighbours.
                (progn (eigenword--await-findings)
                       (setq finding (seq-find (lambda (next) (<= from (eigenword--start-of next) (1- to)))
                                               (eigenword--intact-findings)))))
      (set-marker from (eigenword--end-of finding))
      (let ((note (and (consp choice) (plist-get eigenword--last-ignored :message))))
        (setq choice (eigenword--settle finding (apply-partially #'eigenword--choose-by-key note))))
      (cl-incf seen)
      (cond ((stringp choice) (cl-incf corrected))
            ((consp choice) (cl-incf ignored))))
    (if (eq choice 'quit) (push-mark origin t) (goto-char origin))
    (if (zerop seen)
        (message "Eigenword: No findings")
      (message "Eigenword: Corrected %d of %d%s" corrected seen
               (if (zerop ignored) ""
                 (format ", and ignored %d.  %s" ignored (eigenword--describe-last-ignored)))))))

;;;###autoload (autoload 'eigenword-fix-all "eigenword" "Apply every fix that is safe." t)
(defun eigenword-fix-all ()
  "Apply the fixes that are safe unattended, as one step of undo.
They are those of \"eigenword check --fix\", within the narrowing and
the active region."
  (interactive "*")
  (let* ((from (copy-marker (if (use-region-p) (region-beginning) (point-min))))
         (to (copy-marker (if (use-region-p) (region-end) (point-max))))
         (tick (buffer-chars-modified-tick))
         (fixes (eigenword--await-findings))
         (edits (eigenword--widened
                  (cl-loop with read-range = (eigenword--range-reader)
                           for fix across (vconcat fixes)
                           for (start . end) = (funcall read-range (plist-get fix :range))
                           when (<= from start end to)
                           collect `(,start ,end . ,(plist-get fix :newText))))))
    (unless (eql tick (buffer-chars-modified-tick))
      (user-error "Eigenword: The text has changed"))
    (let ((left (- (seq-count (lambda (finding) (<= from (eigenword--start-of finding) (1- to)))
                              (eigenword--intact-findings))
                   (length edits))))
      (when edits
        (eigenword--apply-edits edits))
      (message "Eigenword: %s"
               (cond ((> left 0)
                      (format "Fixed %d, and left %d that %s not safe to fix unasked: see %s"
                              (length edits) left (if (= left 1) "is" "are")
                              (substitute-command-keys "\\[eigenword-buffer]")))
                     (edits (format "Fixed %d" (length edits)))
                     (t "No findings"))))))

;;;; Ignoring

(defun eigenword--describe-last-ignored ()
  "Say what was last ignored, where that is stored, and how to take it back."
  (concat (plist-get eigenword--last-ignored :message)
          (when (plist-get eigenword--last-ignored :ignore)
            (substitute-command-keys "  \\[eigenword-unignore] takes it back"))))

(defun eigenword--ignore (command)
  "Run the server's COMMAND to ignore a finding, and say what it stored."
  (setq eigenword--last-ignored
        (eigenword--execute (plist-get command :command)
                            `(:quiet t ,@(seq-first (plist-get command :arguments)))))
  (when eigenword--last-ignored
    (message "Eigenword: %s" (eigenword--describe-last-ignored))))

(defun eigenword--describe-ignore (entry)
  "Say in one line what the ignore ENTRY hides, and where it is stored."
  (format "%s (%s)" (plist-get entry :title)
          (if-let* ((file (plist-get entry :file))) (abbreviate-file-name file) "until restart")))

;;;###autoload (autoload 'eigenword-unignore "eigenword" "Take back something that was ignored." t)
(defun eigenword-unignore ()
  "Take back one of the things that are ignored for this buffer.
The default is the one that you ignored last."
  (interactive)
  (eigenword--await-document)
  (let* ((choices (mapcar (lambda (entry) (cons (eigenword--describe-ignore entry) entry))
                          (eigenword--execute "eigenword.listIgnores" (eigenword--identifier))))
         (latest (when-let* ((entry (plist-get eigenword--last-ignored :ignore)))
                   (assoc (eigenword--describe-ignore entry) choices)))
         (entry (eigenword--pick "Stop ignoring"
                                 (cond (latest (cons latest (remq latest choices)))
                                       (choices)
                                       (t (user-error "Eigenword: Nothing is ignored here"))))))
    (message "Eigenword: %s"
             (plist-get (eigenword--execute "eigenword.removeIgnore" (list :ignore entry :quiet t)) :message))))

;;;; The language

;;;###autoload (autoload 'eigenword-set-language "eigenword" "Set the language of this buffer." t)
(defun eigenword-set-language (language)
  "Check this buffer in LANGUAGE, a code such as \"da\" or \"en-GB\".
If it is empty or nil, follow the other buffers again.  To keep the
choice, make `eigenword-language' a file or directory variable."
  (interactive
   (progn (eigenword--await-document)
          (list (completing-read "Language of this buffer (empty for the usual one): "
                                 (append (eigenword--execute "eigenword.listLanguages" (eigenword--identifier))
                                         nil)))))
  (eigenword--await-document)
  (let ((language (and (> (length language) 0) language)))
    ;; The server refuses a language that it lacks before anything is changed.
    (eigenword--execute "eigenword.setDocumentLanguage" `(,@(eigenword--identifier) :language ,language))
    (setf (eigenword--document-language eigenword--document) language)
    (if language (setq-local eigenword-language language) (kill-local-variable 'eigenword-language))))

(provide 'eigenword-commands)
;;; eigenword-commands.el ends here
