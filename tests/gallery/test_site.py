"""The built site: its pages' links, and its pages in a browser."""

import inspect
import io
import json
import re
import shutil
from functools import cache
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from PIL import Image

import mvgrammar as mv
from gallery import catalog, manual, reference
from mvgrammar.spec.selections import FADED
from tests.browser import attribute, barriers, point_at, served, tooltip

every_family = pytest.mark.parametrize("family", catalog.FAMILIES, ids=lambda family: family.name)
SWAP = """html => {
  document.body = new DOMParser().parseFromString(html, "text/html").body;
  return drawChart();
}"""
MARKS = "svg.marks .role-mark > *"


class Parsed(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.addresses, self.ids, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.addresses += [value for name, value in attributes if name in ("href", "src")]
        self.ids += [value for name, value in attributes if name == "id"]

    def handle_data(self, data):
        self.text += data


@cache
def parsed(path):
    return Parsed(path.read_text("utf-8"))


@pytest.fixture(scope="module")
def sub_path(build):
    """The site's address, two folders down on a server."""
    with served(build.site.parents[1]) as address:
        yield f"{address}/{build.site.parent.name}/{build.site.name}"


def open_example(page, site, name):
    page.goto(f"{site}/examples/{name}.html")
    page.wait_for_selector("#chart[data-drawn]", timeout=120_000)


def each_example(page, site, build, family):
    """Show them in turn. Loading Vega takes longer than most charts, so only the body changes."""
    names = [example.name for example in catalog.examples() if example.family == family]
    for name in names:
        print(name)  # shown if the test fails
        if name == names[0]:
            open_example(page, site, name)
        else:
            page.evaluate(SWAP, (build.site / "examples" / f"{name}.html").read_text("utf-8"))
        yield


def assert_drawn(page):
    assert page.locator("#chart > img").count() == 0
    if page.get_attribute("#chart", "data-drawn") == "svg":
        assert page.locator(MARKS).count() > 0
    else:
        picture = Image.open(io.BytesIO(page.locator("#chart canvas").screenshot()))
        assert (np.asarray(picture.convert("L")) < 200).mean() > 0.005


def assert_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def tab_to(page, selector):
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") != "none"
            return
    pytest.fail(f"Tab doesn't reach {selector}")


def test_every_link_is_relative_and_leads_somewhere(build):
    pages = list(build.site.rglob("*.html"))
    assert len(pages) > len(catalog.scripts())
    broken = []
    for page in pages:
        assert len(set(parsed(page).ids)) == len(parsed(page).ids), page
        for url in map(urlsplit, parsed(page).addresses):
            target = (page.parent / unquote(url.path)).resolve() if url.path else page
            found = target.is_file() and target.is_relative_to(build.site)
            if found and url.fragment and target.suffix == ".html":
                found = unquote(url.fragment) in parsed(target).ids
            if not (found or url.scheme):
                broken.append((page.name, url.geturl()))
    assert broken == []


def test_the_runtime_is_there_once(build):
    files = (path for path in build.site.rglob("*") if path.suffix in (".js", ".html"))
    assert [path.name for path in files if b"window.vegaEmbed=" in path.read_bytes()] == ["vega.js"]


def test_a_page_has_the_exact_code_the_credit_and_the_layouts(build):
    for example in catalog.examples():
        text = parsed(build.site / "examples" / f"{example.name}.html").text
        assert example.code in text
        assert f"Data: {example.credit[:3]}" in text
        assert (build.files / f"{example.name}.layouts.json").read_text("utf-8") in text


def test_the_reference_has_every_name_and_loses_no_word_of_a_docstring(build):
    page = parsed(build.site / "docs" / "api.html")
    assert {*mv.__all__, "Ordination.transform", "Layer.draw"} <= set(page.ids)
    for name in mv.__all__:
        docstring = inspect.getdoc(getattr(mv, name))
        shown = Parsed(reference.docstring_html(docstring)).text
        words = [word for word in docstring.split() if word.isalpha()]
        assert [word for word in words if word not in shown] == [], name


def test_layers_and_settings_show_their_fields_inherited_or_not():
    groups = reference.groups()
    settings = groups["Scales, style and facets"]
    assert {"Scale", "Style", "Facet", "defaults"} <= {entry.name for entry in settings}
    for entry in groups["Layers"] + settings:
        fields = set(inspect.signature(getattr(mv, entry.name)).parameters)
        terms = " ".join(re.findall(r"<dt>.*?</dt>", entry.text))
        assert fields <= set(re.findall(r"\w+", Parsed(entry.signature).text)), entry.name
        assert fields <= set(re.findall(r"\w+", terms)), entry.name


@every_family
def test_examples_draw_on_a_desktop_from_a_file(build, page, family):
    for _ in each_example(page, build.site.as_uri(), build, family):
        assert_drawn(page)
        assert_fits(page)


@every_family
def test_examples_are_legible_on_a_phone_under_a_sub_path(build, sub_path, phone, family):
    for _ in each_example(phone, sub_path, build, family):
        assert_drawn(phone)
        assert_fits(phone)
        sizes = attribute(phone, "#chart text", "font-size")
        assert min((float(size.removesuffix("px")) for size in sizes), default=9) >= 9
        box = phone.locator(".mvgrammar-picture").bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= phone.viewport_size["width"]


def test_the_index_and_the_manual_fit_a_phone_and_show_their_pictures(sub_path, phone):
    load = "images => Promise.all(images.map(i => (i.loading = 'eager', i.decode())))"
    for address in ["index", "docs/api", *(f"docs/{page.name}" for page in manual.pages())]:
        phone.goto(f"{sub_path}/{address}.html")
        phone.eval_on_selector_all("img", load)
        assert_fits(phone)
    phone.tap("summary")
    phone.tap(".contents a[href='api.html']")
    phone.wait_for_url("**/api.html")


def test_a_chart_widens_as_the_phone_turns(sub_path, phone):
    open_example(phone, sub_path, "cars-biplot")
    assert phone.get_attribute("#chart .marks", "width") == "328"
    phone.set_viewport_size({"width": 740, "height": 360})
    phone.wait_for_selector("#chart .marks[width='600']")


def test_an_examples_page_has_no_serious_barrier(sub_path, page):
    open_example(page, sub_path, "cars-biplot")
    assert barriers(page) == []


@pytest.mark.parametrize("screen", ["page", "phone"])
def test_tooltips_and_legend_picks_work_in_both_layouts(build, request, screen):
    page, points = request.getfixturevalue(screen), ".mark-symbol.role-mark > path"
    open_example(page, build.site.as_uri(), "cars-biplot")
    point_at(page, page.locator(points).first)
    assert tooltip(page)["Origin"] == "USA"
    before = attribute(page, points, "opacity")
    page.locator(".role-legend-label text", has_text="Japan").click(force=True)
    page.wait_for_selector(f"{points}[opacity='{FADED}']")
    assert 0 < attribute(page, points, "opacity").count(before[0]) < before.count(before[0])


def test_the_keyboard_finds_an_example_downloads_it_and_copies_its_code(sub_path, page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{sub_path}/index.html")
    assert page.locator(".cards li:visible").count() == len(catalog.scripts())
    tab_to(page, ".skip")
    page.keyboard.press("Enter")
    tab_to(page, "#filter")
    page.keyboard.type("Cars-Companions")
    assert attribute(page, ".cards li:not([hidden]) a", "href") == ["examples/cars-companions.html"]
    tab_to(page, ".cards a")
    page.keyboard.press("Enter")
    page.wait_for_selector("#chart[data-drawn]")

    tab_to(page, "[download]")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert "vega-lite" in json.loads(download.value.path().read_bytes())["$schema"]
    tab_to(page, "#code button")
    page.keyboard.press("Enter")
    page.wait_for_selector("text=Copied")
    code = catalog.parse(catalog.scripts()["cars-companions"]).code
    assert page.evaluate("navigator.clipboard.readText()") == code
    tab_to(page, "[rel=next]")


def filtered(page, query):
    """The names of the examples that are left."""
    page.click("#filter", click_count=3)
    page.keyboard.type(query)
    addresses = attribute(page, ".cards li:not([hidden]) a", "href")
    return {address.removeprefix("examples/").removesuffix(".html") for address in addresses}


def test_the_filter_takes_a_readers_own_words(build, page):
    page.goto(f"{build.site.as_uri()}/index.html")
    alluvials = {example.name for example in catalog.examples() if "alluvial" in example.uses}
    assert filtered(page, "Sankey diagrams") == alluvials
    assert filtered(page, "3d") == filtered(page, "3-D") == {"three-components", "regression-plane"}
    assert {"growth-lines", "plot-three-lines"} & filtered(page, "line chart") == {"growth-lines"}
    assert filtered(page, "clustered heatmap split by groups") == {"expression-split"}
    scatters = filtered(page, "scatter plot")
    assert {"plot-loess", "pairs-penguins", "volcano"} <= scatters
    assert not {"plot-violins", "means-with-errors", "gss-mosaic"} & scatters
    assert "expression-centred" in filtered(page, "centered") == filtered(page, "centred")
    assert "own-colours" in filtered(page, "colors") == filtered(page, "colours")
    assert filtered(page, "sankey жжж") == alluvials
    assert "some of these words" in page.inner_text("#matches")
    assert filtered(page, "жжж (") == set()


@pytest.mark.parametrize("width", [1200, 1600])
def test_a_link_to_a_family_shows_its_heading_below_the_bar(build, page, width):
    def assert_shown(family):
        bar, heading = (page.locator(s).bounding_box() for s in (".bar", f"#{family.name} h2"))
        assert bar["y"] + bar["height"] <= heading["y"] < 300, family.name

    page.set_viewport_size({"width": width, "height": 500})
    page.goto(f"{build.site.as_uri()}/examples/gss-mosaic.html")
    page.click("main a.label")
    page.wait_for_url("**/index.html#categorical")
    assert_shown(catalog.FAMILIES[2])
    filtered(page, "sankey")  # which hides the family that is clicked next
    for family in catalog.FAMILIES:
        page.click(f".bar a[href='#{family.name}']")
        assert_shown(family)


def test_the_manuals_contents_are_in_the_readmes_groups(build, page):
    page.goto(f"{build.site.as_uri()}/docs/index.html")
    page.get_by_role("list", name="Finish and share").get_by_text("Scales and style").click()
    page.wait_for_url("**/scales-and-style.html")
    titles = page.locator(".contents .label").all_text_contents()
    assert titles == list(dict.fromkeys(manual.groups().values()))


def test_a_pages_snippet_embeds_its_chart(build, page, tmp_path):
    open_example(page, build.site.as_uri(), "cars-biplot")
    (tmp_path / "index.html").write_text(page.inner_text("#embed code"))
    for address in attribute(page, "#embed [download]", "href"):
        shutil.copy(build.site / "examples" / address, tmp_path)
    with served(tmp_path) as address:
        page.goto(address)
        page.wait_for_selector(MARKS, state="attached")
        assert "−2" in page.locator("svg.marks text").all_text_contents()


def search(page, query):
    """The addresses found, from the site's root."""
    page.fill("#search input", query)
    page.wait_for_selector(f"#search [role=status]:has-text('“{query}”')")
    return [address.split("/site/")[-1] for address in attribute(page, "#search a", "href")]


def test_the_search_finds_the_manual_the_reference_and_the_examples_from_a_file(build, page):
    page.goto(f"{build.site.as_uri()}/index.html")
    page.click("#open-search")
    assert "docs/files.html#formats" in search(page, "gzip")
    assert "examples/titanic-mosaic.html" in search(page, "titanic")
    assert "docs/api.html#heatmap" in search(page, "heatm")
    for name in ["pca", "bars", "Bars", "Scale", "Ordination.transform"]:
        assert search(page, f"mv.{name}")[0] == f"docs/api.html#{name}"
    assert search(page, "жжжж<b>") == []


def test_the_search_finds_the_same_in_british_and_american_spelling(build, page):
    page.goto(f"{build.site.as_uri()}/index.html")
    page.keyboard.press("/")
    for pair in [
        *("color/colour", "neighbors/neighbours", "standardize/standardise", "analyzed/analysed"),
        *("normalization/normalisation", "center/centre", "centered/centred", "gray/grey"),
        *("labeled/labelled", "gray colour/grey color", "summarize/summarise"),
    ]:
        american, british = (search(page, query) for query in pair.split("/"))
        assert american == british != [], pair
    assert british[0] == "docs/api.html#summarize"
    assert "docs/scales-and-style.html#colours-names-and-order" in search(page, "color names")
    assert "examples/titanic-alluvial.html" in search(page, "sankey")


@pytest.mark.parametrize("keys", [["Enter"], ["Backspace", "p"], ["Escape", "/"]])
def test_the_search_recovers_from_a_failed_load(browser, sub_path, keys):
    with browser.new_page() as page:  # unwatched, as the failure is logged
        page.route("**/search-index.js", lambda route: route.abort())
        page.goto(f"{sub_path}/docs/files.html")
        page.keyboard.press("/")
        page.keyboard.type("gzip")
        page.wait_for_selector("text=couldn't be loaded")
        page.wait_for_load_state("networkidle")
        page.unroute("**/search-index.js")
        for key in keys:
            page.keyboard.press(key)
        page.wait_for_selector("#search a[href$='files.html#formats']")


def test_every_result_of_the_search_leads_somewhere(build):
    script = (build.site / "assets" / "search-index.js").read_text("utf-8")
    sections = json.loads(script[script.index("{") : script.rindex(";")])["sections"]
    urls = [urlsplit(section["address"]) for section in sections]
    pages = {path.relative_to(build.site).as_posix() for path in build.site.glob("*/*.html")}
    assert {url.path for url in urls} == pages
    assert all(url.fragment in parsed(build.site / url.path).ids for url in urls if url.fragment)


def test_the_keyboard_searches_under_a_sub_path(sub_path, page):
    page.goto(f"{sub_path}/docs/files.html")
    page.keyboard.press("/")
    search(page, "Ellipses")
    page.keyboard.press("Escape")
    assert page.is_hidden("#search")
    page.keyboard.press("/")
    for key in ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"]:
        page.keyboard.press(key)
    page.wait_for_url(f"{sub_path}/docs/api.html#Ellipses")


def test_a_phone_searches_within_the_page_that_it_shows(sub_path, phone):
    phone.goto(f"{sub_path}/docs/api.html")
    phone.tap("#open-search")
    search(phone, "read")
    assert phone.eval_on_selector("#search ol", "list => list.scrollWidth <= list.clientWidth")
    phone.locator("#search a").first.tap()
    phone.wait_for_url("**/api.html#read")
    assert phone.is_hidden("#search")
