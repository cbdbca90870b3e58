"""A fragment in a page, and what it shows."""

import pandas as pd

import mvgrammar as mv
from tests.browser import from_npm

UPRIGHT, ON_ITS_SIDE = {"width": 375, "height": 667}, {"width": 667, "height": 375}
TOOLTIP = "#vg-tooltip-element.visible"
_HEAD = """<!DOCTYPE html><html lang=en><meta charset=utf-8><title>A page</title>
<meta name=viewport content="width=device-width">"""
KEEP_VIEW = """<script>
const embed = vegaEmbed;
vegaEmbed = (...given) => embed(...given).then(result => (view = result.view, result));
addEventListener("mvgrammar:select", event => (told = event.detail));
told = {rows: null};
</script>"""
# Every item of a role and type, with its box on the screen. This holds for a canvas too.
ITEMS = """([role, type]) => {
  const box = document.querySelector(".marks").getBoundingClientRect();
  const within = (mark, x, y) => mark.items.flatMap(item => [
    ...(mark.role == role && mark.marktype == type ? [{
      x: box.x + x + (item.bounds.x1 + item.bounds.x2) / 2,
      y: box.y + y + (item.bounds.y1 + item.bounds.y2) / 2,
      width: item.bounds.width(), height: item.bounds.height(),
      opacity: item.opacity, text: item.text, size: item.fontSize,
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


SIX = ["r12", "r13", "r22", "r23", "r32", "r33"]


def draw(page, chart, folder, renderer="svg", npm=False):
    """Open a fragment, with our runtime or a site's own, newer one."""
    packages = map(from_npm, ("vega", "vega-lite", "vega-embed")) if npm else ()
    scripts = "".join(f'<script src="{path.as_uri()}"></script>' for path in packages)
    chart = chart.properties(usermeta={"embedOptions": {"renderer": renderer}})
    runtime, start, rest = mv.to_html(chart, fragment=True, runtime=not npm).rpartition(
        '<div class="mvgrammar-chart">'
    )
    foot = '<p style="height: 200vh">More</p>'
    path = folder / "page.html"
    path.write_text(_HEAD + scripts + runtime + KEEP_VIEW + start + rest + foot, "utf-8")
    page.goto(path.as_uri())
    page.wait_for_selector(".mvgrammar-controls", state="attached")


def grid(table=GRID, **options):
    size = {"width": 600, "height": 400}
    return mv.plot(table, mv.Points(), x="across", y="up", color="kind", **size | options)


def settle(page):
    """Wait for what an event has set going, and for the page to be told of it."""
    page.evaluate("""async () => {
      await new Promise(requestAnimationFrame);
      await view.runAsync();
      await new Promise(done => setTimeout(done));
    }""")


def items(page, role, kind):
    settle(page)
    return pd.DataFrame(page.evaluate(ITEMS, [role, kind]))


def points(page):
    return items(page, "mark", "symbol").head(len(GRID)).set_axis(GRID.index)


def lit(page):
    return list(points(page).query("opacity > 0.2").index)


def told(page, table=GRID):
    """The names of the rows in the last event."""
    settle(page)
    rows = page.evaluate("told.rows")
    return None if rows is None else list(table.index[rows])


def entry(page, level):
    label = items(page, "legend-label", "text").query("text == @level").iloc[0]
    return label.x, label.y


def around_six(page):
    at = points(page)
    return (at.x["r13"] - 9, at.y["r13"] - 9), (at.x["r32"] + 9, at.y["r32"] + 9)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def width(page):
    return page.locator(".marks").first.bounding_box()["width"]


def turn(page, size):
    """Change the screen, and wait for another layout."""
    page.evaluate("void (before = view)")
    page.set_viewport_size(size)
    page.wait_for_function(
        "view !== before && !document.querySelector('.vega-embed').style.minHeight"
    )
    settle(page)
