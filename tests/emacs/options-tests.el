;;; options-tests.el --- Options, languages and formats  -*- lexical-binding: t; no-byte-compile: t; -*-

(require 'harness)

(defmacro options-with (option value &rest body)
  "Run BODY with OPTION customized to VALUE."
  (declare (indent 2))
  `(unwind-protect (progn (customize-set-variable ',option ,value) ,@body)
     (customize-set-variable ',option nil)))

(defun options-faces ()
  "Return the faces of the underlines, each once."
  (delete-dups (mapcar (lambda (overlay) (overlay-get overlay 'face)) (harness-overlays 'flymake-diagnostic))))

(defconst options-danish "Hun har købt en hus på landet.\n")

(harness-deftest spelling-can-be-turned-on-and-overrules-the-project
  (write-region "spelling = false\n" nil "eigenword.toml" nil 'quiet)
  (harness-check "notes.txt" "We recieved it. It is faster then before.\n" "then")
  (options-with eigenword-spelling t (harness-expect "recieved" "then"))
  (write-region "spelling = true\n" nil "eigenword.toml" nil 'quiet)
  (options-with eigenword-spelling 'never (harness-expect "then"))
  (harness-expect "recieved" "then"))

(harness-deftest block-quotes-and-listed-words-can-be-passed-over
  (write-region "spelling = true\n" nil "eigenword.toml" nil 'quiet)
  (write-region "recieved\n" nil "words.txt" nil 'quiet)
  (harness-check "notes.txt" "We recieved it.\n\n> It is faster then before.\n" "recieved" "then")
  (options-with eigenword-quotations 'never (harness-expect "recieved"))
  (options-with eigenword-word-lists (list (expand-file-name "words.txt")) (harness-expect "then")))

(harness-deftest the-severity-can-be-capped
  (harness-check-slips)
  (should (memq 'eigenword-error (options-faces)))
  (options-with eigenword-max-severity 'information
    (harness-wait (equal (options-faces) '(eigenword-note)))))

(harness-deftest the-new-kinds-and-regions-are-accepted
  (eigenword-restart)
  (harness-check "notes.txt" "It is a apple. It is faster then before.\n" "a" "then")
  (options-with eigenword-language "en_gb"
    (options-with eigenword-kinds '(confusion missing extra)
      (harness-expect "then")))
  (should-not eigenword--last-message))

(harness-deftest one-buffer-can-have-its-own-language
  (harness-check-slips)
  (harness-check "dansk.txt" options-danish)
  (harness-keys "M-x eigenword-set-language RET da RET")
  (harness-wait (string-match-p "\\`en\\|hus" (or (car (harness-underlined)) "")))
  (should-error (eigenword-set-language "xx") :type 'user-error)
  (should (equal eigenword-language "da"))
  (with-current-buffer "notes.txt"
    (insert "It has it's own queue.\n\n")
    (harness-expect "it's" "form" "then" "their"))
  (eigenword-set-language "")
  (harness-expect))

(harness-deftest a-directory-variable-sets-the-language-unasked-and-outlasts-a-restart
  (write-region "((nil (eigenword-language . \"da\")))" nil ".dir-locals.el" nil 'quiet)
  (harness-visit "dansk.txt" options-danish)
  (eigenword-mode)
  (harness-wait (harness-underlined))
  (eigenword-restart)
  (insert options-danish "\n")
  (harness-wait (length= (harness-underlined) 2)))

(harness-deftest the-reason-is-the-commands-once-with-the-words-meanings
  (harness-check "notes.txt" "The parcel came form the north.\n" "form")
  (let ((text (flymake-diagnostic-text (car (flymake-diagnostics))))
        (finding (car (harness-command-findings))))
    (should (string-match "([0-9]+%)" text))
    (should (string-search (match-string 0 text) (harness-command)))
    (should (length= (plist-get finding :meanings) 2))
    (dolist (part (cons (plist-get finding :evidence)
                        (mapcar (lambda (entry) (plist-get entry :meaning)) (plist-get finding :meanings))))
      (should (length= (split-string text (regexp-quote part)) 2)))))

(harness-deftest the-global-mode-reads-each-format-as-itself
  (global-eigenword-mode)
  (unwind-protect
      (pcase-dolist (`(,name ,text)
                     '(("manual.texi" "@example\nIt came form it.\n@end example\n\nIt is faster then before.\n")
                       ("book.dbk" "<book><screen>It came form it.</screen><para>It is faster then before.</para></book>")
                       ("topic.dita" "<topic><body><codeblock>It came form it.</codeblock><p>It is faster then before.</p></body></topic>")
                       ("App.vue" "<template><p>It is faster then before.</p></template>\n<script>let a = 'It came form it.'</script>")
                       ("App.svelte" "<script>let a = 'It came form it.'</script>\n<p>It is faster then before.</p>")
                       ("study.ipynb" "{\"cells\": [{\"cell_type\": \"code\", \"source\": [\"a = 'It came form it.'\"]},
 {\"cell_type\": \"markdown\", \"source\": [\"It is faster then before.\"]}], \"metadata\": {}, \"nbformat\": 4}")))
        (harness-visit name (string-replace "It came form it." "The parcel came form the north." text))
        (ert-info (name) (harness-expect "then")))
    (global-eigenword-mode -1)))
