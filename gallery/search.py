"""The site's search: Pagefind's index and runtime, packed into one script.

A page opened from a file may load scripts but can't fetch, as Pagefind would.
"""

import base64
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from gallery import keywords
from gallery.catalog import GalleryError

_HEADING = re.compile(r'<h[1-3] id="(.*?)">(.*?)</h[1-3]>')
_PAGE = Markup('<html lang="en"><meta charset="utf-8"><body><h1>{}</h1>{}</body></html>')
_NEEDED = ("pagefind.js", "pagefind-entry.json", "*.pf_*", "wasm.en.pagefind")


@dataclass(frozen=True)
class Section:
    """What one result leads to. `address` starts at the site's root."""

    address: str
    place: str
    title: str
    text: Markup


def sections(address: str, place: str, page: Markup) -> Iterator[Section]:
    """A page of the manual, cut at its headings."""
    _, *parts = _HEADING.split(page)
    for anchor, title, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        yield Section(f"{address}#{anchor}", place, Markup(title).striptags(), Markup(text))


def script(found: Sequence[Section]) -> str:
    """JavaScript that sets `searchIndex`, for search.js. Pagefind knows a section by its number."""
    with tempfile.TemporaryDirectory() as name:
        for number, section in enumerate(found):
            page = _PAGE.format(section.title, section.text)
            Path(name, f"{number}.html").write_text(page, "utf-8")
        command = [sys.executable, "-m", "pagefind", "--site", name]
        command += ["--exclude-selectors", ".picture, .label"]
        run = subprocess.run(command, capture_output=True, text=True)
        if run.returncode:
            raise GalleryError(f"Pagefind couldn't index the site:\n{run.stderr}")
        paths = sorted(path for kind in _NEEDED for path in Path(name, "pagefind").rglob(kind))
        files = {path.name: base64.b64encode(path.read_bytes()).decode() for path in paths}
    listed = [{"address": s.address, "place": s.place, "title": s.title} for s in found]
    words = keywords.listed(" ".join(f"{s.title} {s.text.striptags()}" for s in found))
    index = {"sections": listed, "words": words, "files": files}
    return f"var searchIndex = {json.dumps(index)};\n"
