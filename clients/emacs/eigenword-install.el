;;; eigenword-install.el --- Installing eigenword's server  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Puts the server into a Python environment of its own, with uv if that
;; is there, and otherwise or if uv fails with Python's venv and pip.

;;; Code:

(require 'eigenword-document)

(defconst eigenword--lisp-directory (file-name-directory (or load-file-name buffer-file-name default-directory))
  "Where this package was loaded from.")

(defconst eigenword--install-buffer "*eigenword install*")

(defun eigenword--checkout ()
  "Return the checkout of eigenword that this package lies in, or nil."
  (when-let* ((top (expand-file-name "../../" (file-truename eigenword--lisp-directory)))
              ((file-directory-p (expand-file-name "server/eigenword" top))))
    top))

(defun eigenword--requirement (source)
  "Return what pip must be given to install from SOURCE.
A bare name is refused, since it would fetch whatever an index has."
  (cond ((string-prefix-p "git+" source) source)
        ((string-match-p "\\`[a-z]+://" source)
         (if (string-match-p "\\.\\(whl\\|tar\\.gz\\|zip\\)\\'" source) source (concat "git+" source)))
        ((and (not (string-empty-p source)) (file-exists-p source)) (expand-file-name source))
        ((string-match "\\`\\([^/@:]+@[^/:]+\\):/?\\(.+\\)" source)
         (format "git+ssh://%s/%s" (match-string 1 source) (match-string 2 source)))
        (t (user-error "Eigenword: “%s” is not a folder, a file or an address" source))))

(defun eigenword--python ()
  "Return a Python that is new enough and can make an environment, or nil."
  (let ((default-directory (expand-file-name "~/")))
    (seq-some (lambda (name)
                (when-let* ((python (eigenword--find-executable name))
                            ((eql 0 (ignore-errors
                                      (call-process python nil nil nil "-I" "-c" "\
import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 11))")))))
                  python))
              '("python3" "python" "py" "python3.14" "python3.13" "python3.12" "python3.11"))))

(defun eigenword--ways-to-install (requirement)
  "Return the ways to install REQUIREMENT, best first, as lists of commands."
  (let ((folder (expand-file-name eigenword-install-directory "~"))
        (private (eigenword--private-file (if (eq system-type 'windows-nt) "python.exe" "python")))
        (uv (eigenword--find-executable "uv"))
        (python (eigenword--python)))
    (mapcan
     (lambda (wanted)
       (append
        ;; With pip, which the server's advice on the extra `deep' needs.
        (and uv `(((,uv "venv" "--seed" "--allow-existing" "--no-project" "--python" ">=3.11" ,folder)
                   (,uv "pip" "install" "--python" ,private "--reinstall-package" "eigenword" ,wanted))))
        (and python `(((,python "-I" "-m" "venv" ,folder)
                       (,private "-I" "-m" "pip" "install" "--no-input" "--force-reinstall" ,wanted))))))
     ;; Some systems have no onnxruntime, and there the server is only slower.
     (list (if (file-name-absolute-p requirement)
               (concat (directory-file-name requirement) "[fast]")
             (concat "eigenword[fast] @ " requirement))
           requirement))))

(defun eigenword--install-by (commands other-ways)
  "Run COMMANDS in turn, in the background.  If one fails, try OTHER-WAYS."
  (with-current-buffer (get-buffer-create eigenword--install-buffer)
    (let ((inhibit-read-only t)
          (process-environment (append '("PIP_USER=0" "PIP_DISABLE_PIP_VERSION_CHECK=1" "GIT_TERMINAL_PROMPT=0")
                                       process-environment)))
      (goto-char (point-max))
      (insert-before-markers (propertize (string-join (car commands) " ") 'face 'bold) "\n")
      (make-process
       :name "eigenword install" :buffer (current-buffer) :command (car commands) :connection-type 'pipe
       :sentinel
       (lambda (process _event)
         (cond ((process-live-p process))
               ((eq (process-status process) 'signal) (message "Eigenword: The install was stopped"))
               ((/= 0 (process-exit-status process))
                (if other-ways
                    (eigenword--install-by (car other-ways) (cdr other-ways))
                  (message "Eigenword: The install failed; %s says why" eigenword--install-buffer)))
               ((cdr commands) (eigenword--install-by (cdr commands) other-ways))
               (t (eigenword-restart)
                  (message "Eigenword: Installed the server in %s" eigenword-install-directory))))))))

;;;###autoload (autoload 'eigenword-install-server "eigenword" "Install or update the server." t)
(defun eigenword-install-server (source)
  "Install or update the server from SOURCE, in `eigenword-install-directory'.
SOURCE is a checkout of eigenword, a wheel, or the address of its
repository or of a wheel.  This needs uv, or Python 3.11 or later, and
fetches the libraries that the server needs.  To stop it, kill its buffer."
  (interactive
   (list (read-string (format-prompt "Install eigenword from (a checkout, wheel or address)" (eigenword--checkout))
                      nil nil (eigenword--checkout))))
  (when (get-buffer-process eigenword--install-buffer)
    (user-error "Eigenword: An install is under way"))
  (let ((ways (or (eigenword--ways-to-install (eigenword--requirement (string-trim source)))
                  (user-error "Eigenword: This needs uv, or Python 3.11 or later with its venv module"))))
    (with-current-buffer (get-buffer-create eigenword--install-buffer)
      (special-mode)
      (setq default-directory (expand-file-name "~/"))
      (setq-local window-point-insertion-type t)
      (let ((inhibit-read-only t)) (erase-buffer))
      (display-buffer (current-buffer)))
    (eigenword--install-by (car ways) (cdr ways))
    (message "Eigenword: Installing the server...")))

(defun eigenword--require-server ()
  "Wait for the server.  If there is none, offer to install it, and signal."
  (eigenword--await-server)
  (when eigenword--trouble
    (when (and (eigenword--installable-p) (not (get-buffer-process eigenword--install-buffer))
               (y-or-n-p "Eigenword's server is missing.  Install it in a private Python environment? "))
      (call-interactively #'eigenword-install-server))
    (user-error "%s" (if (get-buffer-process eigenword--install-buffer)
                         "Eigenword: Checking starts when the server is installed"
                       (eigenword--explain-trouble)))))

(provide 'eigenword-install)
;;; eigenword-install.el ends here
