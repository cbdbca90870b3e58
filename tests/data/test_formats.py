import pickle

import pytest

from mvgrammar.data.formats import Note, numeral


@pytest.mark.parametrize(
    ("value", "pattern", "text"),
    [(12345, ",", "12,345"), (-0.5, "g", "−0.5"), (-0.001, ".2f", "0.00"), (-1e-5, ".0%", "0%")],
)
def test_a_number_has_a_true_minus_and_zero_has_none(value, pattern, text):
    assert numeral(value, pattern) == text


def test_a_note_formats_its_numbers_and_leaves_users_text_alone():
    note = Note("{} has {:.1%}{}.", "a-{b}", -0.25, Note(" of {:,}", 2000))
    assert str(pickle.loads(pickle.dumps(note))) == "a-{b} has −25.0% of 2,000."
