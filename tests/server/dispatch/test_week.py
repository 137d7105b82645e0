from tests.sample import fixed


def test_the_week_leads_with_what_needs_mending(desk, api):
    assert "No routes yet" in desk.open("/week")
    api.add_driver("sam")
    api.add_agency("forgotten", fixed(1))
    api.add_route("north", {"a": fixed(1)}, driver="sam", schedule="FREQ=DAILY")
    api.add_route("south", {"b": fixed(1)}, driver="sam", schedule="FREQ=DAILY")
    page = desk.open().follow("Week")
    assert "Sam has North and South at once" in page
    assert "1 agency is on no route Forgotten" in page
    assert page.follow("Sam").url.startswith("/dispatch/route/north/run/")
