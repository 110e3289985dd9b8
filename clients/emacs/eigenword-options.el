;;; eigenword-options.el --- Eigenword's options and faces  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What the user can customize, and the form in which the server takes it.

;;; Code:

(require 'cl-lib)
(require 'subr-x)

(defgroup eigenword nil
  "Find the mistakes that a spell checker cannot see."
  :group 'text
  :prefix "eigenword-")

(defcustom eigenword-server-command '("eigenword" "lsp")
  "The program that runs the server, and its arguments.
A relative name starts at your home folder, so that the folder of a
file that you visit never supplies the program.  If \"eigenword\" is
not found, the copy from \\[eigenword-install-server] runs.
A change takes effect at \\[eigenword-restart]."
  :type '(repeat string)
  :risky t)

(defcustom eigenword-install-directory (locate-user-emacs-file "eigenword/")
  "The Python environment that `eigenword-install-server' makes."
  :type 'directory
  :risky t)

(defvar eigenword--options-hook nil "Run when an option of the server is customized.")

(defun eigenword--set-option (option value)
  "Set OPTION to VALUE, and let a running server know."
  (set-default option value)
  (run-hooks 'eigenword--options-hook))

(defcustom eigenword-threshold nil
  "The least likelihood, from 0 to 1, at which a finding is shown.
If nil, follow the project's eigenword.toml or the server's default."
  :type '(choice (const :tag "As the project says" nil) number)
  :set #'eigenword--set-option)

;;;###autoload (put 'eigenword-language 'safe-local-variable #'string-or-null-p)
(defcustom eigenword-language nil
  "The code of the language that you write in, such as \"en-GB\" or \"da\".
If nil, follow the project's eigenword.toml or the server's default.
A buffer can have its own: use \\[eigenword-set-language], or a file
or directory variable."
  :type '(choice (const :tag "As the project says" nil) string)
  :safe #'string-or-null-p
  :set #'eigenword--set-option)

(defcustom eigenword-spelling nil
  "Which words are flagged as misspelt.
If t, every word that is not in the dictionary; if `never', none.
If nil, follow the project's eigenword.toml, or else flag the likely
misspellings."
  :type '(choice (const :tag "As the project says" nil)
                 (const :tag "Every unknown word" t)
                 (const :tag "None" never))
  :set #'eigenword--set-option)

(defcustom eigenword-kinds nil
  "The only kinds of finding to show, as a list of symbols.
If nil, follow the project's eigenword.toml or the language's default."
  :type '(set (const confusion) (const article) (const agreement) (const preposition)
              (const inflection) (const repetition) (const missing) (const extra)
              (const grammar) (const compound) (const spelling) (const capital)
              (const punctuation))
  :set #'eigenword--set-option)

(defcustom eigenword-max-severity nil
  "The highest severity that a finding gets, however likely it is.
Use `warning' to keep prose out of the count of a compiler's errors.
If nil, follow the project's eigenword.toml."
  :type '(choice (const :tag "As the project says" nil)
                 (const error) (const warning) (const information) (const hint))
  :set #'eigenword--set-option)

(defcustom eigenword-quotations nil
  "Whether block quotes are checked.
If t, they are; if `never', they are not; if nil, follow the project's
eigenword.toml, or else check them."
  :type '(choice (const :tag "As the project says" nil)
                 (const :tag "Always" t)
                 (const :tag "Never" never))
  :set #'eigenword--set-option)

(defcustom eigenword-word-lists nil
  "Files of words that are spelt rightly, one a line or in Hunspell's form.
If nil, follow the project's eigenword.toml."
  :type '(repeat file)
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

(defun eigenword--settings ()
  "Return the options in the form that the server takes."
  ;; A wrong value must get through JSON, for the server to name it.
  (cl-labels ((scalar (value) (if (or (null value) (numberp value)) value (format "%s" value)))
              (switch (value) (pcase value ('t t) ('never :json-false) (_ (scalar value))))
              (folder (name) (expand-file-name (format "%s" name) "~")))
    (list :threshold (scalar (default-value 'eigenword-threshold))
          :language (scalar (default-value 'eigenword-language))
          :spelling (switch (default-value 'eigenword-spelling))
          :kinds (vconcat (mapcar #'scalar (ensure-list (default-value 'eigenword-kinds))))
          :maxSeverity (scalar (default-value 'eigenword-max-severity))
          :quotations (switch (default-value 'eigenword-quotations))
          :wordLists (vconcat (mapcar #'folder (ensure-list (default-value 'eigenword-word-lists))))
          :packs (vconcat (mapcar #'folder (ensure-list (default-value 'eigenword-packs))))
          :deep (switch (default-value 'eigenword-deep))
          :model (when-let* ((model (default-value 'eigenword-model)))
                   (folder model)))))

(provide 'eigenword-options)
;;; eigenword-options.el ends here
