from datetime import date

import pytest

from records import reports
from worker import waiting


@pytest.fixture
def march(bank):
    """Gives the report for March 2026."""
    return lambda: waiting.for_replay(
        bank, reports.report(bank, date(2026, 3, 1), date(2026, 3, 31))
    )
