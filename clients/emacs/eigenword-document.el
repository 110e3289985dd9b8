;;; eigenword-document.el --- Keeping the server's text in step  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Edits are found by comparing the buffer with a mirror of what was
;; sent.  Change hooks only set the timer: they miss edits made through
;; another indirect buffer or under `inhibit-modification-hooks'.

;;; Code:

(require 'cl-lib)
(require 'url-util)
(require 'eigenword-server)

(cl-defstruct (eigenword--document (:constructor eigenword--make-document)
                                   (:copier nil))
  "A buffer as the server knows it."
  uri language-id version
  (language nil :documentation "The buffer's own language, as last sent.")
  (mirror nil :documentation "Hidden buffer with the text of VERSION.")
  (tick nil :documentation "The buffer's change count when it matched MIRROR.")
  (unshown nil :documentation "A vector of diagnostics that await display."))

(defvar eigenword--buffers nil "The buffers that want checking.")
(defvar eigenword--counter 0 "The source of versions and of unique URIs.")
(defvar eigenword--synced-hook nil "Run in a buffer that the server has just been sent.")

(defvar-local eigenword--document nil "This buffer as the server knows it.")
(defvar-local eigenword--keystroke nil "The end of the last edit, if it was one key.")

(defmacro eigenword--in-each-buffer (&rest body)
  "Run BODY in each buffer that wants checking."
  (declare (indent 0) (debug t))
  (let ((buffer (make-symbol "buffer")))
    `(dolist (,buffer eigenword--buffers)
       (when (buffer-live-p ,buffer)
         (with-current-buffer ,buffer ,@body)))))

