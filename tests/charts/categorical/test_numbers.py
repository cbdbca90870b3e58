import pandas as pd
import pytest

import mvgrammar as mv
from tests.pictures import Picture

TABLE = pd.DataFrame({"a": [*"xxyy"], "b": [*"pqpq"], "n": [100, 300, 240, 160]})
CHARTS = {
    "bars": lambda **own: mv.bars(TABLE, "a", "b", weights="n", **own),
    "mosaic": lambda **own: mv.mosaic(TABLE, weights="n", **own),
    "alluvial": lambda **own: mv.alluvial(TABLE, weights="n", **own),
}


def printed(chart):
    picture = Picture(chart)
    picture.assert_legible()
    return {word for word in picture.words("mark") if word[0].isdigit()}


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("bars", [100, 300, 240, 160, 400]),
        ("mosaic", [100, 300, 240, 160]),
        ("alluvial", [400, 340, 460]),
    ],
)
def test_counts_percentages_or_nothing(name, counts):
    draw = CHARTS[name]
    assert printed(draw()) == printed(draw(numbers="count")) == set(map(str, counts))
    assert printed(draw(numbers="percent")) == {f"{count / 800:.0%}" for count in counts}
    assert "Percentages are of the total." in Picture(draw(numbers="percent")).prose
    assert printed(draw(numbers=None)) == printed(draw(numbers=False)) == set()
    with pytest.raises(mv.DataError, match="Did you mean 'percent'"):
        draw(numbers="percents")


def test_bars_of_shares_can_carry_counts():
    assert printed(CHARTS["bars"](given="a")) == {"25%", "75%", "60%", "40%"}
    assert printed(CHARTS["bars"](given="a", numbers="count")) == {
        "100",
        "300",
        "240",
        "160",
        "400",
    }


def test_percentages_are_of_each_panel():
    chart = mv.mosaic(TABLE, "b", weights="n", facet="a", numbers="percent")
    assert printed(chart) == {"25%", "75%", "60%", "40%"}
    assert "of each panel's total" in Picture(chart).prose
