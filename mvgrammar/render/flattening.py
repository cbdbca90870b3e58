"""An SVG as the converter best turns it into a PDF."""

import re

# A filled circle with no outline, as Vega writes it.
_DOT = re.compile(r'(<path [^>]* d="M[.\d]+,0A[^"]*" fill="[^"]*" stroke-width="[^"]*") opacity=')
# A brush at rest, for whose clip the converter would make a canvas as large as the picture.
_IDLE_BRUSH = re.compile(r'<g [^>]* clip-path="[^>]*><path d="M0,0h0v0h0Z"[^>]*/></g>')
_GROUP_TAG = re.compile(r"(<g\b[^>]*>|</g>)")
_UNSEEN = re.compile(r' (?:class|role|aria-\w+|pointer-events)="[^"]*"')
_SHIFT = re.compile(r'<g(?: transform="translate\(([^,"]+),([^,"]+)\)")?>')


def flattened(svg: str) -> str:
    """Without the groups that only shift, as a PDF can nest only 28, or one for each pale dot."""
    svg = _DOT.sub(r"\1 fill-opacity=", svg)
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
            parts.append(f"{start}{part}</g>" if opened else part)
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
