import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests.counts import AGREEMENT, opinions
from tests.engines import in_duckdb
from tests.pictures import Picture


def bars(picture):
    return [item for item in picture.marks("rect") if "tooltip" in item]


def questions(picture, names):
    return [t.text for t in sorted(picture.texts, key=lambda t: t.center[1]) if t.text in names]


def test_the_bars_are_the_tables_and_its_shares_are_pandas():
    data = opinions()
    data.loc[:9, "cheap"], data.loc[:4, "kind"] = None, "Don't know"
    table = mv.ratings(data).set_index(["question", "answer"])
    picture = Picture(mv.likert(data), tooltips=True)
    picture.assert_legible()
    [center] = picture.marks("rule")
    length = sum(bar["width"] for bar in bars(picture)) / 3
    for bar in bars(picture):
        question, answer = bar["tooltip"]["Question"], bar["tooltip"]["Answer"]
        row, rated = table.loc[question, answer], data[question][data[question].isin(AGREEMENT)]
        assert row["proportion"] == pytest.approx((rated == answer).mean())
        ends = (np.array([bar["x"], bar["x2"]]) - center["x"]) / length
        assert_allclose(ends, row[["start", "end"]].astype(float), atol=1e-3)
        if answer == "Neutral":
            assert row["start"] == pytest.approx(-row["end"])
    assert table.groupby("question", observed=True)["count"].sum().tolist() == [120] * 3
    assert "5 “Don't know”, 10 missing (4.2% of 360 answers)" in picture.prose
    assert not any("−" in word for word in picture.words("axis-label"))


def test_questions_are_ordered_by_agreement_unless_told_not_to():
    names = list(opinions())
    assert questions(Picture(mv.likert(opinions())), names) == names[::-1]
    assert questions(Picture(mv.likert(opinions(), sort=False)), names) == names


def test_agreement_is_red_and_the_neutral_answer_grey():
    picture = Picture(mv.likert(opinions()))
    assert picture.words("legend-label") == AGREEMENT
    fills = [bytes.fromhex(s["fill"][1:]) for s in picture.marks("symbol", "legend-symbol")]
    assert [np.sign(red - blue) for red, _, blue in fills] == [-1, -1, 0, 1, 1]


@pytest.mark.parametrize(
    ("answers", "options", "levels", "left"),
    [
        ([4, 1, 2, 4], {}, "1 2 3 4", 1 / 2),
        ([1.0, 2, 3, None], {"levels": range(1, 6)}, "1 2 3 4 5", 5 / 6),
        ([1, 2, 3, 4], {"neutral": 2}, "1 2 3 4", 3 / 8),
        ([1, 2, 3], {"neutral": (1, 2)}, "1 2 3", 1 / 3),
        (pd.Categorical([*"abc"], [*"cab"], ordered=True), {}, "c a b", 1 / 2),
        (["agree", "DISAGREE", "strongly_agree"], {}, "DISAGREE agree strongly_agree", 1 / 3),
        (pd.Categorical(["agree"], ["agree", "disagree"], ordered=True), {}, "disagree agree", 0),
    ],
)
def test_the_scale_and_its_centre(answers, options, levels, left):
    table = mv.ratings(pd.DataFrame({"q": answers}), "q", **options).dropna()
    assert table["answer"].tolist() == levels.split()
    assert table["start"].iloc[0] == pytest.approx(-left)


def test_a_scale_gives_the_order_and_a_questions_text():
    data = pd.DataFrame({"q": ["often", "never", "sometimes"]})
    order = ["never", "sometimes", "often", "always"]
    picture = Picture(mv.likert(data, scales={"q": mv.Scale(order=order, title="Do you?")}))
    assert picture.words("legend-label") == order
    assert "Do you?" in picture.words("mark")


def test_weights_groups_and_lazy_tables_agree_with_repeated_rows():
    data = opinions().assign(group=np.resize(["a", "b"], 120), n=np.resize([1, 2, 3], 120))
    repeated = mv.ratings(data.loc[data.index.repeat(data["n"])], ["cheap", "kind"], by="group")
    for table in (data, in_duckdb(data)):
        own = mv.ratings(table, ["cheap", "kind"], weights="n", by="group")
        assert_allclose(own.iloc[:, 3:], repeated.iloc[:, 3:])


def test_other_columns_are_not_questions():
    data = opinions().assign(id=range(120), town="Bath", children=np.resize([0, 1, 2], 120))
    with pytest.warns(mv.DataWarning, match="Left out 'children'"):
        assert list(mv.ratings(data)["question"].unique()) == list(opinions())


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"width": "85mm", "style": mv.Style(font_size="7pt")},
        {"style": mv.Style(font_size=20)},
        {"facet": "group"},
        {"facet": ["group", "half"]},
        {"height": 70},
    ],
)
def test_long_questions_stay_legible(options):
    data = opinions().add_prefix("All things considered, I would say that the service I got was ")
    data = data.assign(group=np.resize(["a", "b"], 120), half=np.repeat(["x", "y"], 60))
    picture = Picture(mv.likert(data, **options))
    picture.assert_legible()
    assert "height" in options or "…" not in picture.prose


def test_a_question_or_a_panel_may_have_no_answers():
    data = opinions().assign(skipped=None, a=np.repeat([*"xy"], 60), b=np.repeat([*"pq"], 60))
    picture = Picture(mv.likert(data, ["skipped", "kind"], facet=["a", "b"]))
    picture.assert_legible()
    assert questions(picture, ["skipped", "kind"]) == ["kind", "skipped"] * 2


@pytest.mark.parametrize(
    ("answers", "options", "message"),
    [
        (["good", "bad"], {}, "can't be told.*levels="),
        (pd.Categorical(["good", "bad"]), {}, "can't be told"),
        ([1, 2, 3, 4, 5, 9], {}, "can't be told"),
        ([1, 1], {}, "two answers or more"),
        ([1, 2], {"levels": [1, 2, 1]}, "each answer once"),
        ([1, 2], {"levels": ["low", "high"]}, "No answer to 'q'"),
        ([1, 2, 3], {"neutral": 7}, "not on the scale"),
        ([1, 2, 3], {"neutral": (1, 3)}, "two neighbours"),
        ([1, 2], {"levels": [1, 2], "scales": {"q": mv.Scale(order=[2, 1])}}, "gives the order"),
    ],
)
def test_what_cannot_be_drawn_is_refused(answers, options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.likert(pd.DataFrame({"q": answers}), **options)


def test_a_misspelt_level_gets_a_warning():
    with pytest.warns(mv.DataWarning, match="Nobody answered 'Agre'"):
        mv.likert(opinions(), levels=[*AGREEMENT[:3], "Agre", AGREEMENT[4]])