(defmacro eigenword--widened (&rest body)
  "Run BODY on the whole buffer, and keep point and the narrowing."
  (declare (indent 0) (debug t))
  `(save-excursion (save-restriction (widen) ,@body)))

;;;; Names

(defconst eigenword--language-ids
  '((message-mode . "message") (mail-mode . "mail") (log-edit-mode . "git-commit")
    (org-mode . "org") (markdown-mode . "markdown") (rst-mode . "rst")
    (latex-mode . "latex") (LaTeX-mode . "latex") (html-mode . "html")
    (emacs-lisp-mode . "emacs-lisp"))
  "Language ids for the modes whose children have other names.")

(defconst eigenword--telling-suffixes
  "\\.\\(vue\\|svelte\\|ipynb\\|dita\\(map\\)?\\|dbk\\|docbook\\|x?html\\)\\'"
  "Matches file names that say more than the modes that edit such files.")

(defun eigenword--language-id ()
  "Return the name of the buffer's syntax, or \"\" to go by its file's name."
  (cond ((bound-and-true-p git-commit-mode) "git-commit")
        ((memq major-mode '(text-mode fundamental-mode)) "")
        ((string-match-p eigenword--telling-suffixes (or (buffer-file-name (buffer-base-buffer)) "")) "")
        ((cdr (seq-find (lambda (entry) (derived-mode-p (car entry))) eigenword--language-ids)))
        (t (downcase (replace-regexp-in-string "\\(-ts\\)?-mode\\'" "" (symbol-name major-mode))))))

(defun eigenword--base-uri ()
  "Return a URI for the buffer, which other buffers may share."
  (let ((file (buffer-file-name (buffer-base-buffer))))
    (cl-flet ((quote-path (path)
                (mapconcat #'url-hexify-string (split-string path "/") "/")))
      (cond ((not file) "untitled:buffer")
            ((file-remote-p file)
             (concat "untitled:" (quote-path (file-name-nondirectory file))))
            (t (concat "file:///" (quote-path (string-remove-prefix "/" file))))))))

(defun eigenword--unique-uri ()
  "Return a URI for the buffer that no open document has."
  (let ((uri (eigenword--base-uri)) taken)
    (eigenword--in-each-buffer
      (when (and eigenword--document (equal uri (eigenword--document-uri eigenword--document)))
        (setq taken t)))
    (if taken (format "%s?buffer=%d" uri (cl-incf eigenword--counter)) uri)))

(defun eigenword--identifier ()
  "Return the protocol's name for the buffer's document."
  (list :uri (eigenword--document-uri eigenword--document)))

;;;; Text and positions

(defun eigenword--text (start end)
  "Return the text from START to END, as the server should see it.
Each character stays one character.  JSON cannot carry raw bytes, and
the protocol would end a line at a carriage return."
  (replace-regexp-in-string
   "[^\1-\ud7ff\ue000-\U0010ffff]" "\ufffd"
   (string-replace "\r" " " (string-to-multibyte (buffer-substring-no-properties start end)))
   t t))

(defun eigenword--position (point)
  "Return the protocol's position for POINT."
  (eigenword--widened
    (goto-char point)
    (forward-line 0)
    (list :line (1- (line-number-at-pos)) :character (- point (point)))))

(defun eigenword--range (start end)
  "Return the protocol's range from START to END."
  (list :start (eigenword--position start) :end (eigenword--position end)))

(defun eigenword--range-reader ()
  "Return a function from the protocol's ranges to (START . END).
It moves on from the last line that it read, so that many ranges cost
one pass.  The buffer must stay widened and unchanged meanwhile."
  (let ((line 0) (line-start (point-min)))
    (cl-flet ((locate (position)
                (goto-char line-start)
                (forward-line (- (plist-get position :line) line))
                (setq line (plist-get position :line) line-start (point))
                (min (point-max) (+ (point) (plist-get position :character)))))
      (lambda (range)
        (cons (locate (plist-get range :start)) (locate (plist-get range :end)))))))

(defun eigenword--shared-suffix (mirror most)
  "Count the characters, up to MOST, that end both this buffer and MIRROR."
  (let ((end (point-max)) (mirror-end (1+ (buffer-size mirror))) (least 0))
    (while (< least most)
      (let ((middle (/ (+ least most 1) 2)))
        (if (zerop (compare-buffer-substrings
                    nil (- end middle) (- end least)
                    mirror (- mirror-end middle) (- mirror-end least)))
            (setq least middle)
          (setq most (1- middle)))))
    least))

(defun eigenword--difference (mirror)
  "Return (START OLD-END NEW-END), the edit from MIRROR to this buffer.
Return nil if they are alike.  The buffer must be widened."
  (let* ((case-fold-search nil)
         (prefix (1- (abs (compare-buffer-substrings nil nil nil mirror nil nil)))))
    (when (>= prefix 0)
      (let* ((shorter (min (buffer-size) (buffer-size mirror)))
             ;; "the " typed before "theme" could as well be " the" typed
             ;; within it.  The server looks at where an edit ends, so of
             ;; the equal readings take the one that ends at point.
             (suffix (eigenword--shared-suffix
                      mirror (min shorter (max (- shorter prefix) (- (point-max) (point)))))))
        (list (1+ (min prefix (- shorter suffix)))
              (- (1+ (buffer-size mirror)) suffix)
              (- (point-max) suffix))))))

;;;; Sending

(defun eigenword--own-language ()
  "Return the language that is set for this buffer alone, or nil."
  (and (local-variable-p 'eigenword-language) eigenword-language (format "%s" eigenword-language)))

(defun eigenword--language-sent-p ()
  "Return non-nil if the server has been told the buffer's own language."
  (equal (eigenword--own-language) (eigenword--document-language eigenword--document)))

(defun eigenword--send-language ()
  "Tell the server of a change in the buffer's own language."
  (unless (eigenword--language-sent-p)
    (setf (eigenword--document-language eigenword--document) (eigenword--own-language))
    (eigenword--write
     #'jsonrpc-async-request eigenword--connection :workspace/executeCommand
     (eigenword--command-params "eigenword.setDocumentLanguage"
                                `(,@(eigenword--identifier) :language ,(eigenword--own-language)))
     :success-fn #'ignore :timeout eigenword--patience :timeout-fn #'ignore
     :error-fn (lambda (failure) (eigenword--tell (plist-get failure :message))))))

(defun eigenword--open ()
  "Send the whole buffer to the server.  The buffer must be widened."
  (let ((source (current-buffer))
        (mirror (generate-new-buffer " *eigenword mirror*" t))
        (uri (eigenword--unique-uri))
        (language-id (eigenword--language-id))
        (version (cl-incf eigenword--counter)))
    (with-current-buffer mirror (insert-buffer-substring-no-properties source))
    (setq eigenword--document
          (eigenword--make-document :uri uri :language-id language-id :version version
                                    :mirror mirror :tick (buffer-chars-modified-tick)))
    ;; First, so that no finding of another language flashes.
    (eigenword--send-language)
    (when eigenword--document
      (eigenword--notify :textDocument/didOpen
                         `(:textDocument ( :uri ,uri :languageId ,language-id :version ,version
                                           :text ,(eigenword--text (point-min) (point-max))))))))

(defun eigenword--close ()
  "Make the server forget the buffer."
  (when eigenword--document
    (let ((identifier (eigenword--identifier)))
      ;; Not at once: `global-eigenword-mode' may be going through the buffers.
      (run-at-time 0 nil #'kill-buffer (eigenword--document-mirror eigenword--document))
      (setq eigenword--document nil)
      (when eigenword--connection
        (eigenword--notify :textDocument/didClose (list :textDocument identifier))))))

(defun eigenword--mirror-edit (start old-end new-end)
  "Copy an edit to the mirror, and return it in the protocol's form.
The text from START to OLD-END has become that from START to NEW-END."
  (let ((source (current-buffer))
        (text (eigenword--text start new-end)))
    (with-current-buffer (eigenword--document-mirror eigenword--document)
      (prog1 (list :range (eigenword--range start old-end) :text text)
        (delete-region start old-end)
        (goto-char start)
        (insert-buffer-substring-no-properties source start new-end)))))

(defun eigenword--send-edit ()
  "Send what has changed in the buffer, if anything.  It must be widened."
  (setf (eigenword--document-tick eigenword--document) (buffer-chars-modified-tick))
  (pcase (eigenword--difference (eigenword--document-mirror eigenword--document))
    (`(,start ,old-end ,new-end)
     (let ((version (cl-incf eigenword--counter))
           ;; The server holds back on a word that is being typed, and
           ;; must see the last key apart to tell typing from a paste.
           (changes (if (and (eql new-end eigenword--keystroke) (< start (1- new-end)))
                        (vector (eigenword--mirror-edit start old-end (1- new-end))
                                (eigenword--mirror-edit (1- new-end) (1- new-end) new-end))
                      (vector (eigenword--mirror-edit start old-end new-end)))))
       (setf (eigenword--document-version eigenword--document) version
             (eigenword--document-unshown eigenword--document) nil)
       (eigenword--notify :textDocument/didChange
                          (list :textDocument `(,@(eigenword--identifier) :version ,version)
                                :contentChanges changes))))))

