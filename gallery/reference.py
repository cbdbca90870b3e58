"""The API reference, read from the public names' NumPy-style docstrings."""

import inspect
import re
import textwrap
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

import mvgrammar as mv
from gallery import markup

# By the folder or module that a name lives in.
GROUPS = {
    "Analyses": ("analysis",),
    "Charts": ("charts",),
    "Layers": ("layers",),
    "Writing a layer": ("layers.core.protocol", "layout", "spec"),
    "Files and errors": ("data", "export"),
}
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_LISTS = ("Parameters", "Attributes", "Returns", "Yields", "Raises", "Warns", "See Also")
_LONGEST_LINE = 80


@dataclass(frozen=True)
class Entry:
    name: str
    signature: Markup
    text: Markup
    members: tuple["Entry", ...] = ()


def group_of(name: str) -> str:
    home = mv._HOMES[name]
    matches = [(len(p), title) for title, ps in GROUPS.items() for p in ps if home.startswith(p)]
    return max(matches, default=(0, "Files and errors"))[1]


def groups() -> dict[str, list[Entry]]:
    """Every public name, functions before classes."""
    names = sorted(mv.__all__, key=lambda name: (name[0].isupper(), name))
    return {title: [_entry(n) for n in names if group_of(n) == title] for title in GROUPS}


def docstring_html(docstring: str) -> Markup:
    summary, *rest = _SECTION.split(docstring)
    parts = [_mixed(summary)]
    for title, body in zip(rest[::2], rest[1::2], strict=True):
        parts.append(Markup('<p class="label">{}</p>').format(title))
        parts.append(_definitions(body) if title in _LISTS else _mixed(body))
    return Markup("\n").join(parts)


def _entry(name: str) -> Entry:
    value = getattr(mv, name)
    # A layer's methods are the protocol's, which `Layer` describes.
    has_members = inspect.isclass(value) and group_of(name) != "Layers"
    members = _members(name, value) if has_members else ()
    # Results and errors come from the library: nobody calls their constructors.
    is_given = inspect.isclass(value) and group_of(name) in ("Analyses", "Files and errors")
    signature = Markup() if is_given else _signature(f"mv.{name}", value)
    return Entry(name, signature, docstring_html(inspect.getdoc(value) or ""), members)


def _members(owner: str, cls: type) -> tuple[Entry, ...]:
    entries = []
    for name, member in vars(cls).items():
        is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
        is_documented = is_method or isinstance(member, property | cached_property)
        if is_documented and not name.startswith("_") and (text := inspect.getdoc(member)):
            signature = _signature(f".{name}", getattr(cls, name)) if is_method else Markup()
            entries.append(Entry(f"{owner}.{name}", signature, docstring_html(text)))
    return tuple(entries)


def _signature(name: str, function: object) -> Markup:
    """A call as one would type it: with defaults, without annotations."""
    bare = [
        parameter.replace(annotation=inspect.Parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    call = f"{name}{inspect.Signature(bare)}"
    indent = " " * (len(name) + 1)
    lines = textwrap.wrap(call, _LONGEST_LINE, subsequent_indent=indent, break_on_hyphens=False)
    return markup.code("\n".join(lines))


def _definitions(body: str) -> Markup:
    """Terms at the margin, each with its meaning indented below."""
    items = re.findall(r"^(\S.*)\n?((?:(?: .*)?\n|(?: .*))*)", body, re.MULTILINE)
    row = Markup("<dt><code>{}</code></dt><dd>{}</dd>")
    rows = (row.format(term, markup.prose(textwrap.dedent(meaning))) for term, meaning in items)
    return Markup("<dl>{}</dl>").format(Markup().join(rows))


def _mixed(body: str) -> Markup:
    """Prose, with sessions at the prompt among its paragraphs."""
    pieces = re.split(r"(^>>> .*(?:\n.+)*)", body, flags=re.MULTILINE)
    return Markup().join(
        _session(piece) if piece.startswith(">>> ") else markup.prose(piece) for piece in pieces
    )


def _session(text: str) -> Markup:
    return markup.code(re.sub(r" *# doctest:.*|<BLANKLINE>", "", text), "pycon")
