"""The app in one hand: few taps and no traps."""

from playwright.sync_api import expect

from tests.sample import fixed


def test_a_stop_takes_the_typed_request_and_two_taps(phone):
    phone.pick_up(200)
    phone.go_on()
    for key in ["1", "0", "7", "Erase", "0"]:
        phone.screen.get_by_role("button", name=key, exact=True).tap()
    phone.tap("Get advice")
    phone.shows("Hand over50 lbKeeps 150 lb for 2 more stops")
    phone.tap("Handed over")
    phone.is_at("B")


def test_a_double_tap_does_not_confirm_advice_unread(phone):
    phone.pick_up(200)
    phone.go_on()
    phone.type(100)
    phone.stop_the_clock()
    phone.tap("Get advice")
    box = phone.screen.get_by_role("button", name="Handed over").bounding_box()
    phone.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    phone.page.reload()
    phone.is_at("A")
    phone.shows("Picked up 200 lb")


def test_an_unusual_request_is_questioned_first(phone):
    phone.pick_up(200)
    phone.go_on()
    phone.type(1000)
    phone.tap("Get advice")
    phone.shows("Is this request right?1,000 lbThey usually ask for about 100 lb.")
    phone.tap("No, type it again")
    assert phone.ask(100) == 50


def test_undo_returns_to_the_stop_and_a_correction_keeps_its_place(phone, stored):
    phone.pick_up(2000)
    phone.go_on()
    assert phone.serve(100) == 100
    phone.tap("Undo")
    phone.is_at("A")
    phone.serve(100, give=50)
    phone.back()
    phone.open("All entries")
    phone.open("Change: Picked up")
    phone.type(200)
    phone.tap("Save")
    phone.back()
    phone.shows("On the truck150 lb")
    phone.wait_until_sent()
    assert stored()["categories"]["food"]["supply"] == 150


def test_the_secret_leaves_the_address_bar_and_is_in_no_url(new_phone, link, north, network, token):
    phone = new_phone().set_up(link)
    assert phone.page.url == f"{network.url}/driver#/"
    phone.page.go_back()
    assert phone.page.url == "about:blank"
    assert not [request for request in network.seen if token["token"] in request]


def test_a_dead_link_says_so_and_leaves_a_working_phone_working(phone, network):
    phone.page.goto(f"{network.url}/driver#token=no-longer-good")
    phone.shows("This link does not work.")
    phone.back()
    phone.open("North")
    phone.pick_up(5)
    phone.wait_until_sent()


def test_a_route_that_is_not_due_can_be_started_and_its_table_shows_its_age(
    api, token, new_phone, link
):
    not_yet = "DTSTART:20990101\nRRULE:FREQ=DAILY"
    api.add_route("north", {"a": fixed(9)}, driver="van", schedule=not_yet)
    phone = new_phone()
    phone.page.clock.install()
    phone.set_up(link).shows("No route is due today.")
    phone.context.set_offline(True)
    expect(phone.status).to_contain_text("Offline")
    phone.page.clock.fast_forward(3 * 3_600_000)
    phone.open("North")
    expect(phone.status).to_contain_text("Updated 3 hr. ago")


def test_an_agencys_text_stays_text_and_its_address_opens_a_map(api, token, new_phone, link):
    name, notes = "<img src=x> & Sons", "<script>alert(1)</script>"
    api.add_agency("constructor", fixed(10), name=name, notes=notes, address="1 A&B St #2")
    api.add_route("north", ["constructor"], driver="van")
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.open_stop(name)
    phone.is_at(name)
    phone.shows(notes)
    href = phone.screen.get_by_role("link", name="Navigate").get_attribute("href")
    assert href.endswith("destination=1%20A%26B%20St%20%232")


