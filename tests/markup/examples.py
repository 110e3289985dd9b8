"""Small documents in each format with the prose that they hold. A bar parts passages, § is an opaque token,
and ¬ a hyphen at the end of a line.
"""

TEXT = [
    ("Call read() thus:\n\n    if (a == b) {\n    f(a);\n    }\n    and so on", "Call § thus:|and so on"),
    ("eigenword: off to a good start", "eigenword: off to a good start"),
    ("The parcel came\nfrom the north.\n\nIt was late.", "The parcel came from the north.|It was late."),
    ("Summary\nThe parcel came.\n- one\n  more\n2. Two", "Summary|The parcel came.|one more|Two"),
    ("Title\n=====\nthe text", "Title|the text"),
    (
        "We walked along the river for an hour before we met\nAnna there.",
        "We walked along the river for an hour before we met Anna there.",
    ),
    ("Run `a b` on /etc/hosts and/or src/main.py.", "Run § on § and/or §."),
    ("See https://example.org/a_(b), www.example.org or <me@example.org>.", "See §, § or §."),
    ("It is *much* faster, isn't `it'?", "It is much faster, isn't 'it'?"),
    ("> quoted\n> twice\n\n```\ncode\n\nmore\n```\nafter", "quoted twice|after"),
    ("Keep \ufffc as  it\tis.", "Keep § as it is."),
    (
        "It was bet-\nter, up-to-\ndate and an x-\nray of Anglo-\nSaxons",
        "It was bet¬ter, up-to-date and an x-ray of Anglo-Saxons",
    ),
    (
        "Style it so:\ntd, th {\nvertical-align: top;\n}\nand a, b { margin: 0 auto; }\nThat is all;",
        "Style it so:|That is all;",
    ),
    ('"[T]he court" said so', '"§ court" said so'),
    ("one\nno  eigenword: off-line\nwrite `eigenword: off-line`", "one § write §"),
]
MARKDOWN = [
    ("import duties, and\nexport default rates", "import duties, and export default rates"),
    ("---\nlayout: no\n\nmore: no\n---\n# Head #\ntext", "Head|text"),
    ("---\n\nA rule is not front matter.\n\n---\n", "A rule is not front matter."),
    ("+++\na = 1\n+++\nHead\n====\ntext", "Head|text"),
    ("a **bold** and _slanted_ ~~old~~ snake_case 2 * 3", "a bold and slanted old snake_case 2 * 3"),
    ("a [link *text*](<a b> \"title\") or [ref][x] ![alt](i.png)\n\n[x]: http://a.b 'no'", "a link text or ref §|alt"),
    ("> one\n> two\nthree\n> > four", "one two three|four"),
    (
        "1. one\n\n    more of one\n\n        code\n- [x] two\n  - three\n\ntext\n\n    code",
        "one|more of one|two|three|text",
    ),
    ("- item\n\n  ````\n  ```\n\n  code\n  ````\n  after", "item|after"),
    ("```\n    ```\n> ```\nno\n```\n-\tone\n\n\ttwo\n\n\t\tno\n\n> 1. three\n>\n>     four", "one|two|three|four"),
    ("> ```\n> code\n\ntext", "text"),
    ("a | b\n--|--\n`x|y` c | d\n\ne | f", "a|b|§ c|d|e | f"),
    ("It costs $5 or $6, and $x + y$ is\n\n$$\na b\n\nc\n$$\n\nend", "It costs $5 or $6, and § is|end"),
    ("a <b>bold</b> <code>x y</code> caf&eacute; \\* <!-- no --> end", "a bold § café * end"),
    ("<!--\nno\n\nno\n-->\n<pre>\nno\n\nno\n</pre>\n<div>\nyes\n</div>", "yes"),
    (
        "!!! note\n\n    in a note\n\ntext[^1] on^[an aside] here\n\n[^1]: a note",
        "in a note|text on here|an aside|a note",
    ),
    ("```\nnever closed\n\nstill read, `and this", "still read, and this"),
    (
        "---\ntitle: 'It''s so' # no\ndescription: >\n  one\n  two\n\n  three\ntags: [no]\n"
        'summary: "a \\"b\\""\n---',
        'It\'s so|one two|three|a "b"',
    ),
    ('+++\ntitle = "One"\nslug = "no"\n+++\n<img src="a" alt="A cat"> and [![A dog](a)](b)', "One|§ and §|A cat|A dog"),
    (
        "(no)=\n````{admonition} A title\n:class: no\n\none\n\n```{code-block} c\n:caption: Two\nno\n"
        "```\n````\n% no\n\n```\nno\n```\nthree",
        "A title|one|Two|three",
    ),
    (
        "```{note} One\nmore\n```\n```{figure} no.png\n---\nname: no\n---\nTwo\n```\n```{toctree}\nno\n```",
        "One more|Two",
    ),
    ("::::{tab-set}\n:::{tab-item} One\n:sync: no\ntwo\n:::\n::::\n:::{math}\nno\n\nno\n:::", "One|two"),
    ("```{eval-rst}\n.. note:: one\n\n.. code:: c\n\n   no\n\n   no\n\ntwo\n```\nthree", "one|two|three"),
    (
        "see {ref}`the guide <a>`, {ref}`no` and {py:class}`A`\n\n```{versionadded} 1.2 So new\n```",
        "see the guide, § and §|So new",
    ),
    (
        '???+ tip "One"\n    two\n\n    === "Three"\n\n        four\n\n            no\n\n/// note | Five\nsix\n///',
        "One|two|Three|four|Five|six",
    ),
    (":::tip[One]\ntwo\n:::\n\n:::note Three\n:::\n\n::: no.no\n    no: no", "One|two|Three"),
    ("a[^1]\n\n [^1]:\n    one\n\n    two", "a|one|two"),
    ("Set $HOME to it and `$x`, or ${PATH}", "Set $HOME to it and §, or §"),
    ("td, th {\ncolor: #fff;\n}\n\nre`load` it in <span lang='fr'>non</span> `T`he", "§ it in § §"),
]
MDX = [
    (
        "import A from 'a'\nexport const b = {\n  c: 'no'\n}\n\n<Note kind={{a: 'no'}}>\n\n"
        "    in a note {x.y}\n\n</Note>",
        "in a note §",
    ),
    ("press <Icon name='a b' /> now {/* no */}\n\n<Card\n  title=\"no no\"\n>\nyes\n</Card>", "press § now|yes"),
    (
        '<a\n  style={{\n    a: "no",\n  }}\n  title="no"\n>yes</a>\n\n<Tabs\n  a={[\n\n    {b: "no"},\n- 1]}>\n\ntext',
        "yes|text",
    ),
    ("export const A = () => {\n  no\n\n  no no\n};\n\nyes", "yes"),
]
QUARTO = [
    (
        "::: {.callout-note}\nAs @knuth and [see @a, p. 3] say {{< var x >}}\n:::\n\n```{r}\n#| no\n```\n## Head {#id}",
        "As § and § say §|Head",
    ),
    (
        'See \\@ref(fig:a) and (ref:b).\n\n::: {.callout-tip title="A title"}\n:::\n\n```{python}\nno\n```',
        "See § and §.|A title",
    ),
]
LATEX = [
    ("run \\lstinline[a=b]|no no| or \\mintinline{c}{no} now", "run § or § now"),
    ("call \\texttt{roll}\\textit{foo} on \\texttt{x}s", "call § on §s"),
    (
        "\\documentclass{a}\n\n\\title{A title}\\foo{no no no no}\n\\begin{document}\nyes\n\\end{document}\n\nno",
        "A title|yes",
    ),
    ("\\section*[no]{Head}\\label{a b c d}text % no\n% no\nmore, 5\\% of~it", "Head|text more, 5% of it"),
    ("an \\emph{old \\textbf{one}} {\\em by} \\citep[p.~4]{a b} in \\textcolor{red}{ink}", "an old one by § in ink"),
    ("so $a$, \\(b\\) and\n\\begin{align*}\nx &= a b.\n\\end{align*}\nThen \\[c\\] too", "so §, § and §. Then § too"),
    ("faster\\footnote{A note.} than ``that''", "faster than “that”|A note."),
    ("\\begin{itemize}[a]\n\\item one\n\\item[b] two\n\\end{itemize}", "one|two"),
    ("\\begin{tabular}{ll}\\hline one & two \\\\ three & four\\end{tabular}", "one|two|three|four"),
    (
        "\\begin{verbatim}\nno\n\nno\n\\end{verbatim}\nuse \\verb|a}| or \\url{a%b} or {\\tt a b} now",
        "use § or § or § now",
    ),
    ("caf\\'e na\\\"{\\i}ve bl\\aa\\ gr{\\o}d", "café naïve blå grød"),
    ("\\ours{} is \\mine{all of these words} \\code{not any of these} \\foo{x}", "§ is all of these words § §"),
    ("\\newcommand{\\a}[1]{no no no no}\\def\\b#1{no}\\iffalse no\n\nno\\fi yes", "yes"),
    ("\\begin{equation}\nx\n\nstill \\emph{read $x", "still read $x"),
    (
        "\\lettrine[a=1]{T}{he town} and \\initial{T}{he town is very old} in\\foo{} \\foo{}n",
        "The town and § town is very old § §",
    ),
    (
        "\\change{no}{these are the words} \\swap{these are the words}{and so}",
        "§ these are the words these are the words § and so",
    ),
    (
        "\\foreignlanguage{french}{il a un chien} or \\textgerman{es ist ein Hund}\n"
        "\\begin{otherlanguage}{french}non\\end{otherlanguage}",
        "§ or §",
    ),
    (
        "\\DefineVerbatimEnvironment{out}{Verbatim}{}\\newcommand{\\cmd}[1]{\\texttt{#1}}\n\n"
        "\\begin{out}\nno\n\nno\n\\end{out}\n"
        "run \\cmd{not any of these}\\begin{pythoncode}no\\end{pythoncode}",
        "run §",
    ),
]
ORG = [
    (
        "#+TITLE: A title\n#+OPTIONS: no\n* TODO [#A] Head :tag:\nSCHEDULED: <2020-01-01>\n:LOGBOOK:\nno\n:END:\ntext",
        "A title|Head|text",
    ),
    ("a *bold /and/ so* =x y=, ~z~ [[a b][link]] [[c]] and/or[fn:1] $x$", "a bold and so §, § link § and/or §"),
    ("#+begin_src c\nno\n\nno\n#+end_src\n#+begin_quote\nyes\n#+end_quote\n: no\n# no", "yes"),
    ("- [ ] one\n  more\n- term :: two\n| a | b |\n|---+---|", "one more|term|two|a|b"),
    ("#+begin_src c\nno\n\nstill read", "still read"),
    ("=a=\u200bs and *T*\u200bhe =b=", "§s and The §"),
]
RST = [
    ("the name *name* of __getattr__", "the name § of §"),
    ("=====\nTitle\n=====\na ``b c``, :ref:`d e`, `f g <h>`_ and **bold** ref_ [1]_", "Title|a §, §, f g and bold ref"),
    ("Like this::\n\n   no\n\n   no\n\nyes\n\n>>> no\nno", "Like this:|yes"),
    ("- item::\n\n    no\n\n  more\n- two\n  lines", "item:|more|two lines"),
    (
        ".. code-block:: c\n   :a: b\n\n   no\n\n.. note:: one\n   two\n\n   three\n\n.. no\n   no\n.. _a: no",
        "one two|three",
    ),
    (
        ".. function:: f(a)\n   :noindex:\n\n   Uses *a* well.\n\n   :param a: the\n      input\n"
        "   :type a: no\n\nan *old* one",
        "Uses § well.|the input|an old one",
    ),
    ("term\n   its meaning", "term|its meaning"),
    ("+-----+-----+\n| one | a   |\n| two | b   |\n+-----+-----+", "one two|a b"),
    ("===  ===\none  two\n===  ===", "one|two"),
    ("see :doc:`the guide <a>` and :py:func:`f <g>`", "see the guide and §"),
    (
        ".. image:: no\n   :alt: A cat\n      asleep\n   :width: no\n\n.. list-table:: One\n"
        "   :widths: no\n\n   * - two\n\n"
        ".. versionadded:: 1.2 Three",
        "A cat asleep|One|two|Three",
    ),
]
ASCIIDOC = [
    ("it`'s \"`so`\", `a`'s", "it's \"so\", §'s"),
    (
        "= Title\n:a: no\n\n.Caption\nTIP: a *bold* `x y` {attr} https://a.b[link] <<a,here>>\n// no\ntoo",
        "Title|Caption|a bold § § link here too",
    ),
    (
        "[source]\n----\nno\n\nno\n----\n\n////\nno\n////\n====\nyes\n====\n\n  no\n\n[source]\nno\n\nvideo::a[no]",
        "yes",
    ),
    ("* one\nmore\n. two\n\nterm::\n\tits meaning", "one more|two|its meaning"),
    ("|===\n|one |two\n\na|three\n|===\n\na | b", "one|two|three|a | b"),
    ("Title\n-----\nfaster.footnote:[A note.] stem:[x] it", "Title|faster. § it|A note."),
    ("------\nno\n----\nno\n------\nyes\n\n....\nno\n.......\nmore", "yes|more"),
    (":description: One\n\nimage::a.png[A cat,200]\n\nsee image:b.png[width=2] now", "One|A cat|see § now"),
    ("-----BEGIN PGP SIGNATURE-----\n\nno", ""),
]
TYPST = [
    ('#set text(\n  a: "no",\n\n  b: 1)\n#let f(x) = {\n  no\n}\n= Head <a>\ntext', "Head|text"),
    (
        'a *bold* _one_ `x y` $z$ @ref #emph[and so] #link("a")[here] #f(1) // no\nend /* no */',
        "a bold one § § § and so here § end",
    ),
    ("- one\n  more\n+ two\n/ Term: three", "one more|two|three"),
    ('#figure(image("no"), caption: [A caption])\n\n#table([one], [two])', "A caption|one|two"),
    ("faster#footnote[A note.] than https://a.b/c [it]", "faster than § [it]|A note."),
    ("#figure(no\n\nstill read", "still read"),
    ("#drop[T]he #opt[a][b] is #mine[all of these words]", "§ § is all of these words"),
]
HTML = [
    (
        "<h1 a='>'>Head</h1><p>a <em>b</em>\n\nc <code>d <b>e</b></code>&nbsp;it&#39;s<li>f<td>g",
        "Head|a b c § it's|f|g",
    ),
    ("<style>no</style><script>\n<p>no</script><!-- no\n<p>no --><pre>no</pre>yes", "yes"),
    ("one<br>two<br>Three {{ no no }} <img src='no'> 1 < 2 <b", "one two|Three § § 1 < 2"),
    (
        '<meta name="description" content="One &amp; two"><p>a <img alt="A cat"> <i lang=fr>non</i>',
        "One & two|a § §|A cat",
    ),
    ("<p>From $PATH, or $a to the cost of b$.<p>So $x$ is", "From $PATH, or $a to the cost of b$.|So § is"),
]
VUE = [
    (
        '<template>\n  <p v-if="a > b">Hi {{ a }}, see <router-link to="no">this</router-link> now</p>\n'
        "  <Tab>One</Tab>\n  <Tab @click='no'>Two</Tab>\n</template>\n<script setup>\nconst a = '<p>no'\n\n"
        "// a comment\n</script>\n<style>\ntd, th { top: 0; }\n/* another */\n</style>\n<i18n>\nno\n</i18n>",
        "Hi §, see this now|One|Two|a comment|another",
    ),
    ('<template lang="pug">\np no\n</template>', ""),
]
SVELTE = [
    (
        "<script>\nlet a = `\n<p>no`\n</script>\n{#if a > 1}one{:else}two {b} <Icon a={b} /> too{/if}\n"
        "<button on:click={() => no(a > 1)}>Press</button><img src={a} alt='A cat'>",
        "one|two § § too|Press|A cat",
    ),
]
XML = [
    ('<?xml version="1.0"?>\n<project><name>no no</name><description>A tool</description></project>', "A tool"),
    ('<!DOCTYPE book [\n<!ENTITY a "no">\n]>\n<book><refpurpose>all of it</refpurpose></book>', "all of it"),
]
DOCBOOK = [
    (
        "<title>Head</title>\n<para><command>ls</command> is <emphasis>very</emphasis><indexterm><primary>no</primary>"
        "</indexterm> old<footnote><para>A note.</para></footnote>, says &name; in <xref linkend='a'/>\nand "
        "<quote>so</quote> <guimenu>no</guimenu>.</para>\n<screen>no\n<para>no</screen><!-- no -->",
        "Head|§ is very old, says § in § and “so” §.|A note.",
    ),
    (
        "<varlistentry><term>one</term><term>two</term>\n<listitem><para>three</para></listitem></varlistentry>"
        "<programlisting><![CDATA[\n<para>no]]></programlisting>",
        "one|two|three",
    ),
]
DITA = [
    (
        "<task><title>Head</title><prolog><author>no</author></prolog><step><cmd>Open a <term>map</term> with "
        "<codeph>no</codeph> or <keyword keyref='a'/></cmd></step><codeblock>no</codeblock>"
        "<p>a <ph xml:lang='fr'>non</ph><fn>A note.</fn> b</p></task>",
        "Head|Open a map with § or §|a § b|A note.",
    ),
]
TEXINFO = [
    (
        "\\input texinfo\n@node No, No\n@chapter Head\n@cindex no\nA @code{a @var{b}} is @emph{so\n@cindex no\n@c no\n"
        "old}@footnote{A note.}, @pxref{No}, caf@'e@dots{} @uref{no, a link}",
        "Head|A § is so old, §, café… a link|A note.",
    ),
    ("@example\nno\n\nno\n@end example\n@noindent\nyes\n@menu\n* no::\n@end menu\n@bye\nno", "yes"),
    (
        "@table @code\n@item no\none\n@end table\n@itemize\n@item two\nmore\n@end itemize\n@defun no no\nthree\n"
        "@end defun\n@multitable {no} {no}\n@item four @tab five\n@end multitable",
        "one|two more|three|four|five",
    ),
]
MAIL = [
    ("Sender: a\nReferences: " + "x" * 200 + "\nKeywords: no\n\nHi Bob,\nYes", "Hi Bob,|Yes"),
    ("To: a\nCc: no\n--text follows this line--\nAnna writes:\n> no\nyes\nand so\n-- \nno\n\nno", "yes and so"),
    ("Hi,\n\nno headers\n\n-----Original Message-----\nno", "Hi,|no headers"),
    (
        'From: a\nContent-Type: multipart/mixed;\n boundary="b"\n\nno\n--b\nContent-Type: text/plain; charset=utf-8\n'
        "Content-Transfer-Encoding: quoted-printable\n\nIt=E2=80=99s fas=\nter =\nnow\n> no =\nno\n"
        "--b\nContent-Type: image/png\n\nno\n--b\n\nlast\n--b--\nno",
        "It’s faster now|last",
    ),
    ("From: a\nSubject: Re: [list] One\n two =?utf-8?Q?no?=\nTo: no\n\nthree", "One two §|three"),
]
COMMIT = [
    (
        "fix(core): Do it\n\nOne\n# no\nmore:\n\n    no\n\nSigned-off-by: no\n# ----- >8 -----\nno\n\nno",
        "Do it|One more:",
    ),
]
CODE = {
    "c": [
        (
            '/**\n * One\n * two.\n *\n * @param a the input\n */\nf("// no", \'"\'); // three\n'
            "// x = f(y);\n// four\n// five",
            "One two.|the input|three|four five",
        ),
        ("/* one\n\n   two */ no /* never closed\n\nno", "one|two|never closed"),
    ],
    "python": [
        (
            '"""One.\n\n>>> no\nno\n\nArgs:\n    a (int): the\n        input\n"""\nx = """\n# no\n\n'
            'no"""\nf(\n  """no""")',
            "One.|the input",
        ),
        (
            'def f() -> "A":  # one,\n    r"""Two."""\n    a = {\n\n"k":\n"""no""",\n"no"\n}\n    b = \\\n"no"',
            "one,|Two.",
        ),
        ('x = f(\nclass A:\n    """One."""\n    a = 1\n    "Two."\n    "no".split()', "One.|Two."),
        ("def f():\n    'One.'\n    g('# no')  # two\n    h()  # three", "One.|two|three"),
    ],
    "javascript": [("a = `\n// no\n`; b = /[/*]'/; // one {@link A} two", "one § two")],
    "rust": [("/// One [`A`]\n/// ```\n/// no\n/// ```\nfn f<'a>(x: &'a str) { \"\n// no\" } // two", "One §|two")],
    "go": [
        ("/*\nLike so:\n\n\tno no\n\nTwo\n*/\npackage a", "Like so:|Two"),
        ("// One\n// two\nvar a = `\n// no`", "One two"),
        (
            "// Parse reads:\n//\n//\tno no\n//\n//   - one\n//     more\n//\n// Parse ends.\nfunc (a *A) Parse() {}",
            "§ reads:|one more|§ ends.",
        ),
        (
            "\t// Metrics configures metrics.\n\tMetrics *M\n\tTags []T // Tags lists them",
            "§ configures metrics.|§ lists them",
        ),
        (
            "// A files holds files.\ntype files int\n\n\t// Return it now\n\treturn it",
            "A § holds files.|Return it now",
        ),
    ],
    "clojure": [
        (
            '(defn ^:private f "One." [a] "no")\n(def a "no")\n(def b "Two." 1)\n(def ^{:doc "Three."} c)',
            "One.|Two.|Three.",
        )
    ],
    "lisp": [('(define (f) "no")\n(define (g) "One." 1)\n(defclass a () ((b :documentation "Two.")))', "One.|Two.")],
    "shell": [("#!/bin/sh\necho $# a#b '# no' # one\ncat <<EOF\n# no\nEOF\n# two", "one|two")],
    "emacs-lisp": [
        (';;; One\n(defun f ()\n  "Two `a-b\' three."\n  (g ?\\" "; no"))', "One|Two § three."),
        (
            '(defvar a\n  \'(("no" . ?\\()\n\n    "no")\n  "One.\n\nTwo \\\\[a-b] \\"so\\".")\n(defvar b "no")',
            'One.|Two § "so".',
        ),
        (
            '(progn\n  (cl-defmethod f :around ((a b)) "One." "no")\n  (define-derived-mode a b "no" "Two."))',
            "One.|Two.",
        ),
        (
            '(defun f (\n(defcustom a "no" "One." :type "no")\n(my-defthing a (b)\n  "Two and more.")',
            "One.|Two and more.",
        ),
    ],
    "lua": [("--[[ one\ntwo ]] a = '-- no' -- three", "one two|three")],
    "haskell": [("{-# no #-}\n-- | One\nf' = a --> b {- two -}", "One|two")],
    "ruby": [('=begin\none\n=end\nputs "#{no}" # two', "one|two")],
    "yaml": [("a: it's a#b # one", "one")],
}
BY_SYNTAX = {
    "text": TEXT,
    "markdown": MARKDOWN,
    "mdx": MDX,
    "quarto": QUARTO,
    "latex": LATEX,
    "org": ORG,
    "rst": RST,
    "asciidoc": ASCIIDOC,
    "typst": TYPST,
    "html": HTML,
    "vue": VUE,
    "svelte": SVELTE,
    "xml": XML,
    "docbook": DOCBOOK,
    "dita": DITA,
    "texinfo": TEXINFO,
    "mail": MAIL,
    "commit": COMMIT,
    **CODE,
}


def prose(passages):
    return "|".join(passage.text for passage in passages).replace("\ufffc", "§").replace("\xad", "¬")
