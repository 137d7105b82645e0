"""Fairstop as a library: solve a made-up route, drive it, and ask how it could do better.

Run it with `python examples/library.py`.
"""

from policy_tables import Demand, analyse, best_in_hindsight, replay, solve

route = {
    "Pantry": Demand.gamma(mean=120, sd=30),
    "Shelter": Demand.discrete([40, 60, 90], [0.25, 0.5, 0.25]),
    "Kitchen": Demand.normal(mean=80, sd=40, zero_probability=0.1),
}
names, demands = list(route), list(route.values())
load, requests = 230, [135, 60, 70]

table = solve(demands)
print(f"Expected lowest fill rate: {table.expected_min_fill_rate(load):.1%}")

supply, lowest = float(load), 1.0
for stop, request in enumerate(requests):
    advice = table.advise(stop, supply=supply, min_fill_rate=lowest, demand=request)
    print(f"{names[stop]} asks for {request} and gets {advice.allocation:g}")
    supply, lowest = advice.supply_after, advice.min_fill_rate

print(f"Today's lowest fill rate: {lowest:.1%}")
print(f"Giving all that is asked: {replay('give_all', demands, load, requests).min_fill_rate:.1%}")
print(f"Best in hindsight: {best_in_hindsight(load, requests).min_fill_rate:.1%}")

analysis = analyse(demands, load)
order, call = analysis.best_order, analysis.information.calls[0]
print(f"Best order: {', '.join(names[stop] for stop in order.stops)} ({order.gain:+.1%})")
print(f"Phone first: {names[call.stop]} ({call.gain:+.1%})")
