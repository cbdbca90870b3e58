"""Labels as they are rendered: whose they seem to be, and what they cover."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.layers.core import lettering
from tests import datasets
from tests.pictures import Picture, positions

COLUMN = {"width": "85mm", "style": mv.Style(font_size="7pt")}
STEPS = np.linspace(0, 1, 200)[:, None]


def seeded(seed):
    random = np.random.default_rng(seed)
    rows = random.choice([20, 45, 90, 200])
    centres = random.normal(scale=seed % 3, size=(4, 4))
    values = random.standard_t(5, (rows, 4)) + centres[np.arange(rows) % 4]
    names = [f"{'Sample'[: random.integers(1, 7)]} {row}" for row in range(rows)]
    return pd.DataFrame(values, names, list("abcd"))


def distances(text, points):
    return np.hypot(*(points - points.clip(text.corners.min(0), text.corners.max(0))).T)


def along(rule):
    return (1 - STEPS) * [rule["x"], rule["y"]] + STEPS * [rule["x2"], rule["y2"]]


def misleading(picture, names):
    """The labels that break the rule, and how many were checked. The dots are in `names`' order."""
    dots = positions(picture.points)
    radii = np.sqrt([dot["size"] for dot in picture.points]) / 2
    rules = [rule for rule in picture.marks("rule") if "strokeDash" not in rule]
    dark = [along(r) for r in rules if r.get("strokeOpacity", 1) * r.get("strokeWidth", 1) >= 0.5]
    labels = [text for text in picture.texts if text.role == "mark" and text.text in names]
    wrong = []
    for label in labels:
        own = names.index(label.text)
        others, apart = np.hypot(*(dots - dots[own]).T) > 1.1, distances(label, dots)
        is_led = any(
            np.hypot(*(line[0] - dots[own])) < radii[own] + 1
            and distances(label, line[-1:]) < 3
            and (np.linalg.norm(line[:, None] - dots, axis=2) > radii - 0.1)[:, others].all()
            for line in dark
        )
        covers = (apart < radii - 0.1).any()
        if covers or not (is_led or apart[own] < apart[others].min()):
            wrong.append(label.text)
    return wrong, len(labels)


@pytest.mark.parametrize("size", [COLUMN, {}], ids=["column", "screen"])
@pytest.mark.parametrize("source", ["mtcars", "iris", *range(10)])
def test_a_label_is_nearest_to_its_own_point_or_has_a_clear_leader(source, size):
    table = seeded(source) if isinstance(source, int) else getattr(datasets, source)()
    table = table.select_dtypes("number").rename(index=lambda name: f"{name}.")
    picture = Picture(mv.biplot(mv.pca(table), mv.Points(), mv.Labels(), mv.Arrows(), **size))
    wrong, shown = misleading(picture, list(table.index))
    assert wrong == []
    assert shown >= 12
    assert ("labels fit" in picture.prose) == (shown < len(table))
    assert picture.overprints() == []


def test_labels_stand_outside_large_dots():
    table = seeded(1).head(20)
    picture = Picture(mv.plot(table, mv.Points(size=400), mv.Labels(), x="a", y="b"))
    wrong, shown = misleading(picture, list(table.index))
    assert wrong == []
    assert shown >= 12


@pytest.mark.parametrize("size", [COLUMN, {}], ids=["column", "screen"])
def test_names_of_arrows_have_no_box_and_leave_the_shafts_whole(size):
    fit = mv.pca(datasets.penguins().dropna())
    picture = Picture(
        mv.biplot(fit, mv.Points(), mv.Ellipses(), mv.Arrows(), color="species", **size)
    )
    assert [box for box in picture.marks("rect") if box.get("fillOpacity", 1) > 0] == []
    shafts = np.vstack(
        [
            along(r)
            for r in picture.marks("rule")
            if r.get("strokeWidth", 1) > 0.9 and "strokeDash" not in r
        ]
    )
    names = [text for text in picture.texts if text.role == "mark" and "_" in text.text]
    assert len(names) == 4
    assert min(distances(name, shafts).min() for name in names) > 0


@pytest.mark.parametrize("reference", [None, "broken_stick"])
@pytest.mark.parametrize("seed", range(3))
def test_a_scree_plot_has_every_value_over_its_bar_and_off_the_line(seed, reference):
    picture = Picture(mv.scree(mv.pca(seeded(seed)), reference=reference))
    bars = sorted(picture.marks("rect"), key=lambda bar: bar["x"])
    values = [text for text in picture.texts if text.role == "mark" and text.text[0].isdigit()]
    values.sort(key=lambda text: text.center[0])
    corners = positions(picture.marks("line"))
    line = np.vstack([(1 - STEPS) * a + STEPS * b for a, b in pairwise(corners)])
    for bar, value in zip(bars, values, strict=True):
        assert value.center[0] == pytest.approx(bar["x"] + bar["width"] / 2, abs=1)
        assert distances(value, line).min() > 1
        assert value.corners[:, 1].max() < bar["y"] or (bar is bars[0] and reference is None)


def test_fitting_a_size_and_nesting_figures_place_labels_once(monkeypatch):
    calls, place = [], lettering.place_labels
    monkeypatch.setattr(lettering, "place_labels", lambda *given: calls.append(1) or place(*given))

    def counted(draw):
        calls.clear()
        return draw(), len(calls)

    fit, layers = mv.pca(seeded(0).head(8)), (mv.Points(), mv.Labels())
    chart, count = counted(lambda: mv.biplot(fit, *layers, width="85mm", height="80mm"))
    assert count == 1
    free = mv.biplot(fit, *layers)
    inner, count = counted(lambda: mv.figure(free, chart, width="180mm"))
    assert count == 2
    assert (
        counted(lambda: mv.figure(inner, free, layout="a;b", width="180mm", height="170mm"))[1] == 3
    )

    # The note on those left out takes height from the frame.
    crowd = mv.pca(datasets.mtcars())
    chart, count = counted(lambda: mv.biplot(crowd, *layers, width="85mm", height="60mm"))
    assert "labels fit" in Picture(chart).prose
    assert count <= 2


@pytest.mark.parametrize("width", ["85mm", "120mm", None])
@pytest.mark.parametrize(
    ("table", "upper", "lower"),
    [("penguins", "body_mass_g", "flipper_length_mm"), ("cars", "Cylinders", "Displacement")],
)
def test_the_names_of_close_arrows_stand_in_their_arrows_order(table, upper, lower, width):
    data = getattr(datasets, table)().dropna()
    fit = mv.pca(data.drop(columns="year", errors="ignore"))
    heights = fit.loadings.set_index("variable")["PC2"]
    assert heights[upper] > heights[lower]
    picture = Picture(mv.biplot(fit, mv.Points(), mv.Arrows(), width=width))
    down = {text.text: text.center[1] for text in picture.texts}
    assert down[upper] < down[lower]


def test_in_a_narrow_strip_each_name_is_on_its_arrows_line():
    data = datasets.penguins().drop(columns="year", errors="ignore").dropna()
    picture = Picture(mv.biplot(mv.lda(data, "sex"), width="328px"))
    names = [text.center[1] for text in picture.texts if text.text.endswith(("_mm", "_g"))]
    heads = positions(picture.arrowheads)[:, 1]
    assert np.sort(names) == pytest.approx(np.sort(heads), abs=4)
