import operator
import pickle

import altair as alt
import numpy as np
import pytest

import mvgrammar as mv
from tests import browser, datasets

SIZES = ["mpg", "hp", "wt", "qsec"]
# For each set of marks that has rows, the rows that are lit.
LIT = """() => {
  const found = [];
  const walk = mark => {
    if (mark.marktype == "group") return mark.items.forEach(group => group.items.forEach(walk));
    const rows = mark.items.filter(item => item.datum?._row !== undefined);
    const veil = mark.marktype == "rect";
    if (rows.length && !(veil && rows[0].tooltip))
      found.push(rows.filter(i => veil ? i.opacity == 0 : i.opacity > 0.1).map(i => i.datum._row));
  };
  walk(view.scenegraph().root);
  return found;
}"""
EMBED = """async spec => {
  document.body.innerHTML = '<div></div>';
  window.view = (await vegaEmbed('div', spec, {renderer: 'svg'})).view;
}"""
POINTS = ".mark-symbol.role-mark"


@pytest.fixture(scope="module")
def cars():
    table = datasets.mtcars()[[*SIZES, "am"]].astype({"am": str, "qsec": float})
    table.iloc[[0, 5], 3] = np.nan
    return table


@pytest.fixture(scope="module")
def chart(cars):
    with pytest.warns(mv.DataWarning):
        gapped = mv.pca(cars)
    return mv.link(
        mv.biplot(gapped, mv.Points(), color="am", width=300),
        mv.biplot(mv.tsne(cars, SIZES[:3], perplexity=5), mv.Points(), width=300, height=300),
        mv.pairs(cars, SIZES[:2], lower=mv.Points(), upper=None, diagonal=None),
        mv.heatmap(cars, SIZES[:3], scale=True, height=400),
    )


@pytest.fixture
def shown(show, chart):
    page = show(chart)
    page.evaluate(EMBED, chart.to_dict())
    return page


def drag(page, element, top, bottom):
    """Drag over a band of an element, from one share of its height to another."""
    box = element.bounding_box()
    page.mouse.move(box["x"] + 1, box["y"] + top * box["height"])
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 1, box["y"] + bottom * box["height"], steps=4)
    page.mouse.up()
    page.wait_for_function("Object.keys(view.signal('selection').brush).length")


def from_notebook(page, chart, cars):
    """The rows that Python gets, once the widget has heard from the browser."""
    widget = alt.JupyterChart(chart)
    widget._params = {"selection": page.evaluate("view.signal('selection')")}
    return [cars.index.get_loc(name) for name in mv.selected_rows(widget, cars).index]


@pytest.mark.parametrize("source", [0, 1, 2, 3])
def test_a_drag_in_any_chart_lights_the_same_rows_in_all(shown, chart, cars, source):
    assert [len(rows) for rows in shown.evaluate(LIT)] == [30, 32, 32, 32]
    clouds = shown.locator(f"{POINTS}:has(path)")
    cells = shown.locator(".mark-rect.role-mark:has(path:nth-child(96))")
    drag(shown, cells if source == 3 else clouds.nth(source), 0.3, 0.9)
    gapped, *whole = (sorted(rows) for rows in shown.evaluate(LIT))
    assert 2 < len(whole[0]) < 30
    assert whole == [whole[0]] * 3
    assert gapped == [row for row in whole[0] if row not in (0, 5)]
    assert from_notebook(shown, chart, cars) == whole[0]


def test_the_lit_rows_are_those_under_the_brush(shown, cars):
    drag(shown, shown.locator(f"{POINTS}:has(path)").nth(2), 0.02, 0.5)
    lit = np.isin(np.arange(32), shown.evaluate(LIT)[1])
    inner = cars["hp"].between(cars["hp"].min(), cars["hp"].max(), inclusive="neither")
    assert cars["hp"][lit].min() > cars["hp"][inner & ~lit].max()


