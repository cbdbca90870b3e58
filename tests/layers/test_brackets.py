"""Brackets, read back from the picture: what they join, what they say, and what they keep off."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.data.formats import p_text
from tests.pictures import Picture

PINK = "#ff00aa"
KINDS = ["ash", "elm", "fir", "oak", "yew", "box"]


def trees(kinds=3):
    table = pd.DataFrame(
        product(KINDS[:kinds], ["north", "south"], ["dry", "wet"], range(4)),
        columns=["kind", "site", "soil", "tree"],
    )
    means = table["kind"].map(dict(zip(KINDS, [3, 9, 4, 6, 3, 5], strict=True)))
    noise = np.random.default_rng(0).lognormal(0, 0.2, (2, len(table)))
    mass = means * noise[0] * np.where(table["site"] == "north", 1, 1.4)
    return table.assign(mass=mass, age=noise[1], loss=-mass)


def pink(table=None, **options):
    return mv.Brackets(table, color=PINK, **options)


def plot(*layers, kinds=3, rows="mass > 0", **options):
    return mv.plot(trees(kinds).query(rows), *layers, **{"x": "kind", "y": "mass"} | options)


def is_pink(item):
    return PINK in (item.get("stroke"), item.get("fill"))


def brackets(picture):
    """Each one's four corners, in pixels."""
    corners = [[item["x"], item["y"]] for item in picture.marks("line") if is_pink(item)]
    return np.reshape(corners, (-1, 4, 2))


def said(picture, groups):
    """The text on each bracket of an upright chart, by the groups nearest to its two ends."""
    texts, found = [item for item in picture.marks("text") if is_pink(item)], {}
    for corners in brackets(picture):
        pair = [min(groups, key=lambda name: abs(groups[name] - x)) for x in corners[1:3, 0]]
        assert np.abs([groups[name] for name in pair] - corners[1:3, 0]).max() < 2.5
        middle = corners[1:3].mean(axis=0)
        text = min(texts, key=lambda item: np.hypot(*(middle - [item["x"], item["y"]])))
        found[tuple(pair)] = text["text"]
    return found


def levels(picture):
    return {text.text: text.center[0] for text in picture.texts if text.text in KINDS}


def printed(tests):
    return {(row.a, row.b): f"p = {p_text(row.p_adjusted)}" for row in tests.itertuples()}


def data_boxes(picture):
    """The least and the greatest corner of each point, box, bar, whisker and bit of outline."""
    for item in picture.marks():
        if not is_pink(item) and item["marktype"] != "text" and item.get("fill") != "#ddd":
            x, y, radius = item["x"], item["y"], np.sqrt(item.get("size", 0)) / 2
            far = (
                item.get("x2", x + item.get("width", 0)),
                item.get("y2", y + item.get("height", 0)),
            )
            yield np.minimum([x, y], far) - radius, np.maximum([x, y], far) + radius


def touch(a, b):
    return (a[0] < b[1] + 1).all() and (b[0] < a[1] + 1).all()


def scaled(transform):
    return {"scales": {"mass": mv.Scale(transform=transform)}}


FLAT = {"x": "mass", "y": "kind"}
GAP, NO_ASH = "site == 'north' or soil == 'dry'", "site == 'north' or kind != 'ash'"
CHARTS = {
    "points": (3, lambda: plot(mv.Points(), mv.Boxes(), pink())),
    "six groups on paper": (15, lambda: plot(mv.Boxes(), pink(), kinds=6, width="85mm")),
    "flat violins": (15, lambda: plot(mv.Violins(), pink(text="p"), kinds=6, **FLAT)),
    "dodged intervals": (
        6,
        lambda: plot(mv.Bars(), mv.Intervals(), pink(text="p"), kinds=6, color="site", width=200),
    ),
    "hanging bars": (3, lambda: plot(mv.Bars(), pink(), y="loss")),
    "log": (3, lambda: plot(mv.Points(), pink(), **scaled("log"))),
    "reversed": (3, lambda: plot(mv.Points(), pink(), **scaled("reverse"))),
    "facets": (6, lambda: plot(mv.Boxes(), pink(text="p"), facet="site")),
    "free facets": (6, lambda: plot(mv.Boxes(), pink(), facet=mv.Facet("site", free="y"))),
    "facets by colour": (6, lambda: plot(mv.Boxes(), pink(), color="site", facet="site")),
    "an empty facet": (9, lambda: plot(mv.Boxes(), pink(), rows=GAP, facet=["site", "soil"])),
    "free levels": (
        4,
        lambda: plot(mv.Points(), pink(), rows=NO_ASH, facet=mv.Facet("site", free="x")),
    ),
    "two layers": (
        9,
        lambda: (
            plot(mv.Boxes(), pink(), color="site")
            + pink(mv.compare(trees(), "mass", "kind", within="site"))
        ),
    ),
}


@pytest.mark.parametrize("name", CHARTS)
def test_brackets_touch_neither_the_data_nor_each_other(name):
    expected, chart = CHARTS[name]
    picture = Picture(chart())
    lines = [(corners.min(axis=0), corners.max(axis=0)) for corners in brackets(picture)]
    words = {item["text"] for item in picture.marks("text") if is_pink(item)}
    texts = [(t.corners.min(0), t.corners.max(0)) for t in picture.texts if t.text in words]
    assert len(lines) == len(texts) == expected
    assert not any(touch(a, b) for a, b in combinations(lines, 2))
    assert not any(touch(a, b) for a, b in product(lines + texts, data_boxes(picture)))
    # The box of a text takes in its own line, at most.
    assert all(sum(touch(text, line) for line in lines) <= 1 for text in texts)
    picture.assert_legible()


