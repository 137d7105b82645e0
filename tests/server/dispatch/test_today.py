from tests.sample import fixed


def test_today_says_when_each_phone_was_last_heard_from(desk, api):
    token = api.add_driver("van")["token"]
    api.ok("POST", "/token", {"role": "driver", "driver": "van", "label": "Spare phone"})
    api.add_route("r", {"a": fixed(1)}, driver="van")
    with api.with_token(token) as phone:
        phone.ok("GET", "/phone")
    page = desk.open()
    assert "driver: last heard from about" in page
    assert "Spare phone: not heard from yet" in page
