"""Lines in the unit square, drawn as SVG."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import cycle

Point = tuple[float, float]

_LEFT, _TOP, _SIDE, _WIDTH, _HEIGHT = 64, 44, 400, 660, 500
# Okabe and Ito's colours, which the colour-blind can tell apart.
_COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999")


def line_chart(
    lines: Mapping[str, Sequence[Point]],
    *,
    title: str,
    x_label: str,
    y_label: str,
    rings: Mapping[str, Point] | None = None,
    diagonal: bool = False,
) -> str:
    """`rings` picks out a point on some of the lines. `diagonal` adds the line that perfect calibration follows."""
    middle_x, middle_y = _place((0.5, 0.5))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}"'
        ' role="img" font-family="sans-serif" font-size="13">',
        f"<title>{escape(title)}</title>",
        '<rect width="100%" height="100%" fill="#fff"/>',
        f'<text x="{_LEFT}" y="26" font-size="15">{escape(title)}</text>',
        f'<text x="{middle_x}" y="{_TOP + _SIDE + 42}" text-anchor="middle">{escape(x_label)}</text>',
        f'<text transform="translate(20 {middle_y}) rotate(-90)" text-anchor="middle">{escape(y_label)}</text>',
        *_grid(),
    ]
    if diagonal:
        parts.append(_polyline([(0, 0), (1, 1)], 'stroke="#888" stroke-dasharray="5 4"'))
    for row, ((name, points), colour) in enumerate(zip(lines.items(), cycle(_COLOURS))):
        parts.append(_polyline(points, f'stroke="{colour}" stroke-width="2" stroke-linejoin="round"'))
        parts += (_circle(point, f'r="2" fill="{colour}"') for point in points)
        if rings and name in rings:
            parts.append(_circle(rings[name], f'r="6" fill="none" stroke="{colour}" stroke-width="2"'))
        x, y = _LEFT + _SIDE + 20, _TOP + 8 + 22 * row
        parts.append(f'<path d="M{x} {y}h20" stroke="{colour}" stroke-width="3"/>')
        parts.append(f'<text x="{x + 28}" y="{y + 4}">{escape(name)}</text>')
    return "\n".join([*parts, "</svg>\n"])


def _grid() -> Iterator[str]:
    for tick in (step / 5 for step in range(6)):
        x, y = _place((tick, tick))
        yield f'<path d="M{x} {_TOP}v{_SIDE}M{_LEFT} {y}h{_SIDE}" stroke="#ddd"/>'
        yield f'<text x="{x}" y="{_TOP + _SIDE + 18}" text-anchor="middle">{tick:g}</text>'
        yield f'<text x="{_LEFT - 10}" y="{y + 4}" text-anchor="end">{tick:g}</text>'


def _place(point: Point) -> Point:
    return round(_LEFT + point[0] * _SIDE, 1), round(_TOP + (1 - point[1]) * _SIDE, 1)


def _polyline(points: Sequence[Point], style: str) -> str:
    places = " ".join(f"{x},{y}" for x, y in map(_place, points))
    return f'<polyline points="{places}" fill="none" {style}/>'


def _circle(point: Point, style: str) -> str:
    x, y = _place(point)
    return f'<circle cx="{x}" cy="{y}" {style}/>'
