"""Markdown and code as HTML."""

import re
from functools import cache

import pygments
from markdown_it import MarkdownIt
from markupsafe import Markup
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from pygments.util import ClassNotFound

import mvgrammar as mv

# `mv.name`, as Pygments marks it up.
_PUBLIC_NAME = re.compile(r'(?<=>mv</span><span class="o">\.</span>)<span class="n">(\w+)</span>')


def code(text: str, language: str = "python", reference: str = "api.html") -> Markup:
    """A highlighted block, in which the library's names link to the `reference` page."""
    try:
        lexer = get_lexer_by_name(language)
    except ClassNotFound:
        lexer = TextLexer()

    def linked(found: re.Match[str]) -> str:
        link = f'<a href="{reference}#{found[1]}" tabindex="-1">{found[1]}</a>'
        return link if found[1] in mv.__all__ else found[0]

    spans = _PUBLIC_NAME.sub(linked, pygments.highlight(text, lexer, HtmlFormatter(nowrap=True)))
    return Markup(f'<div class="code"><pre tabindex="0"><code>{spans.rstrip()}</code></pre></div>')


def prose(text: str) -> Markup:
    return Markup(markdown().render(text))


def phrase(text: str) -> Markup:
    """Markdown within a line."""
    return Markup(markdown().renderInline(text))


@cache
def markdown() -> MarkdownIt:
    """CommonMark with tables. A wide table scrolls by itself, by keyboard too."""
    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    rules = parser.renderer.rules
    rules["fence"] = lambda tokens, at, *_: code(tokens[at].content, tokens[at].info.strip())
    rules["table_open"] = lambda *_: '<div class="table" tabindex="0"><table>\n'
    rules["table_close"] = lambda *_: "</table></div>\n"
    return parser
