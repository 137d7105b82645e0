import pytest

from records.asking import typed_amounts
from records.languages import speaking


@pytest.mark.parametrize("language", ["en", "es", "es-MX"])
@pytest.mark.parametrize(
    ("typed", "amount"),
    [
        ("120", 120),
        (" 120 lbs. ", 120),
        ("12,5", 12.5),
        ("12.5", 12.5),
        ("1,25", 1.25),
        ("0,500", 0.5),
        ("1 250", 1250),
        ("1.250,5", 1250.5),
        ("1,250.5", 1250.5),
    ],
)
def test_a_figure_reads_the_same_in_every_language(typed, amount, language):
    with speaking(language):
        assert typed_amounts.read(typed, "lb") == amount
        assert typed_amounts.read(typed_amounts.written(amount), "lb") == amount


@pytest.mark.parametrize("typed", ["1,250", "1.250"])
def test_a_mark_before_three_digits_is_not_guessed_at(typed):
    with pytest.raises(ValueError, match=r"write 1250 or 1\.25"):
        typed_amounts.read(typed, "lb")


@pytest.mark.parametrize("typed", ["", "-5", "nan", "1e3", "50 kg", "1,2,3", "100-200", "9" * 400])
def test_what_is_no_amount_is_refused(typed):
    with pytest.raises(ValueError, match="Please write a number"):
        typed_amounts.read(typed, "lb")
