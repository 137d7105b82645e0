"""Times of day, as minutes after midnight, read as people type them."""

import re

NOON = 12 * 60
DAY = 24 * 60
TIME = r"(?:noon|midnight|\d{1,2}(?:[:.]?\d\d(?::00)?)?(?: ?(?:[ap]m?|noon)\b)?)"

# Without "am" or "pm", 7 is in the morning and 6 is in the evening.
_WORKING_DAY = range(7 * 60, 19 * 60)


def tidy(text: str) -> str:
    """Lower case, with single spaces and one spelling of "am" and "pm"."""
    return re.sub(r"(?<![a-z])([ap])\. ?m\b\.?", r"\1m", " ".join(text.casefold().split()))


def read_time(text: str) -> int:
    """A time on its own, such as a truck's start. Without "pm", it is on the 24-hour clock."""
    if not re.fullmatch(TIME, time := tidy(text)):
        raise ValueError(f"'{text}' is not a time. Write one such as 8:30 am.")
    return _readings(time)[0]


def read_span(first: str, last: str) -> tuple[int, int]:
    """When a door opens and closes, from two matches of `TIME`: "9" to "5" ends at 5 pm."""
    ends = [end or DAY for end in _readings(last)]
    spans = [(start, end) for start in _readings(first) for end in ends if start < end]
    if not spans:
        raise ValueError(f"'{first}-{last}' does not end after it starts, on the same day.")
    likely = [(start, end) for start, end in spans if end - start <= NOON] or spans
    return min(likely, key=lambda span: (span[0] not in _WORKING_DAY, span[1] - span[0]))


def read_daytime(time: str) -> int:
    """A match of `TIME`, taken to be in the working day unless it says otherwise."""
    return min(_readings(time), key=lambda minute: minute not in _WORKING_DAY)


def in_words(minute: float) -> str:
    hour, past = divmod(round(minute) % DAY, 60)
    return f"{hour % 12 or 12}:{past:02} {'am' if hour < 12 else 'pm'}"


def briefly(minute: int) -> str:
    named = {0: "midnight", NOON: "noon", DAY: "midnight"}
    return named.get(minute) or in_words(minute).replace(":00", "")


def _readings(time: str) -> list[int]:
    """What the time can mean, earliest first."""
    if time.endswith(("noon", "midnight")):
        if time.replace(" ", "") not in ("noon", "12noon", "12:00noon", "midnight"):
            raise ValueError(f"'{time}' is not a time of day.")
        return [NOON if time.endswith("noon") else 0]
    digits, past, half = re.findall(r"^(\d\d??)(?:[:.]?(\d\d)(?::00)?)? ?(?:([ap])m?)?$", time)[0]
    hour, minute = int(digits), int(past or 0)
    if minute > 59 or hour * 60 + minute > DAY or (half and not 1 <= hour <= 12):
        raise ValueError(f"'{time}' is not a time of day.")
    morning = hour % 12 * 60 + minute
    if half:
        return [morning + NOON * (half == "p")]
    if digits.startswith("0") or hour >= 12:
        return [hour * 60 + minute]
    return [morning, morning + NOON]
