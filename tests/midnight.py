"""Keeps a test from starting just before the food bank's midnight.

Servers, workers and browsers each read the real clock, so no one patch could hold them all to a
date. A test may thus call `bank.today()` freely, though not while it is imported.
"""

import time
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

TIMEZONE = ZoneInfo("America/Chicago")
LONGEST_TEST = timedelta(minutes=4)  # with any small jump of a browser's clock


def seconds_to_wait(now):
    soon = (now + LONGEST_TEST).astimezone(TIMEZONE)
    midnight = soon.replace(hour=0, minute=0, second=0, microsecond=0, fold=0)
    return max(0, (midnight - now).total_seconds())


def wait_if_near():
    while seconds := seconds_to_wait(datetime.now(UTC)):
        time.sleep(seconds)
