"""The driver hears of what others do to a run under way."""

from playwright.sync_api import expect

from tests.sample import fixed

DOUBLE = "Two phones recorded the same thing."


def test_an_edit_mid_run_is_announced_until_the_driver_has_seen_it(phone, api):
    phone.pick_up(200)
    phone.go_on()
    phone.serve(100)
    phone.back()
    api.add_agency("d", fixed(50), name="Dockside")
    api.add_route("north", ["a", "c", "d"], driver="van")
    phone.sync()
    phone.shows("Added: Dockside.Taken off: B.")
    phone.page.reload()
    phone.go_on()
    phone.open("Your route has changed.")
    phone.tap("Got it")
    expect(phone.screen).not_to_contain_text("changed")


def test_two_phones_that_record_one_pickup_and_one_stop_are_both_warned(
    phone, new_phone, link, stored
):
    other = new_phone().set_up(link)
    other.open("North")
    other.context.set_offline(True)
    for each in (phone, other):
        each.pick_up(200)
        each.go_on()
        each.serve(100)
        each.back()
    phone.wait_until_sent()
    other.context.set_offline(False)
    other.wait_until_sent()
    phone.sync()
    for each in (phone, other):
        expect(each.screen.get_by_text(DOUBLE)).to_have_count(2)

    phone.tap("Both are right")
    expect(phone.screen.get_by_text(DOUBLE)).to_have_count(1)
    for _ in range(2):
        other.tap("·")  # the first Undo in a warning, whose name has the time and then a dot
    expect(other.screen).not_to_contain_text(DOUBLE)
    other.wait_until_sent()
    assert stored()["categories"]["food"]["supply"] == 150


def test_one_phone_that_picks_up_twice_is_not_warned(phone):
    phone.pick_up(100)
    phone.pick_up(100)
    phone.shows("On the truck200 lb")
    expect(phone.screen).not_to_contain_text(DOUBLE)