@pytest.mark.parametrize("transform", [None, "log"])
def test_the_default_is_compares_and_the_note_names_it(transform):
    picture = Picture(plot(mv.Boxes(), pink(text="p"), **scaled(transform)))
    assert said(picture, levels(picture)) == printed(mv.compare(trees(), "mass", "kind"))
    assert "Welch's t-test with Holm's adjustment." in picture.prose


def test_a_panel_takes_its_variables_rows_whatever_the_order_of_its_levels():
    tests = mv.compare(trees(), ["age", "mass"], "kind", method="wilcoxon", adjust="fdr")
    scales = {"kind": mv.Scale(order=["fir", "elm", "ash"])}
    picture = Picture(plot(mv.Boxes(), scales=scales) + pink(tests, text="p"))
    found = said(picture, levels(picture))
    assert {pair[::-1]: text for pair, text in found.items()} == printed(tests[3:])
    assert "Wilcoxon rank-sum test with Benjamini and Hochberg's" in picture.prose


def test_each_column_of_a_list_has_its_tests_in_a_panel_as_tall_as_the_others():
    tests = mv.compare(trees(6), ["age", "mass"], "kind")[14:]
    picture = Picture(plot(mv.Boxes(), pink(tests), kinds=6, y=["age", "mass"]))
    axes = [i for i in picture.marks("rule", "axis-domain") if "y2" in i]
    left, right = sorted(axes, key=lambda item: item["x"])
    assert (left["y"], left["y2"]) == (right["y"], right["y2"])
    assert np.bincount(brackets(picture)[:, 0, 0] > right["x"]).tolist() == [1, 15]


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize("facets", [False, True])
def test_groups_side_by_side_are_compared_within_each_level_and_facet(given, facets):
    within = ["soil"] * facets + ["kind"]
    tests = mv.compare(trees(), "mass", "site", within=within)
    layers = mv.Boxes(color="site"), pink(tests if given else None, text="p")
    picture = Picture(plot(*layers, facet="soil" if facets else None))
    boxes = sorted(i["x"] + i["width"] / 2 for i in picture.marks("rect") if "stroke" in i)
    expected = {(2 * k, 2 * k + 1): f"p = {p_text(p)}" for k, p in enumerate(tests["p_adjusted"])}
    assert said(picture, dict(enumerate(boxes))) == expected


def test_stars_follow_their_key_and_p_max_and_only_choose_among_them():
    pairs = {"a": ["ash", "ash", "elm", "ash"], "b": ["elm", "fir", "fir", "oak"]}
    tests = pd.DataFrame(pairs).assign(p_value=[0.0009, 0.001, 0.049, 0.05])
    for options, expected in (
        ({}, ["***", "**", "*", "ns"]),
        ({"p_max": 0.01}, ["***", "**"]),
        ({"only": tests["b"] == "elm"}, ["***"]),
    ):
        picture = Picture(plot(mv.Boxes(), pink(tests, **options), kinds=4))
        assert said(picture, levels(picture)) == dict(
            zip(zip(*pairs.values(), strict=True), expected, strict=False)
        )


def test_only_chooses_the_rows_to_test_and_looks_apply():
    dry = trees()["soil"] == "dry"
    picture = Picture(plot(mv.Boxes(), pink(text="p", only=dry, line_width=2, dash="dotted")))
    assert said(picture, levels(picture)) == printed(mv.compare(trees()[dry], "mass", "kind"))
    assert {(i["strokeWidth"], bool(i["strokeDash"])) for i in picture.marks("line")} == {(2, True)}


def test_a_pair_with_no_test_and_a_bracket_with_no_room_are_told():
    with pytest.warns(mv.DataWarning, match="Too few values"):
        picture = Picture(mv.plot(trees()[:33], mv.Boxes(), pink(), x="kind", y="mass"))
    assert list(said(picture, levels(picture))) == [("ash", "elm")]
    assert "too few values have no bracket" in picture.prose
    with pytest.warns(mv.DataWarning, match="no room"):
        picture = Picture(plot(mv.Boxes(), pink(), kinds=6, height=120))
    assert 0 < len(brackets(picture)) < 15


@pytest.mark.parametrize(
    ("p", "text"), [(1, "1"), (0.5, "0.50"), (0.00012, "0.00012"), (9.96e-12, "1.0 × 10⁻¹¹")]
)
def test_a_p_value_has_two_digits(p, text):
    assert p_text(p) == text


def of(y="mass", by="kind", **options):
    return mv.compare(trees(), y, by, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot(pink(of().replace("ash", "asj"))), "Did you mean 'ash'"),
        (lambda: plot(pink(of().assign(variable="Mass"))), "Did you mean 'Mass'"),
        (lambda: plot(pink(of()), facet="site"), "within='site'"),
        (lambda: plot(mv.Boxes(), pink(of(by="site")), color="site"), "within='kind'"),
        (lambda: plot(pink(of(within="site"))), "several tests of 'ash' and 'elm'"),
        (lambda: plot(mv.Bars(position="stack"), pink(), color="site"), "stacked"),
        (lambda: plot(pink(), facet="kind"), "no pair"),
        (lambda: plot(pink(), x="age"), "a number and a category"),
        (lambda: mv.pairs(trees(), ["kind", "mass"]) + pink(), "mv.plot"),
        (lambda: mv.plot(trees()[::16], pink(), x="kind", y="mass"), "only one number"),
        (lambda: pink(trees()), "a table from mv.compare"),
        (lambda: pink(of().assign(p_adjusted=5)), "not from 0 to 1"),
        (lambda: pink(text="star"), "Did you mean 'stars'"),
    ],
)
def test_what_brackets_cant_show_is_named(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
