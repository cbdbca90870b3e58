"""The recipes in docs/embedding.md, word for word, with Vega as npm has it."""

import shutil

import pytest

from gallery import catalog
from gallery.manual import Page
from tests.browser import from_npm, point_at, served, tooltip
from tests.datasets import ROOT

DOCS = Page(ROOT / "docs" / "embedding.md")
(_, PLAIN), (_, STRICT) = DOCS.blocks("html")
((_, SCRIPT),), ((_, STYLE),), ((_, HEADER),) = map(DOCS.blocks, ("js", "css", "http"))
POLICY = dict([HEADER.strip().split(": ")])
MARKS = "svg.marks .role-mark > *"


@pytest.fixture
def website(tmp_path):
    """A reader's folder, with nothing of ours but the spec that a test adds."""
    for package in ("vega", "vega-lite", "vega-embed"):
        shutil.copy(from_npm(package), tmp_path)
    files = {"plain.html": PLAIN, "strict.html": STRICT, "chart.js": SCRIPT, "chart.css": STYLE}
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    return tmp_path


@pytest.mark.parametrize(("recipe", "headers"), [("plain", {}), ("strict", POLICY)])
def test_a_recipe_draws_a_live_chart(website, page, recipe, headers):
    shutil.copy(ROOT / "specs" / "cars-biplot.json", website / "chart.json")
    with served(website, headers) as address:
        page.goto(f"{address}/{recipe}.html")
        page.wait_for_selector(MARKS, state="attached")
        points = page.locator(".mark-symbol.role-mark:has(path)").first.locator("path")
        assert points.count() == 392
        point_at(page, points.first)
        assert tooltip(page)["Origin"] == "USA"
        tip, point = page.locator("#vg-tooltip-element").bounding_box(), points.first.bounding_box()
        assert abs(tip["x"] - point["x"]) < 40


@pytest.mark.parametrize("family", catalog.FAMILIES, ids=lambda family: family.name)
def test_every_spec_draws_under_the_strict_policy(build, website, page, family):
    """Loading Vega takes longer than most charts, so one page runs the recipe for each in turn."""
    names = [example.name for example in catalog.examples() if example.family == family]
    (website / "chart.js").write_text("")
    with served(website, POLICY) as address:
        page.goto(f"{address}/strict.html")
        for name in names:
            shutil.copy(build.files / f"{name}.json", website)
            script = SCRIPT.replace("chart.json", f"{name}.json")
            (website / f"{name}.js").write_text(f"var drawn = {script}")
            page.add_script_tag(url=f"{name}.js")
            page.evaluate("drawn.then(({ finalize }) => finalize())")
            assert page.locator(MARKS).count() > 0, name
            expected = (build.files / f"{name}.svg").read_bytes().count(b"<text")
            assert page.locator("svg.marks text").count() == expected > 0, name


def test_the_policy_is_strict_enough_to_stop_the_usual_call(website, browser):
    shutil.copy(ROOT / "specs" / "cars-biplot.json", website / "chart.json")
    (website / "chart.js").write_text('vegaEmbed("#chart", "chart.json")')
    with served(website, POLICY) as address, browser.new_page() as page:
        with page.expect_event("pageerror") as error:
            page.goto(f"{address}/strict.html")
        assert "unsafe-eval" in error.value.message