def test_the_arrival_view_is_offered_when_the_keypad_hides_the_notes(api, token, new_phone, link):
    notes = "Use the alley behind the church, and ring twice. " * 4 + "Gate code 4417."
    api.add_agency("a", fixed(10), notes=notes, address="1 High St", phone="(555) 010-0100 ext. 2")
    api.add_route("north", ["a"], driver="van")
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.open_stop("A")
    phone.open("Notes and more")
    expect(phone.screen.get_by_text("Gate code")).to_be_in_viewport(ratio=1)
    expect(phone.screen.get_by_role("link", name="Call")).to_have_attribute(
        "href", "tel:5550100100"
    )
    phone.open("Type the request")
    phone.shows("Get advice")


def test_amounts_can_be_typed_in_cases(api, token, new_phone, link, stored):
    api.add_route("north", {"a": fixed(100), "b": fixed(100)}, driver="van", increment=25)
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.open("Load the truck")
    phone.press("lb")
    phone.type(6)
    phone.shows("= 150 lb")
    phone.proceed()
    phone.go_on()
    assert phone.ask(4) == 75
    phone.shows("3 cases")
    phone.proceed()
    phone.wait_until_sent()
    assert [(it.get("demand"), it["amount"]) for it in stored()["events"]] == [
        (None, 150),
        (100, 75),
    ]


def test_proof_of_delivery_goes_with_the_entry(phone, stored):
    phone.pick_up(200)
    phone.go_on()
    phone.ask(100)
    phone.tap("Name or note")
    phone.screen.get_by_label("Received by").fill("The cook")
    phone.screen.get_by_label("Note").fill("One box <wet>")
    temperature = phone.screen.get_by_role("textbox", name="Temperature")
    temperature.fill("cold")
    phone.press("Done")
    phone.shows("Type a temperature")
    temperature.fill("-3,5")
    phone.screen.get_by_label("°C").check()
    phone.tap("Done")
    phone.shows("Received by The cook · -3.5 °C · One box <wet>")
    phone.tap("Handed over")
    phone.wait_until_sent()
    proof = {"received_by": "The cook", "temperature": -3.5, "temperature_unit": "C"}
    assert stored()["events"][1].items() >= (proof | {"note": "One box <wet>"}).items()


def test_the_suggested_load_and_a_stated_request_are_typed_already(new_phone, link, north, network):
    day = {"suggested_load": {"food": 200}, "stated_demands": {"food": {"a": 100}}}
    network.rewrite("/phone", lambda body: [it.update(day) for it in body["routes"][0]["days"]])
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.open("Load the truck")
    phone.shows("Suggested load: 200 lb")
    phone.proceed()
    phone.go_on()
    phone.shows("They said 100 lb ahead.")
    phone.proceed()
    phone.shows("Hand over50 lb")


def test_an_iphone_is_warned_and_can_carry_its_link_to_the_home_screen(new_phone, link, north):
    iphone = {"user_agent": "iPhone", "permissions": ["clipboard-read", "clipboard-write"]}
    safari = new_phone(**iphone).set_up(link)
    safari.is_at("Put it on your Home Screen")
    safari.press("Copy the link")
    safari.shows("Copied.")
    copied = safari.page.evaluate("navigator.clipboard.readText()")
    safari.open("Go to my routes")
    safari.shows("seven days")

    installed = new_phone(**iphone)  # with a storage of its own, as on an iPhone
    installed.page.add_init_script("navigator.standalone = true")
    installed.page.goto(link.partition("#")[0])
    installed.page.evaluate("(link) => navigator.clipboard.writeText(link)", copied)
    installed.tap("Paste the link")
    installed.shows("North")
    expect(installed.screen).not_to_contain_text("seven days")


def test_lasting_storage_is_asked_for_each_time_the_app_opens(phone):
    phone.page.add_init_script("navigator.storage.persist = async () => !(window.asked = true)")
    phone.page.reload()
    phone.page.wait_for_function("() => window.asked")
    phone.open_status()
    phone.shows("may erase unsent entries")


def test_the_app_is_installable(playwright, launch_options, tmp_path, network):
    with playwright.chromium.launch_persistent_context(tmp_path, **launch_options) as context:
        page = context.pages[0]
        page.goto(f"{network.url}/driver")
        verdict = context.new_cdp_session(page).send("Page.getInstallabilityErrors")
    assert verdict == {"installabilityErrors": []}
