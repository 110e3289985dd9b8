;;; eigenword.el --- Find the mistakes that a spell checker cannot see  -*- lexical-binding: t; -*-

;; Author: The eigenword maintainers
;; Version: 0.1.0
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
;; `eigenword-buffer' walks through them all.  `eigenword-doctor' says
;; what is wrong when nothing is underlined.
;;
;; Every decision is made by the program "eigenword", which works
;; offline and must be installed apart.  One process serves all buffers.
;; This is a Flymake backend of its own, so Eglot stays free for the
;; server of the buffer's code or markup.

;;; Code:

(require 'cl-lib)
(require 'flymake)
(require 'jsonrpc)
(require 'seq)
(require 'subr-x)
(require 'url-util)

(defvar eigenword-mode)
(defvar flymake-proc-allowed-file-name-masks)

;;;; Options and faces

(defgroup eigenword nil
  "Find the mistakes that a spell checker cannot see."
  :group 'text
  :prefix "eigenword-")

(defcustom eigenword-server-command '("eigenword" "lsp")
  "The program that runs the server, and its arguments.
A change takes effect at \\[eigenword-restart]."
  :type '(repeat string))

(defun eigenword--set-option (option value)
  "Set OPTION to VALUE, and let a running server know."
  (set-default option value)
  (when (featurep 'eigenword)
    (eigenword--schedule)))

(defcustom eigenword-threshold nil
  "The least likelihood, from 0 to 1, at which a finding is shown.
If nil, follow the project's eigenword.toml or the server's default."
  :type '(choice (const :tag "As the project says" nil) number)
  :set #'eigenword--set-option)

(defcustom eigenword-language nil
  "The code of the language that you write in, such as \"en\" or \"da\".
If nil, follow the project's eigenword.toml or the server's default."
  :type '(choice (const :tag "As the project says" nil) string)
  :set #'eigenword--set-option)

(defcustom eigenword-packs nil
  "Folders of packs to use beside the shipped one.
If nil, follow the project's eigenword.toml."
  :type '(repeat directory)
  :set #'eigenword--set-option)

(defcustom eigenword-deep nil
  "Whether a pretrained model gives a second opinion in the background.
If t, it does; if `never', it does not; if nil, follow the project's
eigenword.toml.  Run \"eigenword download\" once to fetch the model."
  :type '(choice (const :tag "As the project says" nil)
                 (const :tag "Always" t)
                 (const :tag "Never" never))
  :set #'eigenword--set-option)

(defcustom eigenword-model nil
  "The folder of the model for `eigenword-deep'.
If nil, follow the project's eigenword.toml, or use the downloaded one."
  :type '(choice (const :tag "As the project says" nil) directory)
  :set #'eigenword--set-option)

(defcustom eigenword-global-modes '(text-mode)
  "Major modes, with their children, that `global-eigenword-mode' checks.
Add `prog-mode' to check comments and docstrings.  Flymake then also
runs the checkers that come with those modes."
  :type '(repeat symbol))

(defface eigenword-error
  '((((supports :underline (:style wave)) (background light))
     :underline (:style wave :color "#d70000") :background "#ffd7d7" :weight bold)
    (((supports :underline (:style wave)) (background dark))
     :underline (:style wave :color "#ff6b6b") :background "#5f2428" :weight bold)
    (((min-colors 88) (background dark))
     :underline t :foreground "#ff5f5f" :weight bold)
    (t :underline t :foreground "red3" :weight bold))
  "Face for a word that is very likely wrong.")

(defface eigenword-warning
  '((((supports :underline (:style wave)) (background light))
     :underline (:style wave :color "#c25e00") :background "#fff3dc")
    (((supports :underline (:style wave)) (background dark))
     :underline (:style wave :color "#ffaf3f") :background "#453a24")
    (((min-colors 88) (background light)) :underline t :foreground "#af5f00")
    (((min-colors 88) (background dark)) :underline t :foreground "#ffaf5f")
    (t :underline t :foreground "magenta"))
  "Face for a word that is likely wrong.")

(defface eigenword-note
  '((((supports :underline (:style wave)) (background light))
     :underline (:style wave :color "#3a7bd5"))
    (((supports :underline (:style wave)) (background dark))
     :underline (:style wave :color "#79b8ff"))
    (t :underline t))
  "Face for a word that may be wrong.")

(defface eigenword-environment
  '((((min-colors 257) (background light)) :background "#cfeef5")
    (((min-colors 257) (background dark)) :background "#1c4a5a")
    (((min-colors 88) (background light)) :background "#afffff")
    (((min-colors 88) (background dark)) :background "#005f5f")
    (t :inverse-video t))
  "Face for the words that decided the finding at point.")

;;;; State

(cl-defstruct (eigenword--document (:constructor eigenword--make-document)
                                   (:copier nil))
  "A buffer as the server knows it."
  uri language-id version
  (mirror nil :documentation "Hidden buffer with the text of VERSION.")
  (tick nil :documentation "The buffer's change count when it matched MIRROR.")
  (unshown nil :documentation "A vector of diagnostics that await display."))

(cl-defstruct (eigenword--finding (:constructor eigenword--make-finding)
                                  (:copier nil))
  "A diagnostic, pinned to the text so that it outlives edits elsewhere."
  marker text diagnostic
  (environment nil :documentation "Its ends, as offsets from MARKER."))

(defvar eigenword--buffers nil "The buffers that want checking.")
(defvar eigenword--process nil "The server's process.")
(defvar eigenword--connection nil "The connection to `eigenword--process'.")
(defvar eigenword--ready nil "Non-nil once the server has answered the greeting.")
(defvar eigenword--sent-settings nil "The settings that the server has.")
(defvar eigenword--deaths nil "When the server has lately died.")
(defvar eigenword--trouble nil "Why there is no server, as a sentence.")
(defvar eigenword--last-message nil "What the server last told the user.")
(defvar eigenword--timers nil "Alist of functions and their pending timers.")
(defvar eigenword--writing nil "Non-nil while a write to the server is under way.")
(defvar eigenword--counter 0 "The source of versions and of unique URIs.")

(defvar-local eigenword--owner nil "The buffer that these variables were set for.")
(defvar-local eigenword--document nil "This buffer as the server knows it.")
(defvar-local eigenword--keystroke nil "The end of the last edit, if it was one key.")
(defvar-local eigenword--findings nil "This buffer's findings, in order.")
(defvar-local eigenword--report-function nil "Flymake's latest callback.")
(defvar-local eigenword--environment-overlay nil "The highlight around point.")
(defvar-local eigenword--borrowed-modes nil "Minor modes to turn off with ours.")

(defconst eigenword--log-name " *eigenword log*")
(defconst eigenword--pause 0.25 "Seconds without an edit before edits are sent.")
(defconst eigenword--patience 60 "Seconds that a command waits for the server.")
(defconst eigenword--most-restarts 3 "Restarts allowed within ten minutes.")

(defun eigenword--later (seconds function)
  "Call FUNCTION in SECONDS, in place of any call of it that is pending."
  (when-let* ((timer (alist-get function eigenword--timers)))
    (cancel-timer timer))
  (setf (alist-get function eigenword--timers) (run-at-time seconds nil function)))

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

;;;; The server

(defun eigenword--program ()
  "Return the file of the server's program, or nil if there is none."
  (when-let* ((program (car eigenword-server-command)))
    (executable-find (if (file-name-directory program)
                         (expand-file-name program)
                       program))))

(defun eigenword--settings ()
  "Return the options in the form that the server takes."
  ;; A wrong value must get through JSON, for the server to name it.
  (cl-flet ((scalar (value) (if (or (null value) (numberp value)) value (format "%s" value)))
            (folder (name) (expand-file-name (format "%s" name) "~")))
    (list :threshold (scalar (default-value 'eigenword-threshold))
          :language (scalar (default-value 'eigenword-language))
          :packs (vconcat (mapcar #'folder (ensure-list (default-value 'eigenword-packs))))
          :deep (pcase (default-value 'eigenword-deep)
                  ('t t)
                  ('never :json-false)
                  (other (scalar other)))
          :model (when-let* ((model (default-value 'eigenword-model)))
                   (folder model)))))

(defun eigenword--complain (trouble)
  "Note that there is no server because of TROUBLE, and say so once."
  (unless (equal trouble eigenword--trouble)
    (setq eigenword--trouble trouble)
    (force-mode-line-update t)
    (message "Eigenword: %s  See M-x eigenword-doctor" trouble)))

(defun eigenword--given-up-p ()
  "Return non-nil if the server has died too often to be started again."
  (> (length eigenword--deaths) eigenword--most-restarts))

(defun eigenword--ensure-server ()
  "Start the server if it should run and does not.  Do not wait for it."
  (unless (or eigenword--connection (eigenword--given-up-p))
    (if-let* ((program (eigenword--program)))
        (condition-case failure
            (eigenword--start program)
          (file-error (eigenword--complain (concat (error-message-string failure) "."))))
      (eigenword--complain
       (format "The program \"%s\" was not found." (car eigenword-server-command))))))

(defun eigenword--await-server ()
  "Wait until the server is ready, or until it is clear that there is none."
  (with-temp-message (unless eigenword--ready "Starting eigenword...")
    (while (progn (eigenword--ensure-server)
                  (not (or eigenword--ready eigenword--trouble)))
      (accept-process-output nil 0.05))))

(defun eigenword--start (program)
  "Run PROGRAM as the server, and greet it."
  (let* ((default-directory (expand-file-name "/" invocation-directory))
         (log (get-buffer-create eigenword--log-name)))
    (with-current-buffer log (erase-buffer))
    (setq eigenword--process
          (make-process :name "eigenword"
                        :command (cons program (cdr eigenword-server-command))
                        :connection-type 'pipe :coding 'utf-8-emacs-unix
                        :noquery t :stderr log))
    (when-let* ((pipe (get-buffer-process log)))
      (set-process-sentinel pipe #'ignore)))
  (setq eigenword--trouble nil
        eigenword--sent-settings (eigenword--settings)
        eigenword--connection
        (apply #'make-instance 'jsonrpc-process-connection
               :name "eigenword" :process eigenword--process
               :notification-dispatcher #'eigenword--receive
               :on-shutdown #'eigenword--on-death
               ;; Keep no log of the traffic, which holds all the text.
               (if (slot-exists-p 'jsonrpc-connection '-events-buffer-config)
                   '(:events-buffer-config (:size 0))
                 '(:events-buffer-scrollback-size 0))))
  (add-function :around (process-filter eigenword--process) #'eigenword--filter-singly)
  (eigenword--greet eigenword--connection))

(defun eigenword--filter-singly (filter process output)
  "Pass OUTPUT of PROCESS to FILTER one message at a time.
Emacs 30.1 handles the messages of a single call in reverse order."
  (let ((start 0))
    (while (< start (length output))
      (let ((end (or (string-search "Content-Length:" output (1+ start)) (length output))))
        (funcall filter process (substring output start end))
        (setq start end)))))

(defun eigenword--greet (connection)
  "Initialize the server at CONNECTION, and then send it the buffers."
  (cl-flet ((abandon (&rest _)
              (when (eq connection eigenword--connection)
                (delete-process eigenword--process))))
    (eigenword--write
     #'jsonrpc-async-request connection :initialize
     (list :processId (emacs-pid)
           :clientInfo '(:name "eigenword.el")
           :rootUri nil
           :initializationOptions eigenword--sent-settings
           :capabilities
           '( :general (:positionEncodings ["utf-32"])
              :textDocument
              ( :publishDiagnostics (:versionSupport t :dataSupport t :relatedInformation t)
                :codeAction (:codeActionLiteralSupport
                             (:codeActionKind (:valueSet ["quickfix" "source"]))))))
     :timeout eigenword--patience :timeout-fn #'abandon :error-fn #'abandon
     :success-fn
     (lambda (_capabilities)
       (when (eq connection eigenword--connection)
         (eigenword--notify :initialized (make-hash-table))
         (setq eigenword--ready t)
         (eigenword--later 0 #'eigenword--sync-all))))))

(defun eigenword--running-p ()
  "Return non-nil if the server is alive and has not been suspended."
  (and eigenword--process (eq (process-status eigenword--process) 'run)))

(defun eigenword--write (function &rest arguments)
  "Apply FUNCTION, which writes to the server, to ARGUMENTS.
Emacs would wait for as long as the pipe is full.  It has queued the
rest by then, so leave the wait and send that later."
  (let* ((eigenword--writing t)
         (full (make-symbol "full"))
         (timer (run-at-time 0.03 nil (lambda ()
                                        (eigenword--later 0.05 #'eigenword--drain)
                                        (throw full nil)))))
    (unwind-protect
        (condition-case failure
            (catch full (apply function arguments))
          ;; A server that has missed a message must make way for a new one.
          (error (cond ((eigenword--running-p) (signal (car failure) (cdr failure)))
                       (eigenword--process (delete-process eigenword--process)))))
      (cancel-timer timer))))

(defun eigenword--drain ()
  "Send more of what is queued for the server."
  (cond ((and (eigenword--running-p) (not eigenword--writing))
         (eigenword--write #'process-send-string eigenword--process ""))
        (eigenword--process (eigenword--later eigenword--pause #'eigenword--drain))))

(defun eigenword--notify (method params)
  "Send the server the notification METHOD with PARAMS."
  (eigenword--write #'jsonrpc-notify eigenword--connection method params))

(defun eigenword--request (method params)
  "Send the server the request METHOD with PARAMS, and return its answer.
In Emacs 28 `jsonrpc-request' would strand the messages that follow it."
  (unless (and eigenword--ready (eigenword--running-p))
    (user-error "Eigenword: The server is not running"))
  (let (answer failure)
    (jsonrpc-async-request
     eigenword--connection method params
     :timeout eigenword--patience
     :success-fn (lambda (result) (setq answer (list result)))
     :error-fn (lambda (error) (setq failure (plist-get error :message)))
     :timeout-fn (lambda () (setq failure "The server does not answer")))
    (while (not (or answer failure))
      (accept-process-output nil 0.01))
    (if failure (user-error "Eigenword: %s" failure) (car answer))))

(defun eigenword--receive (connection method params)
  "Act on the notification METHOD with PARAMS, which came by CONNECTION."
  (when (eq connection eigenword--connection)
    (pcase method
      ('textDocument/publishDiagnostics
       (eigenword--in-each-buffer (eigenword--take-diagnostics params)))
      ('window/showMessage
       (setq eigenword--last-message (plist-get params :message))
       (message "Eigenword: %s" (string-remove-prefix "eigenword: " eigenword--last-message))))))

(defun eigenword--forget-server ()
  "Drop the connection, and all that the server knew."
  (setq eigenword--connection nil
        eigenword--process nil
        eigenword--ready nil)
  (eigenword--in-each-buffer (eigenword--close)))

(defun eigenword--on-death (connection)
  "Arrange for a new server if the one at CONNECTION died unbidden."
  (when (eq connection eigenword--connection)
    (eigenword--forget-server)
    (setq eigenword--deaths
          (cons (float-time)
                (seq-filter (lambda (time) (< (- (float-time) time) 600)) eigenword--deaths)))
    (if (not (eigenword--given-up-p))
        (eigenword--schedule)
      (eigenword--in-each-buffer (eigenword--set-findings nil))
      (eigenword--complain "The server keeps failing, and is left stopped."))))

(defun eigenword--stop ()
  "Stop the server, and forget its past failures."
  (let ((connection eigenword--connection)
        (process eigenword--process)
        (inhibit-message t))
    (eigenword--forget-server)
    (setq eigenword--deaths nil
          eigenword--trouble nil
          eigenword--last-message nil)
    (when process
      (ignore-errors
        (with-timeout (1)
          (jsonrpc-request connection :shutdown nil)
          (jsonrpc-notify connection :exit nil)
          (while (process-live-p process)
            (accept-process-output nil 0.02))))
      (delete-process process))))

(defun eigenword--stop-if-unused ()
  "Stop the server if no buffer wants checking."
  (unless (seq-some #'buffer-live-p eigenword--buffers)
    (eigenword--stop)))

;;;; Keeping the server's text in step

;; Edits are found by comparing the buffer with a mirror of what was
;; sent.  Change hooks only set the timer: they miss edits made through
;; another indirect buffer or under `inhibit-modification-hooks'.

(defconst eigenword--language-ids
  '((message-mode . "message") (mail-mode . "mail") (log-edit-mode . "git-commit")
    (org-mode . "org") (markdown-mode . "markdown") (rst-mode . "rst")
    (latex-mode . "latex") (LaTeX-mode . "latex") (html-mode . "html")
    (emacs-lisp-mode . "emacs-lisp"))
  "Language ids for the modes whose children have other names.")

(defun eigenword--language-id ()
  "Return the name of the buffer's syntax, or \"\" to go by its file's name."
  (cond ((bound-and-true-p git-commit-mode) "git-commit")
        ((memq major-mode '(text-mode fundamental-mode)) "")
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
    (eigenword--notify :textDocument/didOpen
                       `(:textDocument ( :uri ,uri :languageId ,language-id :version ,version
                                         :text ,(eigenword--text (point-min) (point-max)))))))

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
    (eigenword--widened
      (cond ((eigenword--in-step-p))
            (eigenword--document (eigenword--send-edit))
            (eigenword--ready (eigenword--open))))
    (eigenword--show-diagnostics)))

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

;;;; Findings

(defun eigenword--take-diagnostics (params)
  "Show the diagnostics in PARAMS if they are for the text last sent from here."
  (when-let* ((document eigenword--document)
              ((equal (plist-get params :uri) (eigenword--document-uri document)))
              ((memql (plist-get params :version)
                      (list nil (eigenword--document-version document)))))
    (setf (eigenword--document-unshown document) (plist-get params :diagnostics))
    (eigenword--show-diagnostics)))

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

(defun eigenword--reason-for (finding)
  "Return FINDING's message, likelihood and evidence, on one line."
  (let ((diagnostic (eigenword--finding-diagnostic finding)))
    (format "%s (%d%%) %s"
            (plist-get diagnostic :message)
            (min 99 (round (* 100 (eigenword--data diagnostic :likelihood))))
            (mapconcat (lambda (related) (plist-get related :message))
                       (plist-get diagnostic :relatedInformation) " "))))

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
  (eigenword--report)
  (eigenword--highlight-environment))

;;;; Display

(defvar eigenword-finding-map
  (let ((map (make-sparse-keymap)))
    (define-key map [down-mouse-3] #'eigenword-correct-at-mouse)
    (define-key map [mouse-3] #'ignore)
    map)
  "Keymap in force on an underlined word.")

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
                           (pcase (plist-get (eigenword--finding-diagnostic finding) :severity)
                             (1 'eigenword-error)
                             (2 'eigenword-warning)
                             (_ 'eigenword-note))
                           (eigenword--reason-for finding)))

(defun eigenword--report ()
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
           (cl-pushnew (current-buffer) eigenword--buffers)
           (eigenword--report)
           (eigenword--later 0 #'eigenword--sync-all))))

(defun eigenword--join-flymake ()
  "Be among Flymake's backends, and have it ask for findings.
Eglot replaces the backends when it starts and when it stops, and
Flymake forgets its callbacks whenever it is turned on."
  (setq eigenword--report-function nil)
  (add-hook 'flymake-diagnostic-functions #'eigenword-flymake-backend nil t)
  (when flymake-mode
    (flymake-start t)))

(defun eigenword--adopt-clone ()
  "If this buffer has the state of one that it was cloned from, start afresh.
Return non-nil if so.  Emacs 28 can clone a buffer and run no hook."
  (when-let* ((original eigenword--owner)
              ((not (eq original (current-buffer)))))
    (setq eigenword--owner (current-buffer)
          eigenword--document nil
          eigenword--findings nil
          eigenword--report-function nil
          eigenword--environment-overlay nil)
    (eigenword--widened (remove-overlays nil nil 'face 'eigenword-environment))
    (when flymake-mode
      ;; Until now the two have shared Flymake's state as well.
      (flymake-mode)
      (when (memq original eigenword--buffers)
        (with-current-buffer original (flymake-start))))
    t))

(defun eigenword--highlight-environment ()
  "Highlight the words that decided the finding at point, and no others."
  (when eigenword--environment-overlay
    (delete-overlay eigenword--environment-overlay)
    (setq eigenword--environment-overlay nil))
  (when-let* ((flymake-mode)
              (finding (eigenword--finding-at (point)))
              (start (eigenword--start-of finding))
              (offsets (eigenword--finding-environment finding))
              (overlay (make-overlay (+ start (car offsets)) (+ start (cdr offsets)))))
    (overlay-put overlay 'face 'eigenword-environment)
    ;; Above `hl-line-mode', below the region and the underline.
    (overlay-put overlay 'priority -10)
    (setq eigenword--environment-overlay overlay)))

(defun eigenword--after-command ()
  "Follow point, and notice edits that ran no change hook."
  (eigenword--adopt-clone)
  (eigenword--highlight-environment)
  (when (and eigenword--document (not (eigenword--in-step-p)))
    (eigenword--schedule)))

;;;; Correcting

(defconst eigenword--ignore-command "eigenword.ignoreFinding")

(defun eigenword--code-actions (start end kind)
  "Return the server's code actions of KIND for the text from START to END."
  (eigenword--sync)
  (eigenword--request :textDocument/codeAction
                      (list :textDocument (and eigenword--document (eigenword--identifier))
                            :range (eigenword--range start end)
                            :context (list :diagnostics [] :only (vector kind)))))

(defun eigenword--await-findings ()
  "Turn the mode on if need be, and wait until the whole buffer is checked."
  (unless eigenword-mode
    (eigenword-mode))
  (eigenword--adopt-clone)
  (cl-pushnew (current-buffer) eigenword--buffers)
  (eigenword--await-server)
  (when eigenword--trouble
    (user-error "Eigenword: %s  See M-x eigenword-doctor" eigenword--trouble))
  ;; A long text is published in parts, but "fix all" waits for the last.
  (eigenword--code-actions (point) (point) "source.fixAll.eigenword"))

(defun eigenword--dismissals (start end)
  "Return the server's ways to make the finding from START to END go away.
Each is a command in the protocol's sense, paired with its title."
  (cl-loop for action across (vconcat (eigenword--code-actions start end "quickfix"))
           when (plist-get action :command)
           collect (cons (plist-get action :title) it)))

(defun eigenword--choices (finding)
  "Return an alist of labels and what each would do about FINDING.
That is a replacement string, or a command for the server."
  (append (mapcar (lambda (replacement)
                    (cons (if (string-empty-p replacement) "(delete)" replacement) replacement))
                  (eigenword--replacements-of finding))
          (eigenword--dismissals (eigenword--start-of finding) (eigenword--end-of finding))))

(defun eigenword--replace (finding replacement)
  "Put REPLACEMENT in the place of FINDING, as one step of undo."
  (barf-if-buffer-read-only)
  (unless (eigenword--intact-p finding)
    (user-error "Eigenword: The text has changed"))
  (undo-boundary)
  (save-excursion
    (let ((start (eigenword--start-of finding))
          (end (eigenword--end-of finding)))
      (atomic-change-group
        ;; Inserting first keeps a point that is after the word after it.
        (goto-char start)
        (insert-and-inherit replacement)
        (delete-region (point) (+ (point) (- end start))))))
  (undo-boundary)
  (eigenword--report)
  (eigenword--sync))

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
                ((consp choice)
                 (eigenword--request :workspace/executeCommand
                                     (list :command (plist-get choice :command)
                                           :arguments (plist-get choice :arguments)))))
          choice)
      (set-marker (eigenword--finding-marker held) nil))))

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

(defun eigenword--choose-in-minibuffer (finding)
  "Ask with completion what to do about FINDING, and return the choice."
  (let* ((choices (eigenword--choices finding))
         (default (caar choices))
         (metadata '(metadata (category . eigenword)
                              (display-sort-function . identity)
                              (cycle-sort-function . identity)))
         (answer (save-excursion
                   (eigenword--visit finding)
                   (completing-read
                    (format-prompt "Replace “%s” with" default (eigenword--finding-text finding))
                    (lambda (string predicate action)
                      (if (eq action 'metadata)
                          metadata
                        (complete-with-action action choices string predicate)))
                    nil 'confirm nil t (mapcar #'car choices)))))
    (alist-get answer choices answer nil #'equal)))

(defun eigenword--nearest-finding ()
  "Return the finding nearest to point.  Of two as near, take the earlier."
  (car (seq-sort-by (lambda (finding)
                      (max 0
                           (- (eigenword--start-of finding) (point))
                           (- (point) (eigenword--end-of finding))))
                    #'< (eigenword--intact-findings))))

;;;###autoload
(defun eigenword-correct ()
  "Correct the finding nearest to point, and leave point where it is.
Choose a replacement, type one of your own, or choose a way to make the
finding go away for good."
  (interactive)
  (eigenword--await-findings)
  (eigenword--settle (or (eigenword--nearest-finding) (user-error "Eigenword: No findings"))
                     #'eigenword--choose-in-minibuffer))

(defun eigenword-correct-at-mouse (event)
  "Offer a menu of corrections for the finding under the mouse EVENT."
  (interactive "e")
  (with-current-buffer (window-buffer (posn-window (event-start event)))
    (when-let* ((finding (eigenword--finding-at (posn-point (event-start event)))))
      (eigenword--settle
       finding
       (lambda (held)
         (let* ((choices (eigenword--choices held))
                (count (length (eigenword--replacements-of held))))
           (x-popup-menu event
                         `(,(eigenword--finding-text held)
                           ("" ,@(seq-take choices count) "--" ,@(seq-drop choices count))))))))))

(defun eigenword--choose-by-key (finding)
  "Ask for one key about FINDING, and return the choice."
  (eigenword--visit finding)
  (pcase (car (read-multiple-choice
               (concat (eigenword--reason-for finding) "\nCorrect?")
               '((?a "accept" "Put in the best replacement.")
                 (?c "choose" "Choose or type a replacement, or a way to silence the finding.")
                 (?s "skip" "Leave it for now.")
                 (?i "ignore" "Never show this one finding again.")
                 (?q "quit" "Stop here."))))
    (?a (car (eigenword--replacements-of finding)))
    (?c (eigenword--choose-in-minibuffer finding))
    (?i (seq-find (lambda (command) (equal (plist-get command :command) eigenword--ignore-command))
                  (mapcar #'cdr (eigenword--dismissals (eigenword--start-of finding)
                                                       (eigenword--end-of finding)))))
    (?q 'quit)))

;;;###autoload
(defun eigenword-buffer ()
  "Walk through the findings in the buffer, or in the active region.
At each, accept the best replacement, choose another, skip it, ignore
it for good, or quit.  Quitting leaves point at the finding and the
mark where you started."
  (interactive)
  (let ((origin (point-marker))
        (from (copy-marker (if (use-region-p) (region-beginning) (point-min)) t))
        (to (copy-marker (if (use-region-p) (region-end) (point-max))))
        (seen 0) (corrected 0) choice finding)
    (deactivate-mark)
    (while (and (not (eq choice 'quit))
                ;; One correction can settle or raise its neighbours.
                (progn (eigenword--await-findings)
                       (setq finding (seq-find (lambda (next) (<= from (eigenword--start-of next) (1- to)))
                                               (eigenword--intact-findings)))))
      (set-marker from (eigenword--end-of finding))
      (setq choice (eigenword--settle finding #'eigenword--choose-by-key))
      (cl-incf seen)
      (when (stringp choice)
        (cl-incf corrected)))
    (if (eq choice 'quit) (push-mark origin t) (goto-char origin))
    (if (zerop seen)
        (message "Eigenword: No findings")
      (message "Eigenword: Corrected %d of %d" corrected seen))))

;;;; Trouble

(defun eigenword-restart ()
  "Start the server afresh, and check every buffer again."
  (interactive)
  (eigenword--stop)
  (eigenword--sync-all))

(defun eigenword--program-advice ()
  "Say where the server's program is, or how to get it."
  (or (eigenword--program)
      (format-message
       "\"%s\" was not found.  It needs Python 3.11 or later.
To install it, run this in eigenword's source folder:
    pipx install .
If it is installed, add its folder (often ~/.local/bin) to `exec-path',
or put its full name in `eigenword-server-command'.  Emacs looked in:
    %s"
       (car eigenword-server-command) (string-join (remq nil exec-path) "\n    "))))

(defun eigenword--server-advice ()
  "Say how the server is, and what to do about it."
  (if eigenword--ready
      (format "Running as process %d." (process-id eigenword--process))
    (format "%s\nOnce that is mended, use M-x eigenword-restart." eigenword--trouble)))

(defun eigenword--buffer-advice ()
  "Say whether the current buffer is being checked, and if not, why."
  (cond ((not eigenword-mode) "Not checked.  Turn on M-x eigenword-mode.")
        ((not flymake-mode) "Findings are hidden.  Turn on M-x flymake-mode.")
        ((not (memq #'eigenword-flymake-backend flymake-diagnostic-functions))
         "Another package has replaced Flymake's backends.
Turn M-x eigenword-mode off and on.")
        ((not eigenword--document) "Not checked yet.")
        (t (format "Checked.  Findings: %d." (length eigenword--findings)))))

;;;###autoload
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
                   (string-trim (buffer-substring (max 1 (- (point-max) 2000)) (point-max)))))))))
    (with-help-window "*eigenword doctor*"
      (with-current-buffer standard-output
        (pcase-dolist (`(,heading . ,text) sections)
          (when (> (length text) 0)
            (insert (propertize heading 'face 'bold) "\n"
                    (replace-regexp-in-string "^" "  " text) "\n\n")))))))

;;;; The modes

(defvar eigenword-mode-map (make-sparse-keymap)
  "Keymap for `eigenword-mode'.  It binds no keys until you do.")

(easy-menu-define eigenword-menu eigenword-mode-map
  "Menu for `eigenword-mode'."
  '("Eigenword"
    ["Correct Nearest Finding" eigenword-correct]
    ["Walk Through Findings" eigenword-buffer]
    ["List Findings" flymake-show-buffer-diagnostics]
    "--"
    ["Restart Server" eigenword-restart]
    ["Doctor" eigenword-doctor]
    ["Customize" (customize-group 'eigenword)]))

(defconst eigenword--hooks
  '((after-change-functions . eigenword--after-change)
    (after-set-visited-file-name-hook . eigenword--schedule)
    (git-commit-mode-hook . eigenword--schedule)
    (post-command-hook . eigenword--after-command)
    (flymake-mode-hook . eigenword--join-flymake)
    (eglot-managed-mode-hook . eigenword--join-flymake)
    (clone-buffer-hook . eigenword--adopt-clone)
    (clone-indirect-buffer-hook . eigenword--adopt-clone)
    (change-major-mode-hook . eigenword--turn-off)
    (kill-buffer-hook . eigenword--turn-off))
  "The hooks that `eigenword-mode' uses, and its function on each.")

(defun eigenword--turn-off ()
  "Turn `eigenword-mode' off."
  (eigenword-mode -1))

(defun eigenword--set-up ()
  "Start checking the current buffer."
  (eigenword--adopt-clone)
  (setq eigenword--owner (current-buffer))
  (pcase-dolist (`(,hook . ,function) eigenword--hooks)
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

(defun eigenword--tear-down ()
  "Stop checking the current buffer, and leave it as it was found."
  (pcase-dolist (`(,hook . ,function) eigenword--hooks)
    (remove-hook hook function t))
  (remove-hook 'flymake-diagnostic-functions #'eigenword-flymake-backend t)
  (eigenword--adopt-clone)
  (eigenword--set-findings nil)
  (eigenword--close)
  (when (memq #'flymake-mode eigenword--borrowed-modes)
    (kill-local-variable 'flymake-proc-allowed-file-name-masks))
  (unless (or (bound-and-true-p eglot--managed-mode) (bound-and-true-p lsp-mode))
    (dolist (mode eigenword--borrowed-modes)
      (funcall mode -1)))
  (setq eigenword--owner nil
        eigenword--report-function nil
        eigenword--borrowed-modes nil
        eigenword--buffers (remq (current-buffer) eigenword--buffers))
  ;; Stay a while, for the next mail or commit message.
  (when (and eigenword--connection (not eigenword--buffers))
    (eigenword--later 600 #'eigenword--stop-if-unused)))

;;;###autoload
(define-minor-mode eigenword-mode
  "Underline real words that are in the wrong place, as you type.
This turns on Flymake, which draws the underlines, and ElDoc, which
shows the reason for the one at point.  Mend them with
\\[eigenword-correct], \\[eigenword-buffer] or a right click."
  :lighter (eigenword--trouble (:propertize " Eigen!" face warning) " Eigen")
  (if eigenword-mode (eigenword--set-up) (eigenword--tear-down)))

(defun eigenword--turn-on-if-prose ()
  "Turn `eigenword-mode' on if `global-eigenword-mode' should."
  (when (and (not (string-prefix-p " " (buffer-name)))
             (or (seq-some #'derived-mode-p eigenword-global-modes)
                 ;; Prose for which Emacs comes with no major mode.
                 (and (eq major-mode 'fundamental-mode)
                      (memq 'text-mode eigenword-global-modes)
                      buffer-file-name
                      (string-match-p "\\(\\.\\(md\\|adoc\\|typ\\)\\|/COMMIT_EDITMSG\\)\\'"
                                      buffer-file-name))))
    (eigenword-mode)))

;;;###autoload
(define-globalized-minor-mode global-eigenword-mode
  eigenword-mode eigenword--turn-on-if-prose)

(provide 'eigenword)
;;; eigenword.el ends here
