from datetime import date

import pytest

from records import languages


@pytest.mark.parametrize(
    ("preferred", "chosen"),
    [
        (["es-MX", "en"], "es_MX"),
        (["fr-CA", "es"], "es"),
        (["en-GB", "es"], "en_GB"),
        (["es-ZZZZZZZZZZ"], "es"),
        (["*", "../es", ""], "en"),
    ],
)
def test_the_first_language_that_there_is_wins_and_keeps_its_region(preferred, chosen):
    assert str(languages.choose(preferred)) == chosen


def test_numbers_and_dates_follow_the_region():
    with languages.speaking("es"):
        assert languages.local_number(12345.5) == "12.345,5"
        assert languages.local_date(date(2026, 3, 10)) == "martes, 10 de marzo de 2026"
    with languages.speaking("es-US"):
        assert languages.local_number(12345.5) == "12,345.5"


def test_messages_are_english_until_another_language_is_spoken():
    with languages.speaking("es"):
        assert languages.gettext("Handed over") == "Entregado"
    assert languages.gettext("Handed over") == "Handed over"
    assert languages.ngettext("%(num)s stop", "%(num)s stops", 2) == "2 stops"
