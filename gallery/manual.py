"""The README and docs/*.md: their headings, code, links and pictures."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it.token import Token
from markupsafe import Markup

from gallery.catalog import ROOT
from gallery.markup import markdown

# A row of the README's table of pages. The first of a group names it.
_LISTED = re.compile(r"^\| (?:\*\*(.+)\*\* )?\| \[.+\]\(docs/([\w-]+)\.\w+\)", re.MULTILINE)


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str


@dataclass(frozen=True)
class Link:
    """A link or a picture that points into the project."""

    target: Path
    anchor: str


@dataclass(frozen=True)
class Page:
    path: Path

    @property
    def name(self) -> str:
        return "index" if self.path.name == "README.md" else self.path.stem

    @property
    def title(self) -> str:
        if self.name == "index":
            return "Getting started"
        return next((h.text for h in self.headings() if h.level == 1), self.name)

    def headings(self) -> list[Heading]:
        return [heading for _, heading in _headings(self._tokens())]

    def blocks(self, language: str) -> list[tuple[int, str]]:
        """The code blocks in a language, each with the number of lines before it."""
        fences = (token for token in self._tokens() if token.type == "fence")
        return [(f.map[0] + 1, f.content) for f in fences if f.info.strip() == language]

    def links(self) -> list[Link]:
        return [link for _, link in self._links(self._tokens())]

    def html(self, address: Callable[[Link], str | None], picture: Callable[..., str]) -> Markup:
        """The page, given a link's `address` in the site and the HTML of a `picture(link, alt)`."""
        tokens = self._tokens()
        for token, heading in _headings(tokens):
            token.attrSet("id", heading.anchor)
        for token, link in self._links(tokens):
            if token.type == "image":
                token.type, token.content = "html_inline", picture(link, token.content)
            elif href := address(link):
                token.attrSet("href", href)
            else:
                del token.attrs["href"]
        return Markup(markdown().renderer.render(tokens, markdown().options, {}))

    def _tokens(self) -> list[Token]:
        return markdown().parse(self.path.read_text("utf-8"))

    def _links(self, tokens: list[Token]) -> Iterator[tuple[Token, Link]]:
        for token in (child for parent in tokens for child in parent.children or ()):
            if token.type in ("link_open", "image"):
                url = urlsplit(str(token.attrGet("href") or token.attrGet("src") or ""))
                if not (url.scheme or url.netloc):
                    target = self.path.parent / unquote(url.path) if url.path else self.path
                    yield token, Link(target.resolve(), unquote(url.fragment))


def groups(root: Path = ROOT) -> dict[str, str]:
    """Each page's group, by the page's name and in the README's order."""
    found, group = {}, ""
    for title, name in _LISTED.findall((root / "README.md").read_text("utf-8")):
        found[name] = group = title or group
    return found


def pages(root: Path = ROOT) -> list[Page]:
    """The README, the pages that it lists, and then any others."""
    order = groups(root)

    def place(path: Path) -> tuple[int, str]:
        return (*order, path.stem).index(path.stem), path.stem

    return [Page(path) for path in [root / "README.md", *sorted(root.glob("docs/*.md"), key=place)]]


def pictured(root: Path = ROOT) -> set[str]:
    """The names of the files in docs/images that some page shows."""
    images = (root / "docs" / "images").resolve()
    targets = (link.target for page in pages(root) for link in page.links())
    return {target.stem for target in targets if target.parent == images}


def _headings(tokens: list[Token]) -> Iterator[tuple[Token, Heading]]:
    """Anchors are named as GitHub names them, so that a link works in both places."""
    seen: Counter[str] = Counter()
    for at, token in enumerate(tokens):
        if token.type == "heading_open":
            text = "".join(child.content for child in tokens[at + 1].children or ())
            slug = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
            anchor = f"{slug}-{seen[slug]}" if seen[slug] else slug
            seen[slug] += 1
            yield token, Heading(int(token.tag[1]), text, anchor)
