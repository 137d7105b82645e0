"""What may not add up in a run. Nothing from the field is refused for it: it is flagged."""

from typing import NamedTuple

FLAGS = {
    "after_finish": "Recorded after the run was finished.",
    "future_date": "Recorded before this date had come, so nothing is learned from it.",
    "more_than_loaded": "More left the truck than was recorded on it.",
    "more_than_requested": "More was handed over than was requested.",
    "off_route": "This agency is not on the route.",
    "second_delivery": "This agency already had a delivery in this category.",
    "second_pickup": "Another phone had already recorded this pickup.",
    "unknown_event": "The event that this one undoes or replaces is not in the run.",
}


class Flag(NamedTuple):
    code: str
    event: str
    agency: str | None = None

    @property
    def detail(self) -> str:
        return FLAGS[self.code]
