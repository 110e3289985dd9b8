;;; eigenword-choose.el --- Asking what to do about a finding  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The minibuffer, the mouse's menu and the single keys of a walk.  Each
;; returns a choice: a replacement string, a command for the server as a
;; plist, or a symbol to do nothing.

;;; Code:

(require 'eigenword-finding)

(defconst eigenword--own-label "Type another replacement…")

(defun eigenword--code-actions (start end kind)
  "Return the server's code actions of KIND for the text from START to END."
  (eigenword--sync)
  (eigenword--request :textDocument/codeAction
                      (list :textDocument (and eigenword--document (eigenword--identifier))
                            :range (eigenword--range start end)
                            :context (list :diagnostics [] :only (vector kind)))))

(defun eigenword--dismissals (finding)
  "Return the server's ways to make FINDING go away.
Each is a command in the protocol's sense, paired with its title."
  (cl-loop for action across (vconcat (eigenword--code-actions (eigenword--start-of finding)
                                                               (eigenword--end-of finding) "quickfix"))
           when (plist-get action :command)
           collect (cons (plist-get action :title) it)))

(defun eigenword--further-choices (choice)
  "If CHOICE only leads to more commands, return them, paired with their titles."
  (when (and (consp choice) (equal (plist-get choice :command) "eigenword.moreIgnores"))
    (mapcar (lambda (command) (cons (plist-get command :title) command))
            (plist-get (seq-first (plist-get choice :arguments)) :choices))))

(defun eigenword--one-line (text)
  "Return TEXT, which may run across a line's end, on one line."
  (replace-regexp-in-string "[ \t]*\n[ \t]*" " " text))

(defun eigenword--choices (finding)
  "Return an alist of labels and what each would do about FINDING."
  (append (mapcar (lambda (replacement)
                    (cons (if (string-empty-p replacement) "(delete)" (eigenword--one-line replacement))
                          replacement))
                  (eigenword--replacements-of finding))
          (eigenword--dismissals finding)))

;;;; The minibuffer

(defun eigenword--show-completions ()
  "List the completions, unless a package that does so is in use."
  (setq-local word-wrap t)
  (when (and (eq completing-read-function #'completing-read-default)
             (not (seq-some (lambda (mode) (and (boundp mode) (symbol-value mode)))
                            '(vertico-mode icomplete-mode mct-mode))))
    ;; The prompt's lines come first, or they would be taken from the list's.
    (redisplay)
    (minibuffer-completion-help)))

(defun eigenword--complete (prompt labels require-match)
  "Ask with PROMPT for one of LABELS, showing them at once and in order.
The first is the default.  REQUIRE-MATCH is as for `completing-read'."
  (let ((completion-ignore-case t)
        (completion-show-help nil)
        (completions-format 'one-column)
        (max-mini-window-height 0.5))
    (minibuffer-with-setup-hook (:append #'eigenword--show-completions)
      (completing-read (format-prompt "%s" (car labels) prompt)
                       (lambda (string predicate action)
                         (if (eq action 'metadata)
                             '(metadata (category . eigenword)
                                        (display-sort-function . identity)
                                        (cycle-sort-function . identity))
                           (complete-with-action action labels string predicate)))
                       nil require-match nil t labels))))

(defun eigenword--pick (prompt choices)
  "Ask with PROMPT for a label of the alist CHOICES, and return its value."
  (cdr (assoc (eigenword--complete prompt (mapcar #'car choices) t) choices)))

(defun eigenword--nearly-p (typed word)
  "Return non-nil if TYPED is WORD but for a few letters, or for their order."
  (or (<= (string-distance typed word) (/ (1+ (length word)) 3))
      (equal (seq-sort #'< typed) (seq-sort #'< word))))

(defun eigenword--like-an-action-p (text choices)
  "Return non-nil if TEXT may be a try at the name of an action in CHOICES.
That is so if it starts a name, or nearly has a name's first word or one
that is long enough to search by."
  (cl-loop with text = (downcase (string-trim text))
           for (label . choice) in choices
           for name = (downcase label)
           for (first . rest) = (split-string name "“[^”]*”\\|[^[:alpha:]]" t)
           unless (stringp choice)
           thereis (or (and (length> text 1) (string-prefix-p text name))
                       (cl-loop for word in (cons first (seq-filter (lambda (word) (length> word 4)) rest))
                                thereis (seq-some (lambda (typed) (eigenword--nearly-p typed word))
                                                  (split-string text))))))

(defun eigenword--choose-in-minibuffer (finding)
  "Ask with completion what to do about FINDING, and return the choice."
  (save-excursion
    (eigenword--visit finding)
    (let* ((choices `(,@(eigenword--choices finding) (,eigenword--own-label . own)))
           (further (mapcan (lambda (entry) (eigenword--further-choices (cdr entry))) choices))
           (prompt (format "Replace “%s” with" (eigenword--one-line (eigenword--finding-text finding))))
           (answer (eigenword--complete (concat (eigenword--reason-for finding "\n") "\n" prompt)
                                        (mapcar #'car choices) 'confirm))
           (choice (cdr (assoc answer (append choices further)))))
      (cond ((eq choice 'own) (read-string (concat prompt ": ") (eigenword--finding-text finding)))
            ((eigenword--further-choices choice) (eigenword--pick "Ignore how" further))
            (choice)
            ((eigenword--like-an-action-p answer (append choices further))
             (message "Eigenword: No action is called “%s”.  To put that in the text, choose “%s”"
                      answer eigenword--own-label)
             'mistyped)
            (t answer)))))

;;;; The mouse and single keys

(defun eigenword--choose-in-menu (event finding)
  "Ask in a menu at the mouse EVENT about FINDING, and return the choice."
  (cl-flet ((menu (items)
              (x-popup-menu event `(,(eigenword--one-line (eigenword--finding-text finding)) ("" ,@items)))))
    (let* ((choices (eigenword--choices finding))
           (count (length (eigenword--replacements-of finding)))
           (choice (menu `(,@(seq-take choices count) "--" ,@(seq-drop choices count)))))
      (if-let* ((further (eigenword--further-choices choice))) (menu further) choice))))

(defun eigenword--choose-by-key (note finding)
  "Ask for one key about FINDING, and return the choice.
NOTE, if non-nil, is a line to show above the question."
  (eigenword--visit finding)
  (pcase (car (read-multiple-choice
               (concat note (and note "\n") (eigenword--reason-for finding "\n") "\nCorrect?")
               '((?a "accept" "Put in the best replacement.")
                 (?c "choose" "Choose or type a replacement, or a way to silence the finding.")
                 (?s "skip" "Leave it for now.")
                 (?i "ignore" "Never show this one finding again.")
                 (?q "quit" "Stop here."))))
    (?a (car (eigenword--replacements-of finding)))
    (?c (pcase (eigenword--choose-in-minibuffer finding)
          ('mistyped (eigenword--choose-by-key "No action has that name." finding))
          (choice choice)))
    ;; The first ignores this finding, or for a misspelling adds the word.
    (?i (cdar (eigenword--dismissals finding)))
    (?q 'quit)))

(provide 'eigenword-choose)
;;; eigenword-choose.el ends here
