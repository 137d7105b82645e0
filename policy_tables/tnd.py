"""The paper's two-node decomposition, equations 10 to 12: a formula that needs no solve."""

import math
from collections.abc import Sequence

from policy_tables.profile import Profile


def tnd_terms(here: Profile, later: Sequence[Profile]) -> tuple[float, float]:
    """The share of the load allotted to this stop and the next, and the next one's forecast.

    Stops that never ask are passed over: pairing with one would keep nothing back for the others.
    """
    asking = [profile for profile in later if profile.mean > 0]
    if not asking:
        return 1.0, 0.0
    following = asking[0]
    total = here.mean
    for profile in asking:  # sum() compensates for rounding in newer Pythons, and phones do not
        total += profile.mean
    average = (here.median + following.median) / 2
    dissimilarity = (here.median - following.median) / average if average > 0 else 0.0
    forecast = following.median + dissimilarity * math.sqrt(following.sd)
    return (here.mean + following.mean) / total, max(0.0, forecast)
