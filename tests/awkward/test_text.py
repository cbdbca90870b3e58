"""Users' text stays text: in specs, expressions, SVG, HTML and tooltips."""

import json
from functools import cache

import pytest

import mvgrammar as mv
from tests.awkward.calls import CHARTS, Given
from tests.awkward.tables import worded
from tests.pictures import SVG, Picture

pytestmark = pytest.mark.filterwarnings("ignore::mvgrammar.DataWarning")

# Each would turn into an element, a character or the number 1369 if it were taken for code.
MARKUP = ("<u>¶</u>", "</script>¶&lt;", "'+37*37+'¶", '"+37*37+"¶', '\\"+37*37+\\"¶')
EXPRESSIONS = {"expr", "calculate", "test", "filter", "labelExpr", "signal", "update"}
SVG_ELEMENTS = {"svg", "g", "path", "rect", "line", "text", "tspan", "image", "defs", "clipPath"}
SVG_ELEMENTS |= {"linearGradient", "stop"}
NAMELESS = {"scree", "shepard"}
FAMILIES = ["biplot", "biplot 3-D", "loadings", "pairs", "bars", "mosaic", "alluvial", "heatmap"]
FAMILIES += ["correlation_heatmap", "dendrogram"]

# Hover over each mark, and gather the text that its tooltip shows and the elements it is made of.
HOVER_OVER_ALL = """() => {
  const texts = new Set(), tags = new Set();
  for (const mark of document.querySelectorAll(".role-mark > *")) {
    if (!mark.__data__?.tooltip) continue;
    mark.dispatchEvent(new PointerEvent("pointermove", {bubbles: true}));
    for (const part of document.querySelectorAll("#vg-tooltip-element *")) {
      tags.add(part.localName);
      if (part.localName == "td") texts.add(part.textContent);
    }
  }
  return [[...texts], [...tags]];
}"""


@cache
def marked_up(name):
    return CHARTS[name](Given(worded(*MARKUP)))


def expressions(node):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(child, dict | list):
            yield from expressions(child)
        elif key in EXPRESSIONS:
            yield child


def assert_literal(texts):
    """Some of the user's text is there, and all that is there is as it was written."""
    texts = [text.replace("\u2060", "") for text in texts]
    users = [text for text in texts if "¶" in text]
    assert users
    assert [text for text in users if not any(written in text for written in MARKUP)] == []
    assert not any("1369" in text for text in texts)


@pytest.mark.parametrize("name", CHARTS)
def test_a_spec_keeps_text_out_of_expressions_and_scripts(name):
    chart = marked_up(name)
    spec = chart.to_dict(validate=False)
    assert [code for code in expressions(spec) if "¶" in code or "\\u00b6" in code] == []
    assert "</script" not in json.dumps(spec)
    fragment = mv.to_html(chart, fragment=True, runtime=False)
    assert fragment.count("</script") == 1
    assert "<u>" not in fragment


@pytest.mark.parametrize("name", sorted(CHARTS.keys() - NAMELESS))
def test_an_svg_shows_markup_as_text(name):
    picture = Picture(marked_up(name))
    assert {element.tag.removeprefix(SVG) for element in picture.svg.iter()} <= SVG_ELEMENTS
    assert_literal(word for word in picture.words() if "…" not in word)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_page_and_its_tooltips_show_markup_as_text(show, name):
    page = show(marked_up(name).properties(title=MARKUP[0] + MARKUP[1]))
    assert page.title().replace("\u2060", "") == MARKUP[0] + MARKUP[1]
    labels = page.locator("svg.marks text").all_text_contents()
    assert_literal(label for label in labels if "…" not in label)
    texts, tags = page.evaluate(HOVER_OVER_ALL)
    assert_literal(texts)
    assert set(tags) == {"table", "tbody", "tr", "td"}
    assert page.locator("u").count() == 0
