"""One self-contained page, without scripts."""

from collections.abc import Iterable, Iterator, Sequence

from eigenword.cli.formats import Tally
from eigenword.cli.notebooks import by_cell
from eigenword.cli.terminal import counted
from eigenword.display.marking import STYLE, clusters, escape, mark_up, reach
from eigenword.display.report import Report
from eigenword.finding import Finding, percent

_MOST_CONTEXT = 160
_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>eigenword</title>"""
_PAGE_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }
body, pre { overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin-bottom: 0.25rem; }
h2 { font: 600 1rem ui-monospace, monospace; margin: 2.25rem 0 0.75rem; }
h2 small, .quiet { color: var(--hint); font: 0.875rem system-ui, sans-serif; }
nav { columns: 20rem; }
a { color: var(--information); }
article { border: 1px solid #8885; border-radius: 6px; margin: 0.75rem 0; }
pre { font: 1.0625rem/1.7 Georgia, serif; white-space: pre-wrap; tab-size: 4; margin: 0; padding: 0.75rem 1rem; }
.note { display: grid; grid-template-columns: 4.5rem 1fr; border-top: 1px solid #8883; padding: 0.5rem 1rem; }
.note { align-items: baseline; }
.note b { color: var(--colour); }
"""
_LEGEND = (
    '<p class="quiet">From the most likely to the least: <mark class="error">error</mark> '
    '<mark class="warning">warning</mark> <mark class="information">information</mark> <mark class="hint">hint</mark>. '
    'The <span class="environment">words that decided</span> each finding are shaded.</p>'
)


def render(reports: Iterable[Report], tally: Tally) -> Iterator[str]:
    files = list(enumerate((cell for report in reports for cell in by_cell(report)), 1))
    found = counted(tally.findings, "finding") if files else "No findings"
    parts = [_HEAD, f"<style>{STYLE}{_PAGE_STYLE}</style>\n</head>\n<body>"]
    parts += [f"<h1>{found} in {counted(tally.files, 'file')}</h1>", _LEGEND if files else ""]
    parts += [f'<p class="error note"><b>Failed</b> <span>{escape(error)}</span></p>' for error in tally.errors]
    if len(files) > 1:
        links = (f'<div><a href="#file-{n}">{escape(r.name)}</a> ({len(r.findings):,})</div>' for n, r in files)
        parts += ["<nav>", *links, "</nav>"]
    for number, report in files:
        size = counted(len(report.findings), "finding")
        parts.append(f'<h2 id="file-{number}">{escape(report.name)} <small>{size}</small></h2>')
        parts += [_excerpt(report, *cluster) for cluster in clusters((*_shown(report, f), f) for f in report.findings)]
    # In ASCII the page is right whatever encoding the output has.
    yield "\n".join([*parts, "</body>\n</html>"]).encode("ascii", "xmlcharrefreplace").decode()


def _shown(report: Report, finding: Finding) -> tuple[int, int]:
    """The environment's lines, or of long ones the words nearby."""
    start, end = reach(finding)
    first, last = report.line_span(report.position(start)[0])[0], report.line_span(report.position(end)[0])[1]
    if first < start - _MOST_CONTEXT:
        first = report.source.find(" ", start - _MOST_CONTEXT, start) + 1 or start
    if last > end + _MOST_CONTEXT:
        last = report.source.rfind(" ", end, end + _MOST_CONTEXT)
    return first, max(end, last)


def _excerpt(report: Report, start: int, end: int, findings: Sequence[Finding]) -> str:
    before = "… " if report.source[start - 1 : start].strip("\r\n") else ""
    after = " …" if report.source[end : end + 1].strip("\r\n") else ""
    text = mark_up(report.source, findings, start, end)
    return f"<article>\n<pre>{before}{text}{after}</pre>\n{''.join(_note(report, f) for f in findings)}</article>"


def _note(report: Report, finding: Finding) -> str:
    line, column = report.position(finding.start)
    meanings = "".join(f"<div><i>{escape(word)}</i>: {escape(meaning)}</div>" for word, meaning in finding.meanings)
    return (
        f'<div class="note {finding.severity}"><span class="quiet">{line}:{column}</span><div>'
        f"<b>{percent(finding.likelihood)}</b> {escape(finding.message)} "
        f'<span class="quiet">{escape(finding.kind)}</span>'
        f'{meanings}<div class="quiet">{escape(finding.environment.summary)}</div></div></div>\n'
    )
