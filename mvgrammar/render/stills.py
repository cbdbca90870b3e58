"""A PNG or PDF needs less than a page does. Leaving the rest out changes nothing that shows."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from PIL import ImageColor

from mvgrammar.data.arrays import Json
from mvgrammar.layout.dots import painted
from mvgrammar.spec.images import quick_png_url
from mvgrammar.spec.selections import unfaded

_DATA = ("data", "datasets")
_ON_WHITE = re.compile(r"luminance\(background\)<0\.2\?[^:]*:'([^']*)'")
_GROUP_TAG = re.compile(r"(<g\b[^>]*>|</g>)")
_UNSEEN = re.compile(r' (?:class|role|aria-\w+|pointer-events)="[^"]*"')
_SHIFT = re.compile(r'<g(?: transform="translate\(([^,"]+),([^,"]+)\)")?>')
# A filled circle with no outline, as Vega writes it.
_DOT = re.compile(
    r'<path transform="translate\(([^,"]+),([^,"]+)\)" d="M([.\d]+),0A[^"]*"'
    r' fill="([^"]*)" stroke-width="[^"]*"(?: opacity="([^"]*)")?/>'
)
# Between these numbers of dots, and up to this radius in pixels, NumPy outruns the converter.
_DOTS, _LARGEST_DOT = range(400, 50_000), 5


def at_rest(spec: Json) -> Json:
    """The spec without tooltips and brushes, and with the colours that its background gives it."""
    is_white = "background" not in spec | spec.get("config", {})
    brushes: list[tuple[Json, Json]] = []

    def still(part: Any) -> Any:
        if isinstance(part, list):
            return [still(own) for own in part]
        if not isinstance(part, dict):
            return part
        if is_white and (found := _ON_WHITE.fullmatch(str(part.get("expr")))):
            return found[1]
        part = {key: own if key in _DATA else still(own) for key, own in part.items()}
        if "encoding" in part:
            part["encoding"].pop("tooltip", None)
            if (opacity := unfaded(part["encoding"].get("opacity"))) is not None:
                part["encoding"]["opacity"] = {"value": opacity}
        if len(params := part.get("params", ())) == 1 and params[0]["name"].startswith("brush_"):
            brushes.append((part, part.pop("params")))
        return part

    result: Json = still(spec)
    if "brush_" in str(result | {"datasets": None}):  # something else reads them
        for unit, params in brushes:
            unit["params"] = params
    return result


def for_pdf(svg: str) -> str:
    """Flat, as a PDF can nest only 28 groups, and with no group for each translucent dot."""
    return _flattened(svg, lambda items, _: _DOT.sub(_tinted, items))


def for_png(svg: str, scale: float) -> str:
    """With each crowd of dots as an image, on the grid of the PNG's own pixels."""
    return _flattened(svg, lambda items, origin: _as_image(items, origin, scale) or items)


def _tinted(dot: re.Match[str]) -> str:
    return dot[0].replace(" opacity=", " fill-opacity=")


def _as_image(items: str, origin: complex, scale: float) -> str | None:
    if (size := items.count("<")) not in _DOTS or len(dots := _DOT.findall(items)) < size:
        return None
    *numbers, fills, opacities = zip(*dots, strict=True)
    x, y, radii = np.array(numbers, dtype=float)
    try:
        colors = {fill: ImageColor.getcolor(fill, "RGBA") for fill in set(fills)}
    except ValueError:  # a gradient, say
        return None
    rgba = np.array([colors[fill] for fill in fills]) / 255
    rgba[:, 3] *= np.array([opacity or 1 for opacity in opacities], dtype=float)
    x, y = scale * (x + origin.real), scale * (y + origin.imag)
    # Dots that a clip hides can lie any distance away.
    if scale * radii.max() > _LARGEST_DOT or np.ptp(x) * np.ptp(y) > 400 * size:
        return None
    pixels, left, top = painted(x, y, scale * radii, rgba)
    height, width = np.divide(pixels.shape[:2], scale)
    return (
        f'<image x="{left / scale - origin.real}" y="{top / scale - origin.imag}" width="{width}" '
        f'height="{height}" image-rendering="optimizeSpeed" href="{quick_png_url(pixels)}"/>'
    )


def _flattened(svg: str, redraw: Callable[[str, complex], str]) -> str:
    """Without the groups that only shift. `redraw` gets each run of items, and their origin."""
    parts: list[str] = []
    origin = applied = 0j
    opened: list[tuple[complex, complex, str]] = []
    for part in filter(None, _GROUP_TAG.split(svg)):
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
