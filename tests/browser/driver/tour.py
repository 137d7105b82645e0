"""A walk through every screen of the app, on made-up routes."""

from tests.sample import gamma

RIVERSIDE = {
    "Mill Lane Pantry": gamma(220, 50),
    "Harbor Shelter": gamma(140, 60),
    "Elm Senior Center": gamma(60, 10),
    "Eastside Kitchen": gamma(180, 35),
    "Orchard Family Hub": gamma(250, 110),
}
HILLTOP = {
    "Ridge Food Shelf": {"produce": gamma(160, 40), "meat": gamma(50, 15)},
    "Quarry Youth House": {"produce": gamma(70, 30)},
    "Summit Supper Club": {"produce": gamma(110, 20), "meat": gamma(70, 25)},
    "Pine Night Shelter": {"produce": gamma(90, 50), "meat": gamma(40, 20)},
}
DONORS = {"grocer": "Sampletown Grocer", "farm": "Valley Farm"}


def _add_routes(api):
    token = api.add_driver("van-1")["token"]
    api.ok("PUT", "/driver/van-1", {"name": "Van 1 driver"})
    for donor, name in DONORS.items():
        api.ok("PUT", f"/donor/{donor}", {"name": name, "address": "1 High Street (made up)"})
    for route, agencies in {"riverside": RIVERSIDE, "hilltop": HILLTOP}.items():
        stops = [name.split()[0].lower() for name in agencies]
        for stop, (name, demand) in zip(stops, agencies.items(), strict=True):
            place = {"address": f"12 {stop.title()} Road (made up)", "phone": "555 0100"}
            api.add_agency(stop, demand, name=name, notes="Dock at the back. Ring twice.", **place)
        api.add_route(route, stops, driver="van-1", donors=list(DONORS))
    return token


def tour(phone, url, api):
    """Yields each screen's name while the phone shows it."""
    token = _add_routes(api)
    phone.page.goto(f"{url}/driver")
    phone.is_at("Set up this phone")
    yield "set-up"
    phone.type(token)
    phone.tap("Set up")
    phone.shows("Hilltop")
    phone.shows("Riverside")
    yield "routes"
    yield from _one_category(phone)
    yield from _two_categories(phone)


def _one_category(phone):
    phone.open("Riverside")
    phone.open("Load the truck")
    phone.type(750)
    yield "pickup"
    phone.tap("Add to the truck")
    phone.go_on()
    phone.serve(210)
    phone.wait_until_sent()
    phone.type(150)
    yield "request"
    phone.type(1500)
    phone.tap("Get advice")
    yield "unusual"
    phone.tap("No, type it again")
    phone.ask(150)
    yield "advice"
    phone.tap("Change")
    yield "change"
    phone.tap("Use this amount")
    phone.context.set_offline(True)
    phone.tap("Handed over")
    phone.tap("Skip")
    phone.back()
    yield "stops"
    phone.open("All entries")
    yield "entries"
    phone.status.get_by_role("link", name="unsent").tap()
    phone.is_at("Not sent yet")
    yield "sending"
    phone.back()


def _two_categories(phone):
    phone.open("Hilltop")
    phone.pick_up(400, category="produce")
    phone.pick_up(120, category="meat", donor="Sampletown Grocer")
    phone.open("Add pickup")
    yield "pickup-categories"
    phone.back()
    phone.open_stop("Summit Supper Club")
    yield "request-categories"
    phone.ask({"meat": 60, "produce": 120})
    yield "advice-categories"
    phone.tap("Handed over")
    phone.back()
    phone.open("Summary")
    yield "summary"
