import pytest
import vl_convert

from mvgrammar.layout.text import shorten, shorten_all, text_width, wrap
from mvgrammar.settings.theme import theme


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("text", ["Miles_per_Gallon", "illicit 1,234", "Größe", "Ωμέγα Жизнь"])
def test_widths_are_the_renderers(text, bold):
    look = {
        "text": text,
        "font": theme.font,
        "fontSize": 100,
        "fontWeight": "bold" if bold else "normal",
    }
    mark = {"type": "text", "encode": {"enter": {k: {"value": v} for k, v in look.items()}}}
    drawn = vl_convert.vega_to_scenegraph({"marks": [mark], "padding": 0})["width"]
    assert text_width(text, 100, bold) == pytest.approx(drawn, rel=0.015)


def test_shortened_names_keep_their_ends():
    short = shorten("a very long name for question number 17", 100, 11)
    assert text_width(short, 11) <= 100
    assert short.startswith("a very")
    assert short.endswith("17")


def test_wrapping_breaks_between_words():
    assert wrap("bill_length in millimetres", 60, 11) == ["bill_length", "in", "millimetres"]


def test_a_line_never_ends_inside_a_number():
    assert wrap("p is under 0.001", text_width("p is under 0.0", 11), 11) == ["p is under", "0.001"]


@pytest.mark.parametrize("width", range(60, 140, 7))
def test_wrapping_keeps_a_statistic_whole(width):
    lines = wrap("depth, R² = 0.31, F = 12.5, p < 0.001", width, 11, most=9)
    assert all(
        any(part in line for line in lines) for part in ("R² = 0.31", "F = 12.5", "p < 0.001")
    )


@pytest.mark.parametrize("width", [170, 110, 70])
def test_names_that_are_alike_at_both_ends_keep_what_differs(width):
    runs = [(group, f"{run:02}") for group in ("CTL", "TRT") for run in range(8, 12)]
    names = [f"aligned/{group}_RUN20395{run}_sorted.bam" for group, run in runs]
    short = shorten_all([*names, "blank", names[0]], width, 11)
    assert short[-2:] == ["blank", short[0]]
    for text, (group, run) in zip(short, runs, strict=False):
        assert group[:2] in text
        assert run in text
        assert text_width(text, 11) <= width


def test_a_name_that_is_the_start_of_another_is_told_from_it():
    names = [f"the long name of the sample {run} of this long study" for run in ("r7", "r72")]
    first, second = shorten_all(names, 120, 11)
    assert "r7" in first
    assert "r72" not in first
    assert "r72" in second
