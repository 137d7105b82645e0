import pytest

from tests.sample import either, fixed, gamma


@pytest.fixture
def paper(api):
    """The paper's example: 80 or 120, then 40 or 60."""
    api.add_route("paper", {"first": either(80, 120), "second": either(40, 60)})
    return api


@pytest.fixture
def even(api):
    """Three agencies that always ask for 100, so that fair shares can be worked out by hand."""
    api.add_route("even", {"a": fixed(100), "b": fixed(100), "c": fixed(100)})
    api.ok("GET", "/route/even/policy")
    return api


@pytest.mark.parametrize("published", [True, False])
@pytest.mark.parametrize(("demand", "whole", "exact"), [(80, 75, 74.286), (120, 87, 86.667)])
def test_the_papers_example_gives_75_and_87(paper, published, demand, whole, exact):
    if published:
        paper.ok("GET", "/route/paper/policy")
    advice = paper.allocate("paper", "first", demand, supply=130)
    assert advice["allocation"] == whole
    assert advice["exact_allocation"] == pytest.approx(exact, abs=1e-3)
    assert advice["supply_after"] == 130 - whole
    assert advice["fill_rate"] == advice["min_fill_rate"] == pytest.approx(whole / demand)
    assert (advice["source"], advice["policy_version"]) == (
        ("table", 1) if published else ("replanned", None)
    )


@pytest.mark.parametrize(
    ("order", "percent"), [(["first", "second"], 70), (["second", "first"], 82)]
)
def test_the_papers_reordered_example_gives_70_and_82_percent(api, order, percent):
    requests = {"first": (80, 120), "second": (10, 90)}
    api.add_route("paper", {agency: either(*requests[agency]) for agency in order})
    values = [
        api.allocate("paper", order[0], demand, supply=130)["expected_min_fill_rate"]
        for demand in requests[order[0]]
    ]
    assert round(100 * sum(values) / 2) == percent


def test_tnd_follows_the_papers_formula(api):
    normal = {"kind": "normal", "sd": 4}
    api.add_route("r", {"a": normal | {"mean": 120}, "b": normal | {"mean": 80}, "c": fixed(200)})
    advice = api.allocate("r", "a", 110, supply=300, policy="tnd")
    # Half the load goes to this pair, and the forecast is 80 + (40 / 100) × √4.
    assert advice["exact_allocation"] == pytest.approx(150 * 110 / (110 + 80.8), rel=1e-4)
    assert (advice["allocation"], advice["policy"], advice["source"]) == (86, "tnd", "formula")


def test_the_last_stop_gets_all_it_asks_that_is_left(even):
    assert even.allocate("even", "c", 100, supply=70.5, min_fill_rate=0.2)["allocation"] == 70.5


def test_no_stop_is_raised_above_the_lowest_so_far_while_others_wait(even):
    assert even.allocate("even", "b", 100, supply=180, min_fill_rate=0.5)["allocation"] == 50


def test_after_a_fill_rate_of_zero_the_rest_is_still_shared(even):
    assert even.allocate("even", "b", 100, supply=120, min_fill_rate=0)["allocation"] == 60


def test_the_table_answers_only_for_its_own_tail(even):
    in_order = even.allocate("even", "a", 100, supply=150, remaining=["b", "c"])
    one_skipped = even.allocate("even", "a", 100, supply=150, remaining=["c"])
    none_left = even.allocate("even", "a", 100, supply=150, remaining=[])
    assert (in_order["allocation"], in_order["source"]) == (50, "table")
    assert (one_skipped["allocation"], one_skipped["source"]) == (75, "replanned")
    assert none_left["allocation"] == 100


def test_a_request_phoned_ahead_replaces_the_forecast(even):
    advice = even.allocate("even", "a", 100, supply=250, known_demands={"c": 300})
    assert (advice["allocation"], advice["source"]) == (50, "replanned")


def test_advice_follows_a_change_at_once(even):
    even.add_agency("c", fixed(400))
    advice = even.allocate("even", "a", 100, supply=150)
    assert (advice["allocation"], advice["source"]) == (25, "replanned")


def test_advice_comes_in_the_routes_increment(even):
    even.add_route("even", ["a", "b", "c"], increment=25)
    assert even.allocate("even", "a", 100, supply=160)["allocation"] == 50


def test_each_category_is_rationed_on_its_own(api):
    both = {"produce": fixed(100), "meat": fixed(20)}
    api.add_route("r", {"a": both, "b": {"produce": fixed(100)}})
    assert api.allocate("r", "a", 100, supply=100, category="produce")["allocation"] == 50
    assert api.allocate("r", "a", 20, supply=15, category="meat")["allocation"] == 15
    unnamed = api.post("/route/r/allocate", json={"agency": "a", "demand": 1, "supply": 1})
    assert unnamed.status_code == 422
    assert "meat, produce" in unnamed.json()["detail"]


@pytest.mark.parametrize(
    ("demand", "supply", "codes"),
    [(80, 100, []), (0, 100, []), (800, 100, ["unusual_demand"]), (80, 0, ["empty_truck"])],
)
def test_warnings(api, demand, supply, codes):
    api.add_route("r", {"a": gamma(80, 15), "b": gamma(80, 15)})
    advice = api.allocate("r", "a", demand, supply=supply)
    assert [warning["code"] for warning in advice["warnings"]] == codes


def test_advice_writes_nothing(paper):
    paper.allocate("paper", "first", 80, supply=130)
    assert paper.ok("GET", "/route/paper")["policy_version"] is None
