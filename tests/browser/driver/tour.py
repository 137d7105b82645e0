"""A walk through every screen of the app, on made-up routes, in any language."""

from records import languages
from tests.sample import gamma, pickup

RIVERSIDE = {
    "Mill Lane Pantry": gamma(220, 50),
    "Harbor Shelter": gamma(140, 60),
    "Elm Senior Center": gamma(60, 10),
    "Eastside Kitchen": gamma(180, 35),
    "Orchard Family Hub": gamma(250, 110),
}
THREE = {"dairy": gamma(80, 20), "meat": gamma(70, 25), "produce": gamma(1400, 300)}
HILLTOP = {
    "Summit Community Supper Club": THREE,
    "Quarry Youth House": {"produce": gamma(700, 300)},
    "Ridge Food Shelf": THREE,
    "Pine Night Shelter": THREE,
}
PLACE = {"address": "12 Sample Road", "phone": "555 0100", "notes": "Back dock. Gate code 4417."}
NAMES = ["Van 1", "Riverside", "Hilltop", "Sampletown Grocer", *RIVERSIDE, *HILLTOP, *THREE]


def _add_routes(api):
    token = api.add_driver("van")["token"]
    api.ok("PUT", "/driver/van", {"name": "Van 1"})
    grocer = {"name": "Sampletown Grocer", "donation": {"food": gamma(200, 50)}, **PLACE}
    api.ok("PUT", "/donor/grocer", grocer)
    for name, demand in (RIVERSIDE | HILLTOP).items():
        api.add_agency(_id(name), demand, name=name, hours="Mon-Fri 9-noon", **PLACE)
    _put_riverside(api, RIVERSIDE)
    api.add_route("hilltop", list(map(_id, HILLTOP)), driver="van", increment=20)
    return token


def _put_riverside(api, names):
    donors = {"donors": ["grocer"], "pickup_after": {"grocer": "elm"}}
    api.add_route("riverside", list(map(_id, names)), driver="van", **donors)


def _id(name):
    return name.split()[0].lower()


def tour(phone, url, api, language):
    """Yields each screen's name while the phone, which calls itself an iPhone, shows it."""

    def _(message):
        with languages.speaking(language):
            return languages.gettext(message)

    token = _add_routes(api)
    phone.page.goto(f"{url}/driver")
    phone.is_at(_("Set up this phone"))
    yield "set-up"
    phone.type(token)
    phone.proceed()
    yield "install"
    phone.open(_("Go to my routes"))
    phone.shows("Hilltop")
    phone.shows("Riverside")
    yield "routes"
    yield from _one_category(phone, api, _)
    yield from _three_categories(phone, _)


def _one_category(phone, api, _):
    phone.open("Riverside")
    phone.proceed()
    phone.type(550)
    yield "load"
    phone.proceed()
    phone.proceed()
    phone.enter(210)
    phone.proceed()
    phone.type(1500)
    phone.proceed()
    yield "unusual"
    phone.proceed()
    phone.status.locator(".good").wait_for()
    phone.type(150)
    yield "request"
    phone.proceed()
    yield "advice"
    for name, button in [
        ("why", "Why this much?"),
        ("change", "Change"),
        ("proof", "Name or note"),
    ]:
        phone.tap(_(button))
        yield name
        phone.proceed()
    phone.proceed()
    phone.tap(_("Skip"))
    yield "skip"
    phone.tap(_("Closed"))
    yield "donor"
    phone.enter(230)
    phone.back()
    yield "stops"
    phone.open_stop("Mill Lane Pantry")
    yield "arrival"
    phone.back()
    phone.open(_("Add pickup"))
    yield "where-from"
    phone.back()

    _put_riverside(api, list(RIVERSIDE)[:-1])
    today = api.ok("GET", "/phone")["today"]
    api.record("riverside", pickup(550), day=today)
    phone.sync()
    phone.shows(_("Both are right"))
    phone.shows(_("Got it"))
    yield "warnings"
    phone.context.set_offline(True)
    phone.tap(_("Got it"))
    phone.tap(_("Both are right"))
    phone.proceed()
    phone.enter(180)
    phone.proceed()
    yield "leftovers"
    phone.open("Harbor Shelter")
    yield "top-up"
    phone.back()
    phone.open(_("All entries"))
    yield "entries"
    phone.open(_("Change"))
    yield "correction"
    phone.open_status()
    yield "sending"
    phone.back()


def _three_categories(phone, _):
    phone.open("Hilltop")
    phone.proceed()
    phone.enter({"dairy": 200, "meat": 160, "produce": 4000})
    phone.open(_("Spoilage"))
    yield "which-food"
    phone.tap("meat")
    yield "loss"
    phone.back()
    yield "stops-three"
    phone.proceed()
    phone.press("lb")
    phone.type(4)
    yield "request-cases"
    phone.enter({"dairy": 4, "meat": 3, "produce": 75})
    yield "advice-three"
    phone.tap(_("Why this much?"))
    yield "why-three"
    phone.proceed()
    phone.proceed()
    phone.enter(35)
    yield "advice-cases"
    phone.back()
    phone.open(_("Summary"))
    phone.proceed()
    yield "finished"
