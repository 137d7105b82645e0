import pytest
from hypothesis import given
from hypothesis import strategies as st

from records.places import clock
from records.places.hours import Hours


@pytest.mark.parametrize(
    ("typed", "understood"),
    [
        ("Mon-Fri 9-5", "Mon–Fri 9 am–5 pm"),
        ("M-F 9:00 a.m. - 4:30 p.m.", "Mon–Fri 9 am–4:30 pm"),
        ("weekdays 08:00–16:00", "Mon–Fri 8 am–4 pm"),
        ("Monday through Thursday from 10 to 2", "Mon–Thu 10 am–2 pm"),
        ("Tues. & Thurs. 10a-2p; Sat 9-noon", "Tue, Thu 10 am–2 pm; Sat 9 am–noon"),
        ("T/Th 1-4pm", "Tue, Thu 1 pm–4 pm"),
        ("MWF 0900-1700", "Mon, Wed, Fri 9 am–5 pm"),
        ("M-W-F 9-12", "Mon, Wed, Fri 9 am–noon"),
        ("Tue - Thu - Sat 10-2", "Tue, Thu, Sat 10 am–2 pm"),
        ("Mon-Fri 9-12; Wed 1-4", "Mon, Tue, Thu, Fri 9 am–noon; Wed 9 am–noon, 1 pm–4 pm"),
        ("Wednesdays 5-7", "Wed 5 pm–7 pm"),
        ("Weds 7-9pm", "Wed 7 pm–9 pm"),
        ("Sat 6-2", "Sat 6 am–2 pm"),
        ("Mon 9-12, 1-4", "Mon 9 am–noon, 1 pm–4 pm"),
        ("Mon 9-12, Wed 12:30-4", "Mon 9 am–noon; Wed 12:30 pm–4 pm"),
        ("9am-5pm Mon-Wed, 10-12 Sat", "Mon–Wed 9 am–5 pm; Sat 10 am–noon"),
        ("Monday:\n9-11\nFriday:\n2-4", "Mon 9 am–11 am; Fri 2 pm–4 pm"),
        ("Fri-Mon 9-11", "Mon, Fri–Sun 9 am–11 am"),
        ("9-5", "Daily 9 am–5 pm"),
        ("Tuesday", "Tue all day"),
        ("24/7", "Daily all day"),
        ("closed Sundays", "Mon–Sat all day"),
        ("daily except Sun", "Mon–Sat all day"),
        ("Mon-Fri 9-5, closed Wed", "Mon, Tue, Thu, Fri 9 am–5 pm"),
        ("Mon 9-5, Tue closed, Wed 9-1", "Mon 9 am–5 pm; Wed 9 am–1 pm"),
        ("Thu before 11", "Thu midnight–11 am"),
        ("Thu after 1", "Thu 1 pm–midnight"),
        ("Mon 9-1; Mon 12-3", "Mon 9 am–3 pm"),
    ],
)
def test_hours_are_read_as_people_type_them(typed, understood):
    assert str(Hours.parse(typed)) == understood


def test_a_day_holds_minutes_after_midnight():
    hours = Hours.parse("Tue 9:30-12, 1-4")
    assert hours.on(1) == ((570, 720), (780, 960))
    assert hours.on(0) == ()


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("by appointment", "'by' is not a day"),
        ("Mon mornings", "'mornings' is not a day"),
        ("Mon 9", "'9' is not a day or a span"),
        ("S 9-5", "'s' is not a day"),
        ("1st and 3rd Tuesday 10-12", "repeat every week"),
        ("every other Friday", "repeat every week"),
        ("Mon 5pm-9am", "does not end after it starts"),
        ("Mon 9-25", "'25' is not a time"),
        ("Mon 9:75-11", "'9:75' is not a time"),
        ("Mon 9-5, Sat", "Give each day its hours"),
        ("Mon-Fri 9-5, Wed 9-12", "Wednesday is given hours twice"),
        ("Mon-Fri 9-5, closed 12-1", "Say when it is open"),
        ("Mon-Fri 9-5, closed Wed 12-1", "Say when it is open"),
        ("daily except Sun 9-5", "Name the days that are open"),
        ("closed", "Say when it is open"),
        ("", "no time that is open"),
    ],
)
def test_what_would_need_a_guess_is_refused(typed, cause):
    with pytest.raises(ValueError, match=cause):
        Hours.parse(typed)


def _spans(minutes):
    ordered = sorted(minutes)
    return tuple(zip(ordered[::2], ordered[1::2], strict=False))


@given(st.tuples(*[st.sets(st.integers(0, 1440), max_size=4).map(_spans)] * 7).filter(any))
def test_hours_in_words_read_back_the_same(week):
    assert Hours.parse(str(Hours(week))) == Hours(week)


@given(st.text("0123456789:.-–,; /amptowhfrisunedcl", max_size=20))
def test_any_text_is_read_or_refused_in_words(text):
    try:
        hours = Hours.parse(text)
    except ValueError:
        return
    assert Hours.parse(str(hours)) == hours


@pytest.mark.parametrize(
    ("typed", "minute"), [("8", 480), ("6:30", 390), ("1:15 PM", 795), ("13:15", 795), ("12am", 0)]
)
def test_a_time_on_its_own_is_on_the_24_hour_clock_unless_it_says(typed, minute):
    assert clock.read_time(typed) == minute
