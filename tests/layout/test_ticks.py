import pytest

from mvgrammar.layout.ticks import tick_texts, ticks


@pytest.mark.parametrize(
    ("low", "high", "texts"),
    [
        (-0.35, 0.35, ["−0.2", "0.0", "0.2"]),
        (1968, 1983, ["1970", "1975", "1980"]),
        (0, 30_000, ["0", "10,000", "20,000", "30,000"]),
        (-1e6, 2.5e7, ["0", "1e+7", "2e+7"]),
        (0.5e-9, 3.5e-9, ["1e-9", "2e-9", "3e-9"]),
        (1e9 - 1, 1e9 + 1.5, ["999,999,999", "1,000,000,000", "1,000,000,001"]),
    ],
)
def test_ticks_are_round_and_tell_apart(low, high, texts):
    assert tick_texts(ticks(low, high, 200)) == texts
