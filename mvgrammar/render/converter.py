"""The one door to vl-convert, which runs Vega without a browser."""

import multiprocessing
import os
import pickle
import re
import subprocess
import sys
from typing import Any

import altair as alt

from mvgrammar.data.arrays import Json
from mvgrammar.data.errors import DataError, quote

_IN_ANOTHER_PROCESS = """
import pickle, sys
sys.path, name, args, options = pickle.load(sys.stdin.buffer)
import vl_convert
try:
    result = getattr(vl_convert, name)(*args, **options)
except ValueError as error:
    result = error
pickle.dump(result, sys.stdout.buffer)
"""
_threads_lost = False


def _after_fork() -> None:
    global _threads_lost
    _threads_lost = "vl_convert" in sys.modules


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
# A pool's worker may be the first to import this, after its parent has saved with Altair.
if multiprocessing.parent_process() and multiprocessing.get_start_method(True) == "fork":
    _after_fork()


def convert(name: str, *args: Any, **options: Any) -> Any:
    """Call one of vl-convert's functions.

    A forked process would wait for ever for its parent's threads, so it asks a new process.
    """
    if not _threads_lost:
        import vl_convert

        return getattr(vl_convert, name)(*args, **options)
    request = pickle.dumps((sys.path, name, args, options))
    command = [sys.executable, "-I", "-c", _IN_ANOTHER_PROCESS]
    result = pickle.loads(subprocess.check_output(command, input=request))
    if isinstance(result, ValueError):
        raise result
    return result


def version() -> str | None:
    """The Vega-Lite release that Altair writes for, if the converter has it; else its newest."""
    import vl_convert

    wanted = ".".join(alt.SCHEMA_VERSION.lstrip("v").split(".")[:2])
    return wanted if wanted in vl_convert.get_vegalite_versions() else None


def embed_options(given: Json) -> Json:
    """Those of `alt.renderers.set_embed_options`, then these, with locales' names looked up."""
    import vl_convert

    options: Json = alt.renderers.options.get("embed_options", {}) | given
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


def svg_of(spec: str, options: Json, offline: bool = True) -> str:
    """The picture that vega-embed would draw of this JSON, given these options."""
    try:
        return str(convert("vegalite_to_svg", spec, **_arguments(options, offline)))
    except ValueError as error:
        if not (refused := re.search("url not allowed: (.*)", str(error))):
            raise
        raise DataError(
            f"The chart's data are at {quote(refused[1])}, and pictures are drawn offline. "
            "Download the file and give the chart mv.read(path), or save it as .html."
        ) from None


def scenegraph(spec: Json) -> Json:
    """A chart's marks, laid out."""
    try:
        return dict(convert("vegalite_to_scenegraph", spec, **_arguments({}, offline=True)))
    except ValueError as error:
        reason = str(error).splitlines()[-1]
        raise DataError(
            f"A chart can't be measured. It must hold its own data. ({reason})"
        ) from None


def _arguments(given: Json, offline: bool) -> Json:
    options = embed_options(given)
    return {
        "vl_version": version(),
        "allowed_base_urls": [] if offline else None,
        "theme": options.get("theme"),
        "config": options["config"] if isinstance(options.get("config"), dict) else None,
        "format_locale": options.get("formatLocale"),
        "time_format_locale": options.get("timeFormatLocale"),
    }
