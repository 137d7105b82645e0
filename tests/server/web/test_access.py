import re
from datetime import timedelta

import pytest
from sqlalchemy import select

from records.network import links
from records.storage import schema
from tests.sample import ADMIN_TOKEN, DAY, fixed, pickup

# Files and pages with nothing of the food bank's in them.
PUBLIC = re.compile(
    r"/(health|docs|openapi\.json|static/.*|driver(/app/.*|/[\w.]+\.\w+)?|dispatch/sign-in)?"
)
# What any driver may call, and be shown only their own routes.
OWN_ONLY = {"/agenda", "/phone", "/route"}


@pytest.fixture
def phone(api):
    """The phone of the driver of `mine`. Someone else drives `theirs`."""
    token = api.add_driver("me")
    api.add_driver("other")
    api.add_route("mine", {"a": fixed(100)}, driver="me")
    api.add_route("theirs", ["a"], driver="other", schedule="FREQ=DAILY")
    with api.with_token(token["token"]) as phone:
        phone.token_id = token["id"]
        yield phone


def every_request(app):
    """Each method of each rule, aimed at the other driver's route."""
    values = {"route_id": "theirs", "date": DAY, "agency_id": "a", "kind": "agencies"}
    for rule in app.url_map.iter_rules():
        if not PUBLIC.fullmatch(rule.rule):
            path = re.sub(
                r"<(?:any\((\w+).*?\):|\w+:)?(\w+)>", lambda m: fill(m, values), rule.rule
            )
            yield from ((method, path) for method in rule.methods - {"OPTIONS", "HEAD"})


def fill(match, values):
    first_choice, name = match.groups()
    return first_choice or values.get(name, "1")


def is_refused(response, status):
    """The API refuses outright. A page sends its visitor to sign in, and a wrong link is lost."""
    if response.request.url.path.startswith(links.PATH):
        return response.status_code == 404
    if response.request.url.path.startswith("/dispatch"):
        return response.headers.get("Location", "").startswith("/dispatch/sign-in")
    return response.status_code == status


@pytest.mark.parametrize("who", ["no token", "revoked token", "another driver"])
def test_every_route_in_the_app_refuses(app, api, phone, who):
    if who == "no token":
        del phone.headers["Authorization"]
    if who == "revoked token":
        api.ok("DELETE", f"/token/{phone.token_id}")
    status, allowed = (403, OWN_ONLY) if who == "another driver" else (401, set())
    requests = list(every_request(app))
    let_in = {
        path
        for method, path in requests
        if not is_refused(phone.request(method, path, json={}), status)
    }
    assert len(requests) > 30
    assert let_in == allowed


def test_a_token_opens_no_agencys_page_and_a_link_opens_no_api(api, bank, phone):
    with bank.edit() as db:
        secret = links.issue(db, "a")
    assert api.get(f"{links.PATH}{secret}").status_code == 200
    assert api.get(f"{links.PATH}{ADMIN_TOKEN}").status_code == 404
    with api.with_token(secret) as agency:
        assert agency.get("/agency/a").status_code == 401


def test_a_driver_reads_allocates_and_records_on_their_route_and_no_more(api, phone):
    assert phone.record("mine", pickup(60)) == ["stored"]
    assert phone.allocate("mine", "a", 100, date=DAY)["allocation"] == 60
    assert phone.ok("GET", "/route/mine/policy")["stops"] == ["a"]
    for path in OWN_ONLY:
        assert '"mine"' in phone.get(path).text
        assert "theirs" not in phone.get(path).text.lower()
    assert phone.put("/route/mine", json={"name": "x", "stops": ["a"]}).status_code == 403
    assert phone.post("/route/mine/solve").status_code == 403
    assert phone.put(f"/route/mine/run/{DAY}/call/a", json={"demand": 1}).status_code == 403


def test_a_stand_in_reaches_that_dates_run_and_not_next_weeks(api, bank, phone):
    today, next_week = bank.today(), bank.today() + timedelta(days=7)
    api.ok("PUT", f"/route/theirs/run/{today}/driver", {"driver": "me"})

    assert phone.record("theirs", pickup(5), day=today) == ["stored"]
    assert phone.allocate("theirs", "a", 9, date=str(today))["allocation"] == 5
    assert phone.get("/route/theirs/policy").status_code == 200
    assert phone.get(f"/route/theirs/run/{next_week}").status_code == 403
    assert phone.get(f"/route/theirs/policy?date={next_week}").status_code == 403
    question = {"agency": "a", "demand": 1, "date": str(next_week)}
    assert phone.post(f"/route/theirs/allocate?date={today}", json=question).status_code == 403

    api.ok("DELETE", f"/route/theirs/run/{today}/driver")
    assert phone.get(f"/route/theirs/run/{today}").status_code == 403


def test_the_agenda_holds_the_days_on_which_the_driver_is_due(api, bank, phone):
    week = [str(bank.today() + timedelta(days=ahead)) for ahead in range(7)]
    api.ok("PUT", f"/route/theirs/run/{week[1]}/driver", {"driver": "me"})
    api.ok("PUT", f"/route/theirs/run/{week[1]}/call/a", {"demand": 40})
    api.ok("PUT", f"/route/mine/run/{week[0]}/driver", {"driver": "other"})
    agenda = phone.ok("GET", "/agenda")
    mine, theirs = agenda["items"]
    assert (agenda["today"], agenda["timezone"]) == (week[0], "America/Chicago")
    assert [day["date"] for day in mine["days"]] == week[1:]
    assert theirs["days"] == [{"date": week[1], "known_demands": {"food": {"a": 40}}}]


def test_past_events_keep_their_driver(api, phone):
    phone.record("mine", pickup(5))
    api.ok("DELETE", "/driver/me")
    assert phone.get("/agenda").status_code == 401
    assert api.run("mine")["events"][0]["driver"] == "me"
    assert api.ok("GET", "/route/mine")["driver"] is None


def test_secrets_are_stored_only_as_digests_and_linked_in_a_fragment(api, bank):
    token = api.add_driver("me")
    assert token["link"] == f"http://localhost/driver#token={token['token']}"
    with bank.read() as db:
        stored = str(db.execute(select(schema.tokens)).all())
    assert token["token"] not in stored + api.get("/token").text
    assert ADMIN_TOKEN not in stored


def test_the_last_dispatcher_token_cannot_be_revoked(api):
    assert api.delete("/token/admin").status_code == 409
    api.ok("POST", "/token", {"role": "dispatcher"})
    assert api.delete("/token/admin").status_code == 204
    assert api.get("/agency").status_code == 401


def test_guessing_is_limited_but_a_valid_driver_is_never_locked_out(api, phone):
    guesses = [api.get("/agenda", headers={"Authorization": f"Bearer {n}"}) for n in range(21)]
    assert [guess.status_code for guess in guesses] == [401] * 20 + [429]
    assert guesses[-1].headers["Retry-After"] == "60"
    assert phone.get("/agenda").status_code == 200


def test_a_stand_in_gets_the_same_replies_as_the_usual_driver(api, phone):
    api.ok("PUT", f"/route/theirs/run/{DAY}/driver", {"driver": "me"})
    requests = {
        f"run/{DAY}/events": {"events": [pickup(60), pickup(-1)]},
        "allocate": {"agency": "a", "demand": 900, "date": DAY},
    }
    for path, body in requests.items():
        usual, standing_in = (
            phone.ok("POST", f"/route/{route}/{path}", body) for route in ("mine", "theirs")
        )
        assert usual == standing_in
