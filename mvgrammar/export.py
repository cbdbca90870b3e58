"""Charts as JSON, HTML, SVG, PNG and PDF, with no browser and no network."""

import html
import json
import os
import re
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

import altair as alt

from mvgrammar.data.arrays import Json
from mvgrammar.data.drafts import drafting
from mvgrammar.data.errors import DataError, check_choice, check_number, listing, quote
from mvgrammar.data.text import printable
from mvgrammar.render.printing import USUAL_DPI, is_for_paper, is_pixelated, printed, sharpened
from mvgrammar.render.stills import flattened
from mvgrammar.settings.lengths import PER_INCH
from mvgrammar.spec.inline import whole_spec
from mvgrammar.spec.text import safe_tree

FORMATS = (".json", ".html", ".svg", ".png", ".pdf")

_OUR_IMAGE = re.compile(r'"_url":"(data:image/png;base64,[A-Za-z0-9+/=]+)')
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
</head>
<body>
{body}</body>
</html>
"""
# No id and no global name, so that a page can hold any fragments, equal ones too. The runtime
# may stand later in the page.
_EMBED = """<div class="mvgrammar-chart"></div>
<script>
((place, spec, options) => {{
{script}
  const draw = () => embedChart(place, spec, options);
  window.vegaEmbed ? draw() : addEventListener("load", draw);
}})(document.currentScript.previousElementSibling, {spec}, {options});
</script>
"""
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
        ``.svg``, ``.png`` or ``.pdf``.
    scale
        A PNG's pixels for each pixel of the chart; by default 2.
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
    alt.TopLevelMixin.save(chart, fp, *args, **kwargs)


def to_html(chart: alt.TopLevelMixin, *, fragment: bool = False, runtime: bool = True) -> str:
    """A chart as HTML that works offline: a whole page, or a fragment for a page of your own.

    The chart shrinks to fit a narrow page, and a tap shows its tooltips.

    Parameters
    ----------
    chart
        Any Altair chart.
    fragment
        Give only what goes inside ``<body>``. A page can hold any number of fragments.
    runtime
        Include Vega, Vega-Lite and vega-embed (0.9 MB). A page needs them once, so turn this off
        for all fragments but one, or for all if the page loads vega-embed itself.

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
    if not (runtime or fragment):
        raise DataError("runtime=False would leave a whole page blank. Add fragment=True.")
    spec = spec_of(chart)
    body = _EMBED.format(
        script=_compact(page_script()),
        spec=script_json(spec),
        options=script_json(_embed_options()),
    )
    if runtime:
        body = _runtime_element() + body
    return body if fragment else _PAGE.format(title=html.escape(_title(spec)), body=body)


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
    still = extension in (".png", ".pdf")
    spec = spec_of(chart, still)
    if extension == ".json":
        return (script_json(spec) + "\n").encode()

    import vl_convert

    if dpi is None and is_for_paper(chart):
        dpi = USUAL_DPI if scale is None or extension != ".png" else scale * PER_INCH
    if dpi is not None and is_pixelated(chart):
        spec = spec_of(sharpened(chart, dpi), still)
    svg = _svg(spec)
    if dpi is not None:
        return printed(svg, chart, extension, dpi)
    if extension == ".png":
        return vl_convert.svg_to_png(svg, scale=scale or 2)
    return vl_convert.svg_to_pdf(flattened(svg)) if extension == ".pdf" else svg.encode()


def _svg(spec: Json) -> str:
    import vl_convert

    # Vega only passes images on, but takes its time over them. So it gets their numbers.
    urls: list[str] = []

    def numbered(url: re.Match[str]) -> str:
        urls.append(url[1])
        return f'"_url":"data:image/mvgrammar;{len(urls) - 1},'

    text, options = _OUR_IMAGE.sub(numbered, script_json(spec)), _embed_options()
    # A layer that the user added may hold a control character, which would abort the process.
    if printable(text) != text or re.search(r"\\(u00[01]|b|f)", text):
        text = script_json(safe_tree(json.loads(text)))
    try:
        svg = vl_convert.vegalite_to_svg(
            text,
            vl_version=_version(),
            allowed_base_urls=[],
            format_locale=options.get("formatLocale"),
            time_format_locale=options.get("timeFormatLocale"),
        )
    except ValueError as error:
        if not (refused := re.search("url not allowed: (.*)", str(error))):
            raise
        raise DataError(
            f"The chart's data are at {quote(refused[1])}, and pictures are drawn offline. "
            "Download the file and give the chart mv.read(path), or save it as .html."
        ) from None
    return re.sub(
        r'href="data:image/mvgrammar;(\d+),', lambda own: f'href="{urls[int(own[1])]}', svg
    )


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
    import vl_convert

    bundle = vl_convert.javascript_bundle(None, vl_version=_version())  # type: ignore[arg-type]
    bundle = re.sub("</(?=script)", r"<\\/", bundle, flags=re.IGNORECASE)
    # The bundle's short top-level names would clash with the page's, and a second copy of Vega
    # would give its clip paths and gradients the same ids as the first.
    return f'window.vegaEmbed || (() => {{"use strict";\n{bundle}\n}})();\n'


@cache
def page_script() -> str:
    """The source of `embedChart`, which fits a chart to its page and to a touch screen."""
    return resources.files(__package__).joinpath("embed.js").read_text("utf-8")


def write_whole(path: Path, content: bytes) -> None:
    with drafting(path) as draft:
        draft.write_bytes(content)


def _embed_options() -> Json:
    """Ours, then those of `alt.renderers.set_embed_options`, with locales' names looked up."""
    import vl_convert

    options: Json = EMBED_OPTIONS | alt.renderers.options.get("embed_options", {})
    locales: Json = {
        "formatLocale": vl_convert.get_format_locale,
        "timeFormatLocale": vl_convert.get_time_format_locale,
    }
    for key, look_up in locales.items():
        if isinstance(name := options.get(key), str):
            try:
                options[key] = look_up(name)
            except ValueError:
                raise DataError(
                    f"The embed option {key}={quote(name)} is not a locale. "
                    "Name one of d3's, such as 'de-DE', in alt.renderers.set_embed_options."
                ) from None
    return options


def _compact(script: str) -> str:
    """Without indents and lines of comment, as every fragment carries it."""
    lines = (line.strip() for line in script.splitlines())
    return "\n".join(line for line in lines if line and not line.startswith("//"))


def _runtime_element() -> str:
    return f"<script>{runtime()}</script>\n"


def _version() -> str | None:
    """The Vega-Lite release that Altair writes for, if the exporter has it; else its newest."""
    import vl_convert

    wanted = ".".join(alt.SCHEMA_VERSION.lstrip("v").split(".")[:2])
    return wanted if wanted in vl_convert.get_vegalite_versions() else None


def _title(spec: Json) -> str:
    title = spec.get("title") or spec.get("description") or "Chart"
    text = title.get("text", "") if isinstance(title, dict) else title
    return " ".join(text) if isinstance(text, list) else str(text)
