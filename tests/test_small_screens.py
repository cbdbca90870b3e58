"""Saved pages on a phone and in a narrow window: they fit, and answer where they are pointed at."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.cli import main
from tests import datasets
from tests.browser import PHONE, from_npm, tooltip, watched_page

pytestmark = pytest.mark.slow
UPRIGHT, ON_ITS_SIDE = {"width": 375, "height": 667}, {"width": 667, "height": 375}
TOOLTIP = "#vg-tooltip-element.visible"
KEEP_VIEW = """<script>
const embed = vegaEmbed;
vegaEmbed = (...given) => embed(...given).then(result => (view = result.view, result));
</script>"""
# Every item of a role and type, with its box on the screen. This holds for a canvas too.
ITEMS = """([role, type]) => {
  const marks = document.querySelector(".marks"), box = marks.getBoundingClientRect();
  const scale = box.width / parseFloat(marks.style.width || marks.getAttribute("width"));
  const within = (mark, x, y) => mark.items.flatMap(item => [
    ...(mark.role == role && mark.marktype == type ? [{
      x: box.x + scale * (x + (item.bounds.x1 + item.bounds.x2) / 2),
      y: box.y + scale * (y + (item.bounds.y1 + item.bounds.y2) / 2),
      width: scale * item.bounds.width(), height: scale * item.bounds.height(),
      opacity: item.opacity, text: item.text, tooltip: item.tooltip,
    }] : []),
    ...(item.items ?? []).flatMap(own => within(own, x + (item.x ?? 0), y + (item.y ?? 0))),
  ]);
  const [x, y] = view.origin(), { left, top } = view.padding();
  return within(view.scenegraph().root, x + left, y + top);
}"""
# Twenty-five rows on a grid, so that it is plain which lie where.
GRID = pd.DataFrame(
    [(f"r{x}{y}", x, y, "even" if x % 2 == 0 else "odd") for x in range(5) for y in range(5)],
    columns=["name", "across", "up", "kind"],
).set_index("name")


@pytest.fixture
def phone(browser):
    with watched_page(browser, **PHONE | {"viewport": UPRIGHT}) as page:
        yield page


@pytest.fixture
def window(page):
    """As narrow as a phone, with a mouse."""
    page.set_viewport_size(UPRIGHT)
    return page


@pytest.fixture(params=["svg", "canvas", "svg from npm", "canvas from npm"])
def draw(request, tmp_path):
    """`draw(page, chart)` opens a fragment, with our runtime or a site's own, newer one."""
    renderer, _, own = request.param.partition(" ")
    packages = map(from_npm, ("vega", "vega-lite", "vega-embed")) if own else ()
    scripts = "".join(f'<script src="{path.as_uri()}"></script>' for path in packages)

    def draw(page, chart):
        chart = chart.properties(usermeta={"embedOptions": {"renderer": renderer}})
        runtime, start, rest = mv.to_html(chart, fragment=True, runtime=not own).rpartition(
            '<div class="mvgrammar-chart">'
        )
        head = (
            '<!DOCTYPE html><meta charset=utf-8><meta name=viewport content="width=device-width">'
        )
        foot = '<p style="height: 200vh">More</p>'
        path = tmp_path / "page.html"
        path.write_text(head + scripts + runtime + KEEP_VIEW + start + rest + foot, "utf-8")
        page.goto(path.as_uri())
        page.wait_for_function("window.view")
        assert page.locator(f"{renderer}.marks").bounding_box()["width"] < UPRIGHT["width"]

    return draw


def grid(table=GRID):
    return mv.plot(table, mv.Points(), x="across", y="up", color="kind", width=600, height=400)


def items(page, role, kind):
    return pd.DataFrame(page.evaluate(ITEMS, [role, kind]))


def points(page):
    return items(page, "mark", "symbol").set_axis(GRID.index)


def lit(page):
    page.evaluate("async () => void await view.runAsync()")
    return set(points(page).query("opacity > 0.2").index)


def swipe(page, start, end):
    session = page.context.new_cdp_session(page)
    path = [{"x": x, "y": y} for x, y in np.linspace(start, end, 12).tolist()]
    moves = [("touchMove", [at]) for at in path[1:]]
    for kind, at in [("touchStart", path[:1]), *moves, ("touchEnd", [])]:
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": at})


def assert_fits(page):
    width = page.viewport_size["width"]
    page.wait_for_function("width => innerWidth == width", arg=width, timeout=5000)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    for marks in page.locator("svg.marks").all():
        box = marks.bounding_box()
        shape = float(marks.get_attribute("width")) / float(marks.get_attribute("height"))
        assert 0 <= box["x"] < box["x"] + box["width"] <= width
        assert box["width"] / box["height"] == pytest.approx(shape, rel=0.005)


def test_a_saved_page_follows_a_turning_phone_and_never_grows(phone, tmp_path):
    mv.save(mv.biplot(mv.pca(datasets.iris()), color="species"), tmp_path / "a.html")
    phone.goto((tmp_path / "a.html").as_uri())
    marks, widths = phone.wait_for_selector("svg.marks"), []
    for size in (UPRIGHT, ON_ITS_SIDE, {"width": 1200, "height": 800}, UPRIGHT):
        phone.set_viewport_size(size)
        assert_fits(phone)
        widths.append(marks.bounding_box()["width"])
    assert 350 < widths[0] == widths[3] < widths[1] < widths[2]
    assert widths[2] == float(marks.get_attribute("width"))


