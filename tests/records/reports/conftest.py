from datetime import date

import pytest

from records import reports


@pytest.fixture
def march(bank):
    """Gives the report for March 2026."""
    return lambda: reports.report(bank, date(2026, 3, 1), date(2026, 3, 31))
