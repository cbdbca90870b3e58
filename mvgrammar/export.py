"""Charts as JSON, HTML, SVG, PNG and PDF, with no browser and no network."""

import html
import inspect
import json
import os
import re
from functools import cache, partial
from importlib import resources
from itertools import chain
from pathlib import Path
from typing import Any

import altair as alt

from mvgrammar.data.arrays import Json
from mvgrammar.data.drafts import drafting
from mvgrammar.data.errors import DataError, check_choice, check_number, listing, quote
from mvgrammar.data.text import printable
from mvgrammar.render.converter import convert, embed_options, svg_of, version
from mvgrammar.render.printing import Output, is_for_paper, printed
from mvgrammar.render.screens import controls_in, description_of, narrower, width_of
from mvgrammar.render.subclasses import recipe_of
from mvgrammar.settings.lengths import PER_INCH
from mvgrammar.spec.controls import described
from mvgrammar.spec.inline import whole_spec
from mvgrammar.spec.pooling import Pool
from mvgrammar.spec.text import safe_tree

FORMATS = (".json", ".html", ".svg", ".png", ".pdf", ".tif", ".tiff")

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
</head>
<body>
<main>
{body}</main>
</body>
</html>
"""
# No id and no global name, so that a page can hold any fragments, equal ones too.
_EMBED = """<div class="mvgrammar-chart"></div>
<script>
({script})(document.currentScript.previousElementSibling, {drawings}, {options});
</script>
"""
_SCRIPTS = ("layouts.js", "selections.js", "controls.js", "keys.js", "touch.js")
# The other actions open pages on the web.
EMBED_OPTIONS = {"actions": {"export": True, "source": False, "compiled": False, "editor": False}}


def save(
    chart: alt.TopLevelMixin,
    path: str | os.PathLike[str],
    *,
    scale: float | None = None,
    dpi: float | None = None,
) -> None:
    """Write a chart to a file. If that fails, a file already there stays as it was.

    Parameters
    ----------
    chart
        Any Altair chart.
    path
        Its extension chooses the format: ``.json``, ``.html`` (one file that works offline),
        ``.svg``, ``.png``, ``.pdf`` or ``.tif``, which takes the arguments of a PNG.
    scale
        A PNG's pixels for each pixel of the chart; by default 2, or 1 for a size such as
        ``"1920px"``. On paper, 96 of the chart's pixels make an inch in every format.
    dpi
        Instead, a PNG's pixels an inch, which it records. Rasters are drawn anew for it, in a PDF
        or SVG too. By default 300 for a chart whose size, or whose text's, has a unit.

    Examples
    --------
    >>> mv.save(mv.biplot(mv.pca(iris)), folder / "iris.svg")
    """
    if not isinstance(path, str | os.PathLike):
        raise DataError(f"path must name a file, not a {type(path).__name__}: save(chart, path).")
    target = Path(path)
    if target.suffix.lower() not in FORMATS:
        raise DataError(f"path={quote(os.fspath(path))} must end in one of {listing(FORMATS)}.")
    write_whole(target, contents(chart, target.suffix.lower(), scale, dpi))


def altair_save(chart: alt.TopLevelMixin, fp: Any, *args: Any, **kwargs: Any) -> None:
    """`chart.save`. Its arguments keep Altair's meaning, and it may use the network as Altair's."""
    given = inspect.signature(alt.TopLevelMixin.save).bind(chart, fp, *args, **kwargs).arguments
    is_path = isinstance(fp, str | os.PathLike)
    extension = f".{given['format']}" if given.get("format") else is_path and Path(fp).suffix
    if extension not in (".svg", ".png", ".pdf"):
        return alt.TopLevelMixin.save(chart, fp, *args, **kwargs)
    scale, ppi = given.get("scale_factor", 1), kwargs.get("ppi")
    if ppi is not None:
        # Altair takes a pixel for a point, which would enlarge a chart that has a size on paper.
        scale *= ppi / (PER_INCH if is_for_paper(chart) else 72)
    options = {
        {"format_locale": "formatLocale", "time_format_locale": "timeFormatLocale"}.get(k, k): value
        for k, value in (given.get("embed_options") or {}).items()
    }
    draw = partial(_svg, options=options, offline=False)
    content = printed(chart, draw, Output(extension, scale, ppi=ppi, offline=False))
    if is_path:
        write_whole(Path(fp), content)
    else:
        fp.write(content.decode() if extension == ".svg" else content)
    return None


def to_html(
    chart: alt.TopLevelMixin, *, fragment: bool = False, runtime: bool = True, narrow: bool = True
) -> str:
    """A chart as HTML that works offline: a whole page, or a fragment for a page of your own.

    The chart fits its page, has controls to zoom, and answers a finger and the keyboard.

    Parameters
    ----------
    chart
        Any Altair chart.
    fragment
        Give only what goes inside ``<body>``. A page can hold any number of fragments.
    runtime
        Include Vega, Vega-Lite and vega-embed (0.9 MB). A page needs them once, so turn this off
        for all fragments but one, or for all if the page loads vega-embed itself.
    narrow
        Lay the chart out for narrower screens too, up to three times more. Without these layouts,
        it scrolls sideways where it doesn't fit.

    Returns
    -------
    str
        To be written as UTF-8.

    Examples
    --------
    >>> fit = mv.pca(iris)
    >>> mv.to_html(mv.scree(fit))[:15]
    '<!DOCTYPE html>'
    >>> first = mv.to_html(mv.scree(fit), fragment=True)
    >>> second = mv.to_html(mv.biplot(fit), fragment=True, runtime=False)
    >>> page = f"<!DOCTYPE html><meta charset='utf-8'><h1>Iris</h1>{first}{second}"
    """
    check_choice("fragment", fragment, (True, False))
    check_choice("runtime", runtime, (True, False))
    check_choice("narrow", narrow, (True, False))
    if not (runtime or fragment):
        raise DataError("runtime=False would leave a whole page blank. Add fragment=True.")
    drawings = drawings_of(chart, narrow)
    body = _EMBED.format(
        script=_compact(page_script()),
        drawings=script_json(drawings),
        options=script_json(EMBED_OPTIONS | embed_options({})),
    )
    if runtime:
        body = _runtime_element() + body
    title = html.escape(_title(drawings["layouts"][0]["spec"]))
    return body if fragment else _PAGE.format(title=title, body=body)


def drawings_of(chart: alt.TopLevelMixin, narrow: bool = True) -> Json:
    """What the page's script draws: the chart's layouts, widest first, and their data."""
    pool, layouts = Pool(), list[Json]()
    for each in chain([chart], narrower(chart) if narrow else ()):
        spec = spec_of(each)
        width = 0 if spec.get("width") == "container" else width_of(each)
        controls = described(list(controls_in([each])))
        layout = pool.packed({"width": width, "spec": spec, "controls": controls})
        if layout not in layouts:
            layouts.append(layout)
    return {"description": description_of(chart), "layouts": layouts, "columns": pool.columns}


def contents(
    chart: alt.TopLevelMixin, extension: str, scale: float | None = None, dpi: float | None = None
) -> bytes:
    """The contents of the file that `save` would write."""
    check_number("scale", 2 if scale is None else scale, 0.1, 20)
    if dpi is not None:
        check_number("dpi", dpi, 24, 2400)
        if scale is not None or extension in (".html", ".json"):
            raise DataError("dpi is for a PNG, PDF or SVG, and in place of scale. Leave one out.")
    if extension == ".html":
        return to_html(chart).encode()
    if extension == ".json":
        return (script_json(spec_of(chart)) + "\n").encode()
    return printed(chart, partial(_svg, options={}), Output(extension, scale, dpi))


def _svg(chart: alt.TopLevelMixin, options: Json, offline: bool = True) -> str:
    spec = spec_of(chart, still=recipe_of(chart) is not None)
    text = script_json(spec)
    # A layer that the user added may hold a control character, which would abort the process.
    if printable(text) != text or re.search(r"\\(u00[01]|b|f)", text):
        text = script_json(safe_tree(json.loads(text)))
    # As in vega-embed, the spec's options come last. Altair's themes are among them.
    return svg_of(text, options | spec.get("usermeta", {}).get("embedOptions", {}), offline)


def spec_of(chart: alt.TopLevelMixin, still: bool = False) -> Json:
    if not isinstance(chart, alt.TopLevelMixin):
        raise DataError(
            f"chart must be an Altair chart, not {type(chart).__name__}. "
            "Draw it first, as in mv.biplot(fit)."
        )
    return whole_spec(chart, still)


def script_json(spec: Json) -> str:
    """Compact JSON that can stand inside a <script> element."""
    try:
        text = json.dumps(spec, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    except ValueError:
        raise DataError("The chart holds an infinity or NaN, which JSON can't carry.") from None
    return text.replace("<", "\\u003c")


@cache
def runtime() -> str:
    """Vega, Vega-Lite and vega-embed, as the exporter bundles them, for any page to load."""
    bundle = convert("javascript_bundle", "window.vegaEmbed = vegaEmbed;", vl_version=version())
    bundle = re.sub("</(?=script)", r"<\\/", bundle, flags=re.IGNORECASE)
    # Each copy of Vega numbers its clips and gradients from the start, and a page may have one.
    bundle = re.sub(r'"(clip|gradient_)"\+', r'"mvgrammar-\1"+', bundle)
    # The bundle's short top-level names would clash with the page's. A second copy of ours would
    # repeat the first one's ids.
    return f'window.vegaEmbed || (() => {{"use strict";\n{bundle}\n}})();\n'


@cache
def page_script() -> str:
    """An expression for the function `embedChart`, which leaves no names in the page."""
    folder = resources.files(__package__) / "page"
    style, *scripts = ((folder / name).read_text("utf-8") for name in ("style.css", *_SCRIPTS))
    return "\n".join(
        ["(() => {", f"const STYLE = `\n{style}`;", *scripts, "return embedChart;\n})()"]
    )


def write_whole(path: Path, content: bytes) -> None:
    with drafting(path) as draft:
        draft.write_bytes(content)


def _compact(script: str) -> str:
    """Without indents and lines of comment, as every fragment carries it."""
    lines = (line.strip() for line in script.splitlines())
    return "\n".join(line for line in lines if line and not line.startswith(("//", "/*")))


def _runtime_element() -> str:
    return f"<script>{runtime()}</script>\n"


def _title(spec: Json) -> str:
    title = spec.get("title") or spec.get("description") or "Chart"
    text = title.get("text", "") if isinstance(title, dict) else title
    return " ".join(text) if isinstance(text, list) else str(text)
