"""What it is worth to know requests before setting out: all of them, or one by a phone call."""

from collections.abc import Sequence
from dataclasses import dataclass

from policy_tables.demand import Demand
from policy_tables.donations import Donations, useful
from policy_tables.planning import Progress
from policy_tables.planning.donor_sweep import DonorSweep
from policy_tables.planning.evaluation import Comparison
from policy_tables.planning.sweep import Sweep
from policy_tables.solver import SMOOTH_GRAIN


@dataclass(frozen=True)
class Call:
    """Phoning one stop. `share` is its gain as a part of the gain from knowing every request."""

    stop: int
    expected_min_fill_rate: float
    gain: float
    share: float


@dataclass(frozen=True)
class Information:
    """The result with every request known, and the calls, best first.

    The first stop is not among them: its request is learned before anything is decided.
    """

    expected_min_fill_rate: float
    gain: float
    standard_error: float
    calls: tuple[Call, ...]


def value_of_information(
    demands: Sequence[Demand],
    supply: float,
    *,
    progress: Progress | None = None,
    donations: Donations = (),
) -> Information:
    """With donors, to know everything is to know their donations too. Calls are to agencies."""
    return information_from(Comparison(demands, supply, donations=donations), progress)


def information_from(comparison: Comparison, progress: Progress | None) -> Information:
    demands, supply = comparison.demands, comparison.supply
    complete, error = comparison.with_complete_information()
    most = complete - comparison.optimum
    donations = useful(comparison.donations, demands)
    sweep = DonorSweep(demands, supply, donations) if donations else Sweep(demands, supply)
    suffixes = sweep.suffixes(range(len(demands)))
    uninformed = sweep.value(suffixes[0])
    calls = []
    for stop in range(1, len(demands)):
        # The longer the route, the more the other stops smooth the value of this one's answer.
        answers = sweep.outcomes(stop, SMOOTH_GRAIN * len(demands))
        informed = 0.0
        for request, chance in answers:
            known = sweep.before_known(stop, request, suffixes[stop + 1])
            informed += chance * sweep.value(sweep.before(range(stop), known))
        gain = min(max(informed - uninformed, 0.0), most)
        calls.append(Call(stop, comparison.optimum + gain, gain, gain / most if most else 0.0))
        if progress:
            progress(stop**2, (len(demands) - 1) ** 2)
    return Information(complete, most, error, tuple(sorted(calls, key=lambda call: -call.gain)))
