import pytest

from tests.sample import either, gamma


@pytest.fixture
def paper(api):
    """The paper's example of order: 0.698413 as it stands, and 0.818627 reversed."""
    api.add_route("r", {"steady": either(80, 120), "wild": either(10, 90)}, typical_supply=130)
    return api


def test_the_better_order_is_offered_and_the_route_left_alone(paper):
    analysis = paper.ok("GET", "/route/r/analysis", supply=130)
    best = analysis["best_order"]
    assert analysis["expected_min_fill_rate"] == pytest.approx(0.698413, abs=2e-5)
    assert (best["stops"], best["exact"]) == (["wild", "steady"], True)
    assert best["gain"] == pytest.approx(0.818627 - 0.698413, abs=4e-5)
    assert [call["name"] for call in analysis["information"]["calls"]] == ["wild"]
    assert paper.ok("GET", "/route/r")["stops"] == ["steady", "wild"]


@pytest.mark.parametrize("rule", [{"first": "steady"}, {"last": "wild"}, {"before": "steady,wild"}])
def test_rules_are_kept_and_the_typical_load_is_the_default(paper, rule):
    analysis = paper.ok("GET", "/route/r/analysis", **rule)
    assert (analysis["supply"], analysis["best_order"]["stops"]) == (130, ["steady", "wild"])


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("supply=nan", "finite number"),
        ("supply=-1", "from 0"),
        ("first=nobody", "'nobody' is not a stop"),
        ("first=wild&last=wild", "both first and last"),
        ("before=steady,wild&before=wild,steady", "in a circle"),
        ("before=steady", "two ids"),
    ],
)
def test_a_bad_inquiry_is_refused(paper, query, cause):
    response = paper.get(f"/route/r/analysis?{query}")
    assert (response.status_code, cause in response.json()["detail"]) == (422, True)


def test_a_long_search_goes_to_the_worker_and_is_kept_until_the_route_changes(api, work):
    api.add_route("r", {f"a{n}": gamma(100, 20 + 10 * n) for n in range(8)})
    path = "/route/r/analysis?supply=800&first=a0"
    first, second = api.get(path), api.get(path)
    assert (first.status_code, first.json()) == (202, second.json())
    work()
    assert api.wait_for(first.json()["job"])["status"] == "done"
    assert api.ok("GET", path)["best_order"]["stops"][0] == "a0"
    api.add_agency("a3", gamma(10, 5))
    assert api.get(path).status_code == 202