def test_a_click_on_the_legend_selects_rows_too(shown, chart, cars):
    browser.point_at(shown, shown.locator(".role-legend-label text").first)
    shown.mouse.down()
    shown.mouse.up()
    shown.wait_for_function("view.signal('selection').picks[0].am")
    automatic = np.flatnonzero(cars["am"] == "0")
    assert from_notebook(shown, chart, cars) == automatic.tolist()


def lit_after_a_drag(show, chart):
    page = show(chart)
    page.evaluate(EMBED, chart.to_dict())
    drag(page, page.locator(f"{POINTS}:has(path)").first, 0.3, 0.9)
    return [sorted(rows) for rows in page.evaluate(LIT)], page


def test_chosen_rows_fade_with_the_rest(show, cars):
    heavy = cars["wt"] > 3
    layers = mv.Points(color="grey"), mv.Points(only=heavy, color="#b22222")
    charts = mv.plot(cars, mv.Points(), x="mpg", y="hp"), mv.plot(cars, *layers, x="wt", y="hp")
    (lit, *_), page = lit_after_a_drag(show, mv.link(*charts))
    red = page.eval_on_selector_all(
        f"{POINTS} path[fill='#b22222']", "all => all.map(e => e.getAttribute('opacity') > 0.1)"
    )
    assert red == [row in lit for row in np.flatnonzero(heavy)]
    assert 0 < sum(red) < len(red)


@pytest.mark.parametrize("join", [operator.or_, mv.figure, alt.vconcat])
def test_joined_charts_take_part(show, cars, join):
    first, second = (mv.plot(cars, mv.Points(), x=x, y="hp", width=200) for x in ("mpg", "wt"))
    chart = mv.link(first, join(second, mv.heatmap(cars, SIZES[:3], cluster=None, height=200)))
    lit, page = lit_after_a_drag(show, chart)
    assert 2 < len(lit[0]) < 30
    assert lit == [from_notebook(page, chart, cars)] * 3


def test_a_pickled_chart_is_linked_alike(cars):
    chart = mv.plot(cars, mv.Points(), x="mpg", y="hp", color="am")
    first, second = (mv.link(each) for each in (chart, pickle.loads(pickle.dumps(chart))))
    assert first.to_dict(validate=False) == second.to_dict(validate=False)


def test_linking_leaves_the_charts_alone(cars):
    chart = mv.pairs(cars, SIZES[:2])
    before = chart.to_json(validate=False)
    mv.link(chart, chart)
    assert chart.to_json(validate=False) == before


@pytest.mark.slow
def test_mistakes_are_named(cars):
    fit = mv.pca(cars, SIZES[:3])
    with pytest.raises(mv.DataError, match="Chart 2 draws no rows"):
        mv.link(mv.biplot(fit), mv.scree(fit))
    with pytest.raises(mv.DataError, match="different tables"):
        mv.link(mv.biplot(fit), mv.biplot(mv.pca(cars.dropna())))
    with pytest.raises(mv.DataError, match=r"JupyterChart\(mv.link"):
        mv.selected_rows(alt.JupyterChart(mv.biplot(fit)), cars)


@pytest.mark.parametrize(
    "scales",
    [
        {"am": mv.Scale(labels={"0": "automatic", "1": "manual"})},
        {"hp": mv.Scale(format=".1f"), "am": mv.Scale(title="Name")},
    ],
)
def test_charts_that_word_one_table_differently_are_linked(cars, scales):
    plain, worded = (
        mv.plot(cars, mv.Points(), x="mpg", y="hp", color="am", scales=given)
        for given in ({"hp": mv.Scale(format=".2f")}, scales)
    )
    assert mv.link(plain, worded).description.startswith("Linked charts.")


def test_tables_are_told_apart_by_their_rows(cars):
    def both(first, second):
        points = mv.plot(first, mv.Points(), x="mpg", y="hp")
        return mv.link(points, mv.heatmap(second, SIZES[:3], cluster=None))

    numbers = cars[SIZES].reset_index(drop=True)
    both(cars, numbers / 10)
    for first, second in [(cars, cars[::-1]), (numbers, numbers.dropna())]:
        with pytest.raises(mv.DataError, match="different tables: the row at position 0"):
            both(first, second)
