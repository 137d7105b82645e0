"""Names and addresses that are written differently and probably mean the same place."""

import re
from collections.abc import Iterator
from functools import lru_cache

from slugify import slugify

_SHORT = {
    "saint": "st", "street": "st", "avenue": "ave", "av": "ave", "road": "rd", "drive": "dr",
    "lane": "ln", "boulevard": "blvd", "highway": "hwy", "court": "ct", "place": "pl",
    "mount": "mt", "north": "n", "south": "s", "east": "e", "west": "w", "suite": "ste",
    "center": "ctr", "centre": "ctr", "community": "comm", "church": "ch", "first": "1st",
}  # fmt: skip
_FILLER = {"the", "inc", "llc", "ltd", "of", "and", "at"}
_GENERAL = {
    "food", "pantry", "comm", "ch", "ctr", "program", "emergency", "soup", "st", "shelter",
    "kitchen",
}  # fmt: skip
_SHORTEST_MISSPELT = 4
_LONGEST_COMPARED = 12  # words


@lru_cache(maxsize=2**15)
def words_of(text: str) -> tuple[str, ...]:
    words = slugify(re.sub(r"['’]|(?<=\b\w)\.(?=\w\b)", "", text), separator=" ").split()
    return tuple(_SHORT.get(word, word) for word in words if word not in _FILLER)


def same_address(one: str, other: str) -> bool:
    """One may go on, to the town or the ZIP, where the other stops."""
    short, long = sorted([words_of(one), words_of(other)], key=len)
    return bool(short) and long[: len(short)] == short


def door_of(address: str) -> tuple[str, ...]:
    """The first line, if it has a number. A town alone is shared by many."""
    line = words_of(address.partition(",")[0])
    return line if len(line) > 1 and any(word[0].isdigit() for word in line) else ()


def are_alike(one: str, other: str) -> bool:
    """Whether one name could be the other, cut short or misspelt."""
    short, long = sorted([set(words_of(one)), set(words_of(other))], key=len)
    is_cut_short = short - _GENERAL and all(any(w.startswith(s) for w in long) for s in short)
    return bool(is_cut_short) or Lookalikes({"": one}).of(other) is not None


class Lookalikes:
    """Finds a like name among thousands without comparing with each, by what is left of both."""

    def __init__(self, names: dict[str, str]) -> None:
        self._misspelt: dict[str, str] = {}
        self._shortened: dict[str, str] = {}
        self._whole: dict[str, str] = {}
        for id_, name in names.items():
            self.add(id_, name)

    def add(self, id_: str, name: str) -> None:
        if words := words_of(name)[:_LONGEST_COMPARED]:
            self._whole.setdefault(_key(words), id_)
            for key in _less_a_letter(words):
                self._misspelt.setdefault(key, id_)
            for key in _less_a_word(words):
                self._shortened.setdefault(key, id_)

    def of(self, name: str) -> str | None:
        """The id of a name that differs in order or spelling, by a letter or by a general word."""
        words = words_of(name)[:_LONGEST_COMPARED]
        found = [
            self._whole.get(_key(words)),
            *map(self._misspelt.get, _less_a_letter(words)),
            self._shortened.get(_key(words)),
            *map(self._whole.get, _less_a_word(words)),
        ]
        return next((id_ for id_ in found if id_ is not None), None)


def _key(words: tuple[str, ...]) -> str:
    return " ".join(sorted(words))


def _less_a_letter(words: tuple[str, ...]) -> Iterator[str]:
    """Short words and numbers stay whole: Pantry 1 and Pantry 2 are no slip."""
    yield "".join(words)
    for at, word in enumerate(words):
        if len(word) >= _SHORTEST_MISSPELT and word.isalpha():
            before, after = "".join(words[:at]), "".join(words[at + 1 :])
            yield from (f"{before}{word[:cut]}{word[cut + 1 :]}{after}" for cut in range(len(word)))


def _less_a_word(words: tuple[str, ...]) -> Iterator[str]:
    for at, word in enumerate(words):
        rest = words[:at] + words[at + 1 :]
        if set(rest) - _GENERAL and (word in _GENERAL or (len(rest) > 1 and word.isalpha())):
            yield _key(rest)
