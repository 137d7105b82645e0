import pytest

from policy_tables import Demand
from records.network import agencies, depot, trucks
from records.planning import comparison, planner
from records.planning.proposals import Question
from tests import roads
from tests.roads import EAST, ISLAND, NORTH, SOUTH, WEST


@pytest.mark.skipif(not roads.is_installed(), reason="OSRM is not installed. Run .ci/install-osrm.")
def test_a_plan_keeps_to_one_way_streets_and_names_whom_no_road_reaches(bank, work, tmp_path):
    places = {"north": (NORTH, EAST), "south": (SOUTH, EAST), "island": ISLAND}
    with bank.edit() as db:
        depot.save(db, depot.Depot("Bank", latitude=SOUTH, longitude=WEST))
        trucks.save(db, trucks.Truck("van", "Van", days=("MO",)))
        for key, (latitude, longitude) in places.items():
            place = {"latitude": latitude, "longitude": longitude}
            agencies.save(db, agencies.Agency(key, key, {"food": Demand.fixed(10)}, **place))
    with roads.road_server(tmp_path) as bank.osrm_url:
        key = planner.request(bank, Question({"food": 10}))
        work()
        found = comparison.compare(bank, key)
    shortest = found.plans[0]
    assert found.by_road
    assert shortest.routes[0].route.stops == ["south", "north"]
    assert shortest.distance_km == pytest.approx(2 * (8.26 + 2.22), rel=0.01)  # round the block
    assert [each.site.id for each in shortest.unserved] == ["island"]
    assert "No road" in shortest.unserved[0].reason