(defun eigenword--in-step-p ()
  "Return non-nil if the server has been sent the buffer as it is."
  (and eigenword--document
       (eql (buffer-chars-modified-tick) (eigenword--document-tick eigenword--document))))

(defun eigenword--renamed-p ()
  "Return non-nil if the buffer's file or syntax is not what the server has."
  (not (and (equal (eigenword--language-id) (eigenword--document-language-id eigenword--document))
            (equal (eigenword--base-uri)
                   (car (split-string (eigenword--document-uri eigenword--document) "\\?"))))))

(defun eigenword--sync ()
  "Bring the server up to date with the options and the current buffer."
  (eigenword--ensure-server)
  (when eigenword--ready
    (unless (equal (eigenword--settings) eigenword--sent-settings)
      (setq eigenword--sent-settings (eigenword--settings))
      (eigenword--notify :workspace/didChangeConfiguration
                         `(:settings (:eigenword ,eigenword--sent-settings))))
    (when (and eigenword--document (eigenword--renamed-p))
      (eigenword--close))
    (when eigenword--document
      (eigenword--send-language))
    (eigenword--widened
      (cond ((eigenword--in-step-p))
            (eigenword--document (eigenword--send-edit))
            (eigenword--ready (eigenword--open))))
    (run-hooks 'eigenword--synced-hook)))

(defun eigenword--sync-all ()
  "Bring the server up to date with every buffer."
  (if (or eigenword--writing (and eigenword--process (not (eigenword--running-p))))
      (eigenword--schedule)
    (eigenword--in-each-buffer (eigenword--sync))))

(defun eigenword--schedule ()
  "Update the server at the next pause in typing."
  (eigenword--later eigenword--pause #'eigenword--sync-all))

(defun eigenword--after-change (start end removed)
  "Note that the text from START to END has replaced REMOVED characters."
  (setq eigenword--keystroke (and (= 1 (+ (- end start) removed)) end))
  (eigenword--schedule))

(defun eigenword--sync-soon ()
  "Update the server as soon as Emacs is free."
  (eigenword--later 0 #'eigenword--sync-all))

(defun eigenword--notice-silent-change ()
  "Update the server if the text or the language changed and no hook ran."
  (when (and eigenword--document (not (and (eigenword--in-step-p) (eigenword--language-sent-p))))
    (eigenword--schedule)))

;;;; The server's life

(defun eigenword--want-checking ()
  "Have the current buffer checked from now on."
  (cl-pushnew (current-buffer) eigenword--buffers)
  (eigenword--sync-soon))

(defun eigenword--close-all ()
  "Forget what the server knew of every buffer."
  (eigenword--in-each-buffer (eigenword--close)))

(defun eigenword--stop-if-unused ()
  "Stop the server if no buffer wants checking."
  (unless (seq-some #'buffer-live-p eigenword--buffers)
    (eigenword--stop)))

(defun eigenword-restart ()
  "Start the server afresh, and check every buffer again."
  (interactive)
  (eigenword--stop)
  (eigenword--sync-all))

(add-hook 'eigenword--options-hook #'eigenword--schedule)
(add-hook 'eigenword--ready-hook #'eigenword--sync-soon)
(add-hook 'eigenword--gone-hook #'eigenword--close-all)
(add-hook 'eigenword--death-hook #'eigenword--schedule)

(provide 'eigenword-document)
;;; eigenword-document.el ends here
