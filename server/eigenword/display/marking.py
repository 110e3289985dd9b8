"""Text as HTML, with its findings coloured by likelihood and their environments marked."""

import html
import re
from collections.abc import Iterable

from eigenword.finding import Finding, percent

STYLE = """
:root { color-scheme: light dark; --error: #c4202f; --warning: #a35a00; --information: #0b63c5; --hint: #626a73; }
@media (prefers-color-scheme: dark) {
  :root { --error: #ff8088; --warning: #f0b349; --information: #79b8ff; --hint: #a4adb7; }
}
.error { --colour: var(--error); }
.warning { --colour: var(--warning); }
.information { --colour: var(--information); }
.hint { --colour: var(--hint); }
.environment { background: #8882; border-bottom: 2px dotted #888; }
mark {
  color: var(--colour); background: color-mix(in srgb, var(--colour) 16%, transparent);
  border-bottom: 2px solid; font-weight: 600;
}
"""

# Controls that HTML forbids, the marks that reorder text, and the stand-ins for undecodable bytes.
_UNSAFE = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def escape(text: str) -> str:
    """Safe between tags and in a quoted attribute."""
    return html.escape(_UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text))


def mark_up(source: str, findings: Iterable[Finding], start: int = 0, end: int | None = None) -> str:
    """`source[start:end]`, which holds the findings and their environments. Environments that overlap become one."""
    pieces, position = [], start
    for first, last, inside in clusters((*reach(finding), finding) for finding in findings):
        pieces += [escape(source[position:first]), '<span class="environment">']
        position = first
        for finding in inside:
            if finding.start >= position:
                title = escape(f"{finding.message} ({percent(finding.likelihood)})")
                word = escape(source[finding.start : finding.end])
                pieces += [escape(source[position : finding.start])]
                pieces += [f'<mark class="{finding.severity}" title="{title}">{word}</mark>']
                position = finding.end
        pieces += [escape(source[position:last]), "</span>"]
        position = last
    return "".join([*pieces, escape(source[position:end])])


def reach(finding: Finding) -> tuple[int, int]:
    return min(finding.start, finding.environment.start), max(finding.end, finding.environment.end)


def clusters(spans: Iterable[tuple[int, int, Finding]]) -> list[tuple[int, int, list[Finding]]]:
    """Joins the spans that overlap. Each cluster's findings are in document order."""
    joined: list[tuple[int, int, list[Finding]]] = []
    for start, end, finding in sorted(spans, key=lambda span: span[0]):
        if joined and start < joined[-1][1]:
            first, last, inside = joined[-1]
            inside.append(finding)
            joined[-1] = (first, max(last, end), inside)
        else:
            joined.append((start, end, [finding]))
    return [(first, last, sorted(inside, key=lambda finding: finding.start)) for first, last, inside in joined]
