;;; eigenword-server.el --- The connection to eigenword's server  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Finds the program, runs one process for all buffers, and starts it
;; again when it dies.  It knows nothing of buffers: those listen on
;; the hooks below.

;;; Code:

(require 'cl-lib)
(require 'jsonrpc)
(require 'seq)
(require 'subr-x)
(require 'eigenword-options)

(defvar eigenword--process nil "The server's process.")
(defvar eigenword--connection nil "The connection to `eigenword--process'.")
(defvar eigenword--ready nil "Non-nil once the server has answered the greeting.")
(defvar eigenword--commands nil "The names of the commands that the server has.")
(defvar eigenword--sent-settings nil "The settings that the server has.")
(defvar eigenword--deaths nil "When the server has lately died.")
(defvar eigenword--trouble nil "Why there is no server, as a sentence.")
(defvar eigenword--last-message nil "What the server last told the user.")
(defvar eigenword--timers nil "Alist of functions and their pending timers.")
(defvar eigenword--writing nil "Non-nil while a write to the server is under way.")

(defvar eigenword--ready-hook nil "Run when the server has answered the greeting.")
(defvar eigenword--gone-hook nil "Run when the server has stopped or died.")
(defvar eigenword--death-hook nil "Run after `eigenword--gone-hook' if it died.")
(defvar eigenword--diagnostics-functions nil "Run with each publication of diagnostics.")

(defconst eigenword--log-name " *eigenword log*")
(defconst eigenword--pause 0.25 "Seconds without an edit before edits are sent.")
(defconst eigenword--patience 60 "Seconds that a command waits for the server.")
(defconst eigenword--most-restarts 3 "Restarts allowed within ten minutes.")

(defun eigenword--later (seconds function)
  "Call FUNCTION in SECONDS, in place of any call of it that is pending."
  (when-let* ((timer (alist-get function eigenword--timers)))
    (cancel-timer timer))
  (setf (alist-get function eigenword--timers) (run-at-time seconds nil function)))

;;;; Finding the program

(defun eigenword--find-executable (name)
  "Return the file of the program NAME, or nil if there is none.
The buffer's folder plays no part, since it may hold anybody's files."
  (let ((default-directory (expand-file-name "~/"))
        (exec-path (seq-filter (lambda (folder) (and folder (file-name-absolute-p folder))) exec-path)))
    (executable-find (if (file-name-directory name) (expand-file-name name) name))))

(defun eigenword--private-file (name)
  "Return the file that the program NAME has in `eigenword-install-directory'."
  (expand-file-name (concat (if (eq system-type 'windows-nt) "Scripts/" "bin/") name)
                    (expand-file-name eigenword-install-directory "~")))

(defun eigenword--usual-program-p ()
  "Return non-nil unless the user has named a program of their own."
  (equal (car eigenword-server-command) "eigenword"))

(defun eigenword--program ()
  "Return the file of the server's program, or nil if there is none."
  (when-let* ((program (car eigenword-server-command)))
    (or (eigenword--find-executable program)
        (and (eigenword--usual-program-p)
             (eigenword--find-executable (eigenword--private-file program))))))

(defun eigenword--installable-p ()
  "Return non-nil if there is no server, and a private copy would do."
  (and (eigenword--usual-program-p) (not (eigenword--program))))

;;;; Starting

(defun eigenword--explain-trouble ()
  "Say why there is no server, and which command helps."
  (format "Eigenword: %s  %s" eigenword--trouble
          (if (eigenword--installable-p)
              "M-x eigenword-install-server installs it"
            "See M-x eigenword-doctor")))

(defun eigenword--complain (trouble)
  "Note that there is no server because of TROUBLE, and say so once."
  (unless (equal trouble eigenword--trouble)
    (setq eigenword--trouble trouble)
    (force-mode-line-update t)
    (message "%s" (eigenword--explain-trouble))))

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
              ;; This asks for the short menu of ways to ignore a finding.
              :window (:showMessage (:messageActionItem (:additionalPropertiesSupport :json-false)))
              :textDocument
              ( :publishDiagnostics (:versionSupport t :dataSupport t :relatedInformation t)
                :codeAction (:codeActionLiteralSupport
                             (:codeActionKind (:valueSet ["quickfix" "source"]))))))
     :timeout eigenword--patience :timeout-fn #'abandon :error-fn #'abandon
     :success-fn
     (lambda (answer)
       (when (eq connection eigenword--connection)
         (eigenword--notify :initialized (make-hash-table))
         (setq eigenword--ready t
               eigenword--commands (thread-first answer (plist-get :capabilities)
                                                 (plist-get :executeCommandProvider)
                                                 (plist-get :commands) (append nil)))
         (run-hooks 'eigenword--ready-hook))))))

;;;; Messages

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

(defun eigenword--command-params (command argument)
  "Return the parameters that run the server's COMMAND on ARGUMENT."
  (list :command command :arguments (vector argument)))

(defun eigenword--execute (command argument)
  "Run the server's COMMAND on ARGUMENT, and return its answer."
  (when (and eigenword--ready (not (member command eigenword--commands)))
    (user-error "Eigenword: This needs a newer server than %s" (eigenword--program)))
  (eigenword--request :workspace/executeCommand (eigenword--command-params command argument)))

(defun eigenword--tell (text)
  "Show TEXT from the server, and keep it for the doctor."
  (setq eigenword--last-message text)
  (message "Eigenword: %s" (string-remove-prefix "eigenword: " text)))

(defun eigenword--receive (connection method params)
  "Act on the notification METHOD with PARAMS, which came by CONNECTION."
  (when (eq connection eigenword--connection)
    (pcase method
      ('textDocument/publishDiagnostics
       (run-hook-with-args 'eigenword--diagnostics-functions params))
      ('window/showMessage (eigenword--tell (plist-get params :message)))
      ('window/logMessage
       (with-current-buffer (get-buffer-create eigenword--log-name)
         (goto-char (point-max))
         (insert-before-markers (string-trim-right (plist-get params :message)) "\n"))))))

;;;; Stopping

(defun eigenword--forget-server ()
  "Drop the connection, and all that the server knew."
  (setq eigenword--connection nil
        eigenword--process nil
        eigenword--ready nil)
  (run-hooks 'eigenword--gone-hook))

(defun eigenword--on-death (connection)
  "Arrange for a new server if the one at CONNECTION died unbidden."
  (when (eq connection eigenword--connection)
    (eigenword--forget-server)
    (setq eigenword--deaths
          (cons (float-time)
                (seq-filter (lambda (time) (< (- (float-time) time) 600)) eigenword--deaths)))
    (run-hooks 'eigenword--death-hook)
    (when (eigenword--given-up-p)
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

(provide 'eigenword-server)
;;; eigenword-server.el ends here
