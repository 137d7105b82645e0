from datetime import datetime

import pytest

from tests import midnight


@pytest.mark.parametrize(
    ("now", "seconds"),
    [("05:55:00", 0), ("05:58:30", 90), ("06:00:00", 0), ("23:59:00", 0)],
)
def test_a_test_waits_only_just_before_midnight_in_chicago(now, seconds):
    """In January that is 06:00 UTC."""
    assert midnight.seconds_to_wait(datetime.fromisoformat(f"2026-01-15T{now}Z")) == seconds
