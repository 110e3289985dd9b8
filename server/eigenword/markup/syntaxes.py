"""The formats by name, and how a file name or an editor's language id selects one."""

# For each syntax: its scanner, then its file suffixes (with a dot), its file names and its other language ids.
_CODE, _LISP = "code.scanner.CodeScanner", "code.lisp.LispScanner"
_TABLE = {
    "text": ("plain.TextScanner", ".txt .text", "plaintext plain txt fundamental"),
    "markdown": (
        "markdown.scanner.MarkdownScanner",
        ".md .markdown .mdown .mkd .mkdn .mdwn",
        "md gfm myst pandoc poly-markdown markdown.pandoc",
    ),
    "mdx": ("markdown.scanner.MarkdownScanner", ".mdx", "markdown.mdx"),
    "quarto": ("markdown.scanner.MarkdownScanner", ".qmd .rmd", "rmd rmarkdown poly-quarto poly-markdown+r"),
    "latex": ("latex.scanner.LatexScanner", ".tex .ltx .latex .rnw", "tex plaintex plain-tex rnoweb rsweave"),
    "org": ("org.OrgScanner", ".org", ""),
    "rst": ("rst.RstScanner", ".rst .rest .rst.txt", "restructuredtext"),
    "asciidoc": ("asciidoc.AsciidocScanner", ".adoc .asciidoc .asc", "adoc asciidoctor"),
    "typst": ("typst.TypstScanner", ".typ", ""),
    "html": ("html.scanner.HtmlScanner", ".html .htm .xhtml", "xhtml mhtml web htmldjango django-html"),
    "vue": ("html.component.ComponentScanner", ".vue", "vue-html"),
    "svelte": ("html.component.ComponentScanner", ".svelte", ""),
    "docbook": ("html.xml.XmlScanner", ".dbk .docbook", "docbk"),
    "dita": ("html.xml.XmlScanner", ".dita .ditamap", ""),
    "xml": ("html.xml.XmlScanner", ".xml", "nxml"),
    "texinfo": ("texinfo.TexinfoScanner", ".texi .texinfo .txi", ""),
    "notebook": ("notebook.NotebookScanner", ".ipynb", "ipynb jupyter"),
    "mail": ("mail.MailScanner", ".eml", "message email eml mu4e-compose notmuch-message"),
    "commit": (
        "commit.CommitScanner",
        ".gitcommit commit_editmsg merge_msg tag_editmsg squash_msg notes_editmsg edit_description",
        "git-commit gitcommit scminput log-edit vc-git-log-edit git-commit-elisp-text",
    ),
    "c": (_CODE, ".c .h", "objective-c objc"),
    "clojure": (_LISP, ".clj .cljs .cljc", "clojurescript clojurec"),
    "cpp": (_CODE, ".cpp .cc .cxx .hpp .hh .hxx .cu .mm", "c++ cuda cuda-cpp objective-cpp objcpp"),
    "csharp": (_CODE, ".cs", "cs c-sharp"),
    "css": (_CODE, ".css", ""),
    "dart": (_CODE, ".dart", ""),
    "elixir": (_CODE, ".ex .exs", ""),
    "emacs-lisp": (_LISP, ".el", "elisp lisp-interaction"),
    "erlang": (_CODE, ".erl .hrl", ""),
    "go": ("code.go.GoScanner", ".go", ""),
    "haskell": (_CODE, ".hs .elm", "elm"),
    "java": (_CODE, ".java", ""),
    "javascript": (_CODE, ".js .mjs .cjs .jsx", "javascriptreact js js2 jsx js-jsx rjsx"),
    "julia": (_CODE, ".jl", ""),
    "kotlin": (_CODE, ".kt .kts", ""),
    "lisp": (_LISP, ".lisp .scm .rkt", "commonlisp common-lisp scheme racket"),
    "lua": (_CODE, ".lua", ""),
    "make": (_CODE, ".mk makefile gnumakefile", "makefile makefile-gmake"),
    "ocaml": (_CODE, ".ml .mli", "tuareg"),
    "perl": (_CODE, ".pl .pm", "cperl"),
    "php": (_CODE, ".php", ""),
    "powershell": (_CODE, ".ps1 .psm1", "ps1"),
    "python": ("code.python.PythonScanner", ".py .pyi .pyw .pyx", "cython"),
    "r": (_CODE, ".r", "ess-r"),
    "ruby": (_CODE, ".rb .rake rakefile gemfile", ""),
    "rust": (_CODE, ".rs", "rustic"),
    "scala": (_CODE, ".scala .groovy .gradle", "groovy"),
    "scss": (_CODE, ".scss .less", "less less-css"),
    "shell": (_CODE, ".sh .bash .zsh .cmake cmakelists.txt dockerfile", "shellscript sh bash zsh cmake dockerfile"),
    "sql": (_CODE, ".sql", ""),
    "swift": (_CODE, ".swift", ""),
    "toml": (_CODE, ".toml", "conf-toml"),
    "typescript": (_CODE, ".ts .mts .cts .tsx", "typescriptreact tsx"),
    "yaml": (_CODE, ".yaml .yml", ""),
    "zig": (_CODE, ".zig", ""),
}
SYNTAXES = tuple(_TABLE)
MARKDOWNS = ("markdown", "mdx", "quarto")
CODE_SYNTAXES = frozenset(syntax for syntax, row in _TABLE.items() if row[0].startswith("code."))
FRONT_MATTER = "front matter"
"""A syntax that occurs only within Markdown."""
SCANNERS = {syntax: row[0] for syntax, row in _TABLE.items()}
SCANNERS[FRONT_MATTER] = "markdown.front_matter.FrontMatterScanner"
_BY_FILE = {file: syntax for syntax, (_, files, _) in _TABLE.items() for file in files.split()}
_BY_FILE |= dict.fromkeys("readme news changes changelog install contributing todo faq".split(), "text")
_DIALECTS = {
    "markdown": ("mdx", "quarto"),
    "html": ("vue", "svelte"),
    "xml": ("docbook", "dita", "html"),
    "javascript": ("notebook",),  # Emacs opens JSON in a mode for JavaScript
}
_BY_ID = {name: syntax for syntax, (_, _, ids) in _TABLE.items() for name in (syntax, *ids.split())}


def syntax_for(name: str | None, language_id: str | None = None) -> str | None:
    """The syntax for a file's name or path and an editor's language id, or None if neither is known.

    The id wins, unless it says no more than "plain text", or "Markdown", "HTML" or "XML" of a dialect of that.
    """
    by_id = _BY_ID.get((language_id or "").lower().removesuffix("-mode").removesuffix("-ts"))
    file = (name or "").replace("\\", "/").rpartition("/")[2].lower()
    suffixes = ["." + ".".join(file.split(".")[-count:]) for count in (2, 1) if file.count(".") >= count]
    by_name = next((_BY_FILE[key] for key in (file, *suffixes) if key in _BY_FILE), None)
    if by_id in (None, "text") or by_name in _DIALECTS.get(by_id or "", ()):
        return by_name or by_id
    return by_id
