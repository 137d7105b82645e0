"""An analysis in words and columns, for a terminal."""

from collections.abc import Sequence

from policy_tables import Analysis
from policy_tables.plurals import counted

POLICY_NAMES = {
    "generous": "Fairstop's advice",
    "optimal": "Optimal, never above the lowest so far",
    "tnd": "TND formula",
    "priority_mean": "Quotas by mean, spare to the next stop",
    "priority_median": "Quotas by median, spare to the next stop",
    "sharing_mean": "Quotas by mean, spare shared",
    "sharing_median": "Quotas by median, spare shared",
    "give_all": "Give all that is asked",
    "proportional": "In proportion to expected requests",
}
NOTICEABLE = 0.0005  # a smaller gain would print as 0.0 points
CALLS_SHOWN = 5


def plan_text(analysis: Analysis, names: Sequence[str], category: str, unit: str) -> str:
    sections = [
        _summary(analysis, category, unit),
        _stops(analysis, names, unit),
        _policies(analysis, unit),
        _order(analysis, names),
        _calls(analysis, names),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections)


def _summary(analysis: Analysis, category: str, unit: str) -> list[str]:
    count, asked = len(analysis.demands), sum(demand.mean for demand in analysis.demands)
    load, needed = _amount(analysis.supply, analysis), _amount(analysis.supply_for_target, analysis)
    return [
        f"{counted(count, 'stop')}, asking for {_amount(asked, analysis)} "
        f"{unit} of {category} on average. The load is {load} {unit}.",
        f"Expected lowest fill rate: {analysis.expected_min_fill_rate:.1%}",
        f"Load needed for {analysis.target * 100:g}%: {needed} {unit}",
    ]


def _stops(analysis: Analysis, names: Sequence[str], unit: str) -> list[str]:
    figures = zip(
        names,
        analysis.demands,
        analysis.advice.expected_fill_rates,
        analysis.thresholds,
        strict=True,
    )
    rows = [
        (
            name,
            _amount(d.mean, analysis),
            _amount(d.sd, analysis),
            f"{rate:.1%}",
            _amount(each.largest_full_request, analysis),
        )
        for name, d, rate, each in figures
    ]
    return [
        *_columns(("Stop", f"Mean ({unit})", "SD", "Fill rate", "In full up to"), rows),
        "In full up to: the largest request met whole, with the usual load left, "
        "if no stop has gone short.",
    ]


def _policies(analysis: Analysis, unit: str) -> list[str]:
    policies = sorted(analysis.policies, key=lambda each: -round(each.expected_min_fill_rate, 4))
    rows = [
        (
            POLICY_NAMES[p.name],
            f"{p.expected_min_fill_rate:.1%}",
            _amount(p.expected_waste, analysis),
        )
        for p in policies
    ]
    error = max(policy.standard_error for policy in policies)
    method = f"Simulated, with a standard error of at most {error * 100:.2f} points."
    return [
        *_columns(("Policy", "Lowest fill rate", f"Waste ({unit})"), rows),
        "Exact: every possible day is counted." if policies[0].exact else method,
    ]


def _order(analysis: Analysis, names: Sequence[str]) -> list[str]:
    best = analysis.best_order
    method = "Found by local search, so a better order may exist."
    if best.tolerance is not None:
        method = f"No order is better by more than {best.tolerance * 100:.2f} points."
    by_cv = f"Most variable first (the CV rule): {analysis.cv_order.expected_min_fill_rate:.1%}."
    if best.stops == tuple(range(len(names))):
        return ["Best order: keep the sheet's.", method, by_cv]
    return [
        f"Best order: {best.expected_min_fill_rate:.1%} ({_points(best.gain)} on the sheet's)",
        *(f"{place:>4}. {names[stop]}" for place, stop in enumerate(best.stops, 1)),
        method,
        by_cv,
    ]


def _calls(analysis: Analysis, names: Sequence[str]) -> list[str]:
    information = analysis.information
    calls = [call for call in information.calls if call.gain >= NOTICEABLE][:CALLS_SHOWN]
    return [
        f"Knowing every request in advance: {information.expected_min_fill_rate:.1%} "
        f"({_points(information.gain)})",
        "Whom to phone first:" if calls else "No single phone call would help much.",
        *(f"{n:>4}. {names[call.stop]} ({_points(call.gain)})" for n, call in enumerate(calls, 1)),
    ]


def _columns(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Names to the left, figures to the right."""
    name_width, *widths = (max(map(len, column)) for column in zip(header, *rows, strict=True))
    return [
        "  ".join([name.ljust(name_width), *map(str.rjust, figures, widths)])
        for name, *figures in (header, *rows)
    ]


def _amount(amount: float, analysis: Analysis) -> str:
    """All amounts get the same decimals: none, unless the requests are small."""
    largest = max(demand.mean for demand in analysis.demands)
    return f"{amount:,.{0 if largest >= 50 else 1 if largest >= 5 else 2}f}"


def _points(gain: float) -> str:
    return f"{gain * 100:+z.1f} points"
