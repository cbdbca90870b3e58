"""The API reference, read from the public names' NumPy-style docstrings."""

import inspect
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import griffe
from markupsafe import Markup

import mvgrammar as mv
from gallery import markup
from gallery.catalog import GalleryError

# By the folder or module that a name lives in.
GROUPS = {
    "Analyses": ("analysis",),
    "Charts": ("charts",),
    "Layers": ("layers",),
    "Scales, style and facets": ("settings", "scales", "render"),
    "Files and errors": ("data", "export", "mvgrammar"),  # errors claim the package itself
    "Writing a layer": ("layers.core.protocol", "layout", "spec"),
}
_NAME = re.compile(r"(?<!<dt>)<code>([A-Z]\w+)</code>")
_SHARED = "See `Layer`."
_LABEL = Markup('<p class="label">{}</p>')
_ROW = Markup("<dt><code>{}</code></dt><dd>{}</dd>")
_LONGEST_LINE = 80


@dataclass(frozen=True)
class Entry:
    name: str
    signature: Markup
    text: Markup
    members: tuple["Entry", ...] = ()


def group_of(name: str) -> str:
    home = getattr(mv, name).__module__.removeprefix("mvgrammar.")
    matches = [(len(p), title) for title, ps in GROUPS.items() for p in ps if home.startswith(p)]
    if not matches:
        raise GalleryError(f"mv.{name}: add its folder to GROUPS in gallery/reference.py.")
    return max(matches)[1]


def groups() -> dict[str, list[Entry]]:
    """Every public name, functions before classes."""
    names = sorted(mv.__all__, key=lambda name: (name[0].isupper(), name))
    return {title: [_entry(n) for n in names if group_of(n) == title] for title in GROUPS}


def docstring_html(docstring: str, inherited: Sequence[str] = ()) -> Markup:
    """A docstring, whose parameters gain those of a layer's `inherited` fields that it omits."""
    sections = griffe.Docstring(docstring).parse("numpy", warnings=False)
    parameters = next((s for s in sections if s.kind == "parameters"), None)
    listed = {item.name for item in parameters.value} if parameters else set()
    if omitted := [name for name in inherited if name not in listed]:
        if parameters is None:
            sections.insert(1, parameters := griffe.DocstringSectionParameters([]))
        parameters.value += [griffe.DocstringParameter(n, description=_SHARED) for n in omitted]
    return Markup(_NAME.sub(_linked, "\n".join(map(_section, sections))))


def _linked(found: re.Match[str]) -> str:
    """Only classes are linked: `loadings` or `bars` may as well be an argument."""
    return f'<a href="#{found[1]}">{found[0]}</a>' if found[1] in mv.__all__ else found[0]


def _entry(name: str) -> Entry:
    value = getattr(mv, name)
    # A layer's methods are the protocol's, which `Layer` describes. Settings are only passed.
    has_members = inspect.isclass(value) and group_of(name) in ("Analyses", "Writing a layer")
    members = _members(name, value) if has_members else ()
    # Results and errors come from the library: nobody calls their constructors.
    is_given = inspect.isclass(value) and group_of(name) in ("Analyses", "Files and errors")
    signature = Markup() if is_given else _signature(f"mv.{name}", value)
    text = docstring_html(inspect.getdoc(value) or "", _inherited(value))
    return Entry(name, signature, text, members)


def _inherited(value: object) -> list[str]:
    """The fields that a layer shares with others."""
    if not (inspect.isclass(value) and issubclass(value, mv.Layer)):
        return []
    bases = [base for base in value.__mro__ if base.__module__.startswith("mvgrammar.layers.core")]
    shared = {name for base in bases for name in inspect.get_annotations(base)}
    return [name for name in inspect.signature(value).parameters if name in shared]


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


def _section(section: griffe.DocstringSection) -> Markup:
    if isinstance(section, griffe.DocstringSectionText):
        return markup.prose(section.value)
    if isinstance(section, griffe.DocstringSectionAdmonition):
        body = markup.prose(section.value.contents)
    elif isinstance(section, griffe.DocstringSectionExamples):
        body = Markup().join(_example(kind, text) for kind, text in section.value)
    else:
        body = _definitions(section.value)
    return _LABEL.format(section.title or section.kind.value.capitalize()) + body


def _definitions(items: Sequence[griffe.DocstringElement]) -> Markup:
    """Terms and their meanings. Griffe repeats a meaning that several names share."""
    rows = []
    for meaning, alike in groupby(items, key=lambda item: item.description):
        terms = ", ".join(getattr(item, "name", "") or str(item.annotation) for item in alike)
        rows.append(_ROW.format(terms, markup.prose(meaning)))
    return Markup("<dl>{}</dl>").format(Markup().join(rows))


def _example(kind: griffe.DocstringSectionKind, text: str) -> Markup:
    is_prose = kind is griffe.DocstringSectionKind.text
    return markup.prose(text) if is_prose else markup.code(text, "pycon")