def test_the_report_fits_a_phone(phone, tmp_path):
    datasets.iris().to_csv(tmp_path / "iris.csv", index=False)
    main(["report", str(tmp_path / "iris.csv"), "-o", str(tmp_path / "a.html")])
    phone.goto((tmp_path / "a.html").as_uri())
    charts = phone.locator(".chart").count()
    assert charts > 2
    phone.wait_for_function("n => document.querySelectorAll('.marks').length == n", arg=charts)
    assert_fits(phone)
    scrolling = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).length"
    assert phone.eval_on_selector_all(".chart, #columns details", scrolling) == 0


def test_a_mouse_hovers_brushes_and_picks_in_a_shrunken_chart(window, draw):
    draw(window, mv.link(grid()))
    at = points(window)
    window.mouse.move(at.x["r31"], at.y["r31"])
    assert "r31" in tooltip(window).values()

    window.mouse.move(at.x["r13"] - 9, at.y["r13"] - 9)
    window.mouse.down()
    window.mouse.move(at.x["r32"] + 9, at.y["r32"] + 9, steps=3)
    window.mouse.up()
    assert lit(window) == {"r12", "r13", "r22", "r23", "r32", "r33"}

    label = items(window, "legend-label", "text").set_index("text").loc["even"]
    window.mouse.click(label.x, label.y)
    assert lit(window) == set(GRID.query("kind == 'even'").index)


def test_a_shrunken_chart_zooms_about_the_pointer_and_pans_with_it(window, draw):
    draw(window, grid().interactive())
    before = points(window)
    x, y = round(before.x["r31"]), round(before.y["r31"])
    window.mouse.move(x, y)
    window.mouse.wheel(0, -200)
    window.wait_for_function(f"({ITEMS})(['mark', 'symbol'])[11].x < {before.x['r21'] - 5}")
    zoomed = points(window).loc["r31"]
    assert (zoomed.x, zoomed.y) == pytest.approx((x, y), abs=1.5)

    window.mouse.down()
    window.mouse.move(x - 40, y - 30, steps=3)
    window.mouse.up()
    panned = points(window).loc["r31"]
    assert (panned.x, panned.y) == pytest.approx((x - 40, y - 30), abs=1.5)


def test_a_tap_near_a_point_shows_its_tooltip_and_one_elsewhere_hides_it(phone, draw):
    draw(phone, grid())
    at = points(phone)
    blank = (at.x["r11"] + at.x["r22"]) / 2, (at.y["r11"] + at.y["r22"]) / 2
    for name, miss, elsewhere in [("r31", 0, blank), ("r13", 7, (200, 600))]:
        phone.touchscreen.tap(at.x[name] + miss, at.y[name])
        assert name in tooltip(phone).values()
        phone.touchscreen.tap(*elsewhere)
        phone.wait_for_selector(TOOLTIP, state="detached")

    label = items(phone, "legend-label", "text").set_index("text").loc["odd"]
    phone.touchscreen.tap(label.x, label.y)
    assert lit(phone) == set(GRID.query("kind == 'odd'").index)


def test_a_wide_tooltip_stays_on_the_screen(phone, draw):
    wordy = GRID.set_axis([f"{name} of a very long name " * 3 for name in GRID.index])
    draw(phone, grid(wordy.rename_axis("The name that each of the rows goes by")))
    at = points(phone)
    for name in ("r24", "r44", "r00"):
        phone.touchscreen.tap(at.x[name], at.y[name])
        box = phone.locator(TOOLTIP, has_text=name).bounding_box()
        assert box["width"] > UPRIGHT["width"] * 0.6
        assert 0 <= box["x"] <= UPRIGHT["width"] - box["width"] + 0.1
        assert 0 <= box["y"] <= UPRIGHT["height"] - box["height"] + 0.1


def test_a_finger_brushes_sideways_and_scrolls_upwards(phone, draw):
    draw(phone, mv.link(grid()))
    at = points(phone)
    swipe(phone, (at.x["r13"] - 9, at.y["r13"] - 9), (at.x["r32"] + 9, at.y["r32"] + 9))
    assert lit(phone) == {"r12", "r13", "r22", "r23", "r32", "r33"}

    swipe(phone, (at.x["r01"] + 9, at.y["r01"] + 9), (at.x["r04"] + 20, at.y["r04"]))
    phone.wait_for_function("scrollY > 0")
    swipe(phone, (100, 600), (140, 500))
    assert lit(phone) == set(GRID.index)


@pytest.mark.parametrize("screen", ["window", "phone"])
def test_a_shrunken_raster_tells_the_cell_that_is_pointed_at(request, draw, screen):
    page = request.getfixturevalue(screen)
    values = np.random.default_rng(0).integers(0, 50, (80, 80))
    table = pd.DataFrame(values).add_prefix("c").add_prefix("r", axis=0)
    draw(page, mv.heatmap(table, cluster=None, width=640, height=640))
    image = items(page, "mark", "image").iloc[0]
    for row, column in [(70, 61), (12, 33)]:
        x = image.x + image.width * ((column + 0.5) / 80 - 0.5)
        y = image.y + image.height * ((row + 0.5) / 80 - 0.5)
        if screen == "phone":
            page.touchscreen.tap(x, y)
        else:
            page.mouse.move(x, y + 0.1)
            page.mouse.move(x, y)
        page.locator(TOOLTIP, has_text=f"r{row}").wait_for(timeout=5000)
        assert list(tooltip(page).values()) == [f"r{row}", f"c{column}", str(values[row, column])]
