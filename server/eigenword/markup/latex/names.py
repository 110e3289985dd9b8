"""What LaTeX's common commands and environments do with their arguments."""

_LANGUAGES = """american=en-US australian=en-AU brazil=pt-BR brazilian=pt-BR british=en-GB canadian=en-CA catalan=ca
    czech=cs danish=da dutch=nl english=en finnish=fi francais=fr french=fr frenchb=fr german=de greek=el hungarian=hu
    icelandic=is italian=it latin=la magyar=hu naustrian=de-AT newzealand=en-NZ ngerman=de norsk=nb nynorsk=nn polish=pl
    portuges=pt portuguese=pt romanian=ro russian=ru spanish=es swedish=sv turkish=tr UKenglish=en-GB ukrainian=uk
    USenglish=en-US"""
LANGUAGES = {name: code for name, _, code in (pair.partition("=") for pair in _LANGUAGES.split())}
"""The codes of languages, by their names in babel and polyglossia."""

MATH_ENVIRONMENTS = frozenset(
    """align alignat aligned array bmatrix cases darray dgroup displaymath dmath empheq eqnarray equation flalign gather
    IEEEeqnarray math matrix multline pmatrix split subequations tikzcd vmatrix xalignat""".split()
)
RAW_ENVIRONMENTS = frozenset(
    """algorithmic alltt asy axis biblist BVerbatim circuitikz code codeexample comment filecontents forest Highlighting
    listing lstlisting luacode LVerbatim macrocode minted pgfpicture picture prooftree pspicture pycode semiverbatim
    Sinput Soutput spverbatim tcblisting thebibliography tikzpicture verbatim Verbatim verbatimtab""".split()
)
NAMED_LIKE_CODE = (
    r"(?:[A-Za-z]{0,20}(?:[Cc]ode|[Ll]isting|[Vv]erbatim|[Cc]onsole)s?|bash|python|shell|terminal|lst[a-z]{1,20}+)"
)
"""For an environment whose definition is in another file."""
FOREIGN_ENVIRONMENTS = frozenset(("otherlanguage", *LANGUAGES))
PROSE_ENVIRONMENTS = frozenset(
    """abstract center corollary definition description document enumerate figure itemize lemma minipage proof
    proposition remark table theorem""".split()
)
QUOTES = frozenset("displayquote quotation quote quoting verse".split())
TABLES = frozenset("longtable tabular tabularx tabulary tblr".split())
TITLED_ENVIRONMENTS = frozenset("alertblock block exampleblock frame".split())

OF_PROSE = dict.fromkeys(
    """added alert emph enquote ensuretext fbox hbox hl MakeLowercase MakeUppercase mbox only sout text textbf textit
    textmd textnormal textquote textrm textsc textsf textsl textup uline ul uncover underline""".split(),
    0,
) | {"colorbox": 1, "href": 1, "hyperlink": 1, "hyperref": 0, "hypertarget": 1, "textcolor": 1}
"""Commands whose last argument is part of the sentence, with the number of arguments before it."""

OF_PASSAGES = dict.fromkeys(
    """caption chapter footnote footnotetext framesubtitle frametitle marginpar paragraph part section sidenote
    subcaption subparagraph subsection subsubsection subtitle thanks title todo""".split(),
    0,
) | {"captionof": 1, "multicolumn": 2, "multirow": 2, "parbox": 1}
"""Commands whose last argument is read apart from its surroundings."""

SILENT = frozenset(
    """addcontentsline color glsadd hspace index label nocite nomenclature phantom setcounter setlength
    textsuperscript vspace""".split()
)
"""Commands that leave no word on the page, with their arguments."""

DECLARATIONS = frozenset(
    """allowbreak bf bfseries centering em footnotemark footnotesize huge Huge it itshape large Large LARGE noindent
    nolinebreak normalfont normalsize pause protect raggedright relax rm rmfamily sc scriptsize scshape sf sffamily sl
    slshape small tiny unskip upshape xspace""".split()
)
BREAKS = frozenset(
    """addbibresource address author bibitem bibliography bibliographystyle bigskip bottomrule clearpage cline cmidrule
    date DeclareMathOperator graphicspath hline hypersetup include includegraphics input keywords lstinputlisting
    lstset maketitle medskip midrule newcommand newenvironment NewDocumentCommand newpage newtheorem pagestyle par
    providecommand renewcommand renewenvironment RequirePackage smallskip tableofcontents tikzset toprule
    usepackage""".split()
)
"""Commands that end a passage, and whose arguments are not prose."""

OPAQUE_COMMANDS = frozenset(
    "autoref cref Cref ensuremath eqref foreignlanguage foreignquote nameref pageref ref textlang url".split()
) | {f"text{language}" for language in LANGUAGES}
"""Commands whose arguments are not prose, however much they look like it. All citing commands are among them."""
CODE_COMMANDS = frozenset("code command lstinline mintinline path texttt".split())
DROP_CAPITALS = frozenset("lettrine Lettrine dropcap".split())
"""Commands whose two arguments are a word's first letter, and the rest of it."""

SYMBOLS = {
    **dict.fromkeys("quad qquad space enspace hfill newline linebreak".split(), " "),
    **dict.fromkeys("dots ldots textellipsis".split(), "…"),
    "textemdash": "—",
    "textendash": "–",
    "textquoteright": "’",
    "slash": "/",
}
LETTERS = dict(zip("aa AA ae AE i l L o O oe OE ss".split(), "åÅæÆiłŁøØœŒß", strict=True))
ACCENTS = dict(
    zip("`'^~=u.\"rHvck", "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328", strict=True)
)
