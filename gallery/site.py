"""The static site. All its addresses are relative, so that it works from any folder or path."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from gallery import keywords, manual, markup, reference, search
from gallery.catalog import FAMILIES, ROOT, Example
from gallery.running import Facts, facts_of
from mvgrammar.export import page_script, runtime

HERE = Path(__file__).parent
FILES = "files"  # the site's folder for what the examples' runs leave
HERO = "cars-biplot"
TUTORIAL = ROOT / "docs" / "tutorial.ipynb"

Built = dict[Example, Facts]
Groups = dict[str, list[reference.Entry]]


def write(site: Path, examples: Sequence[Example]) -> None:
    """Write every page, around the examples that have been run into the site."""
    built = {e: facts for e in examples if (facts := facts_of(e, site / FILES))}
    for folder in ("assets", "examples", "docs", "source"):
        shutil.rmtree(site / folder, ignore_errors=True)
    names = {example.name for example in built}
    for path in (site / FILES).iterdir():
        if path.name.partition(".")[0] not in names:
            path.unlink()

    shutil.copytree(HERE / "static", site / "assets")
    # The mark at the start tells a browser the encoding, whatever the page or server says.
    (site / "assets" / "vega.js").write_text(runtime(), "utf-8-sig")
    (site / "assets" / "embed.js").write_text(f"const embedChart = {page_script()};", "utf-8-sig")
    _write_index(site, built)
    _write_examples(site, built)
    groups = reference.groups()
    sections = [*_write_manual(site, built, groups), *_entries(groups), *map(_section, built)]
    (site / "assets" / "search-index.js").write_text(search.script(sections), "utf-8")


def _write_index(site: Path, built: Built) -> None:
    families = {family: [e for e in built if e.family == family] for family in FAMILIES}
    hero = next((example for example in built if example.name == HERO), None)
    _render(site, "index.html", "index.html", families=families, built=built, hero=hero)


def _write_examples(site: Path, built: Built) -> None:
    order = [None, *built, None]
    for before, example, after in zip(order, order[1:], order[2:], strict=False):
        files = {kind: site / FILES / f"{example.name}.{kind}" for kind in ("json", "svg", "png")}
        layouts = site / FILES / f"{example.name}.layouts.json"
        _render(
            site,
            f"examples/{example.name}.html",
            "example.html",
            example=example,
            facts=built[example],
            layouts=Markup(layouts.read_text("utf-8")),  # which has no "<"
            downloads={kind: path.stat().st_size for kind, path in files.items()},
            before=before,
            after=after,
        )


def _write_manual(site: Path, built: Built, groups: Groups) -> list[search.Section]:
    """Write the manual and the reference, and give the manual's sections."""
    pages = manual.pages()
    contents = {page.name: page.title for page in pages} | {"api": "API reference"}
    addresses = {page.path.resolve(): f"{page.name}.html" for page in pages}
    addresses |= {e.path.resolve(): f"../examples/{e.name}.html" for e in built}
    sizes = {example.name: facts.size for example, facts in built.items()}

    def address(link: manual.Link) -> str | None:
        found = addresses.get(link.target) or _copy_source(link.target, site)
        return f"{found}#{link.anchor}" if found and link.anchor else found

    def picture(link: manual.Link, alt: str) -> str:
        macros, name = _templates().get_template("macros.html").module, link.target.stem
        if name in sizes:
            return str(macros.picture(name, alt, sizes[name]))
        source = _copy_source(link.target, site)
        return Markup('<img src="{}" alt="{}">').format(source, alt) if source else ""

    tutorial = _copy_source(TUTORIAL, site)
    render = partial(_render, site, contents=contents, parts=_parts(contents), tutorial=tutorial)
    sections: list[search.Section] = []
    for page in pages:
        path, body = f"docs/{page.name}.html", page.html(address, picture)
        render(path, "page.html", current=page.name, body=body, sections=page.headings())
        sections += search.sections(path, f"Manual · {page.title}", body)
    render("docs/api.html", "api.html", current="api", groups=groups, built=built)
    return sections


def _parts(names: Iterable[str]) -> dict[str, list[str]]:
    """The pages by group. The README opens the first, and the reference ends the last."""
    groups = manual.groups()
    parts: dict[str, list[str]] = {title: [] for title in groups.values()}
    first, *_, last = parts
    for name in names:
        parts[first if name == "index" else groups.get(name, last)].append(name)
    return parts


def _entries(groups: Groups) -> Iterator[search.Section]:
    for title, entries in groups.items():
        for entry in (each for owner in entries for each in (owner, *owner.members)):
            text = entry.text + entry.signature
            yield search.Section(f"docs/api.html#{entry.name}", f"API · {title}", entry.name, text)


def _section(example: Example) -> search.Section:
    text = markup.prose(f"{example.reading}\n\nData: {example.credit}") + markup.code(example.code)
    text += markup.prose(keywords.other_names(example))
    title, place = markup.phrase(example.title).striptags(), f"Example · {example.family.title}"
    return search.Section(f"examples/{example.name}.html", place, title, text)


def _copy_source(path: Path, site: Path) -> str | None:
    """Take a project's file that a page links to into the site. A folder can't be linked."""
    if not (path.is_file() and path.is_relative_to(ROOT)):
        return None
    inside = "source" / path.relative_to(ROOT)
    (site / inside).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, site / inside)
    return f"../{quote(inside.as_posix())}"


def _render(site: Path, address: str, template: str, **values: object) -> None:
    path = site / address
    path.parent.mkdir(exist_ok=True)
    root = "../" * address.count("/")
    path.write_text(_templates().get_template(template).render(root=root, **values), "utf-8")


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"code": markup.code, "phrase": markup.phrase, "words": keywords.of}
    return environment
