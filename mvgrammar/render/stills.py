"""An SVG as the converter best turns it into a PNG or a PDF."""

import re
from collections.abc import Callable
from functools import partial

from mvgrammar.render.crowds import DOT, with_crowds_painted

# A brush at rest, for whose clip the converter would make a canvas as large as the picture.
_IDLE_BRUSH = re.compile(r'<g [^>]* clip-path="[^>]*><path d="M0,0h0v0h0Z"[^>]*/></g>')
_GROUP_TAG = re.compile(r"(<g\b[^>]*>|</g>)")
_UNSEEN = re.compile(r' (?:class|role|aria-\w+|pointer-events)="[^"]*"')
_SHIFT = re.compile(r'<g(?: transform="translate\(([^,"]+),([^,"]+)\)")?>')


def for_pdf(svg: str) -> str:
    """Flat, as a PDF can nest only 28 groups, and with no group for each translucent dot."""
    return _flattened(svg, lambda items, _: DOT.sub(_tinted, items))


def for_png(svg: str, scale: float) -> str:
    """With each crowd of dots as an image, on the grid of the PNG's own pixels."""
    return _flattened(svg, partial(with_crowds_painted, scale=scale))


def _tinted(dot: re.Match[str]) -> str:
    return dot[0].replace(" opacity=", " fill-opacity=")


def _flattened(svg: str, redraw: Callable[[str, complex], str]) -> str:
    """Without the groups that only shift. `redraw` gets each run of items, and their origin."""
    parts: list[str] = []
    origin = applied = 0j
    opened: list[tuple[complex, complex, str]] = []
    for part in filter(None, _GROUP_TAG.split(_IDLE_BRUSH.sub("", svg))):
        shift = origin - applied
        start = f'<g transform="translate({shift.real},{shift.imag})">'
        if part == "</g>":
            origin, applied, end = opened.pop()
            parts.append(end)
        elif not _GROUP_TAG.fullmatch(part):
            parts.append(f"{start}{redraw(part, origin)}</g>" if opened else part)
        elif found := _SHIFT.fullmatch(_UNSEEN.sub("", part)):
            opened.append((origin, applied, ""))
            origin += complex(float(found[1] or 0), float(found[2] or 0))
        elif not part.endswith("/>"):
            opened.append((origin, applied, "</g></g>"))
            parts.append(start + part)
            applied = origin
            if found := re.search(r'translate\(([^,"]+),([^,"]+)\)', part):
                origin = applied = origin + complex(float(found[1]), float(found[2]))
    return "".join(parts)
