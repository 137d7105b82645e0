"""The geometry of the charts. The templates draw it as SVG."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from policy_tables import Demand
from records.learning import fit
from records.learning.history import Request
from server.web.wording import centre_and_spread, round_step

_ABOUT_SO_MANY_TICKS = 7


@dataclass(frozen=True)
class Plot:
    """Maps figures from 0 to `x_end` and `y_end` onto a picture, inside its margins."""

    x_end: float
    y_end: float

    width, height = 640, 280
    left, right, top, bottom = 60, 616, 14, 236

    def x(self, value: float) -> float:
        return round(self.left + (self.right - self.left) * _share(value, self.x_end), 1)

    def y(self, value: float) -> float:
        return round(self.bottom - (self.bottom - self.top) * _share(value, self.y_end), 1)

    def line(self, points: Iterable[tuple[float, float]]) -> str:
        return " ".join(f"{self.x(x)},{self.y(y)}" for x, y in points)

    @property
    def x_ticks(self) -> list[float]:
        return _ticks(self.x_end)

    @property
    def y_ticks(self) -> list[float]:
        return _ticks(self.y_end)


@dataclass(frozen=True)
class FitChart:
    """The requests that a fit is made from, one after another, over the demand in use."""

    plot: Plot
    requests: Sequence[Request]
    typos: set[int]
    centre: float
    spread: float

    @classmethod
    def of(cls, requests: Sequence[Request], estimate: Demand, believed: Demand) -> "FitChart":
        recent = requests[-fit.VISITS_USED :]
        typos = fit.typos([request.amount for request in recent], estimate)
        centre, spread = centre_and_spread(believed)
        # A typo is drawn at the edge, or it would flatten everything else.
        amounts = [request.amount for at, request in enumerate(recent) if at not in typos]
        plot = Plot(len(recent), 1.1 * max([centre + spread, *amounts]) or 1)
        return cls(plot, recent, typos, centre, spread)


def _share(value: float, end: float) -> float:
    return min(max(value / end, 0), 1) if end else 0


def _ticks(end: float) -> list[float]:
    """Round figures from 0 up to `end`."""
    if end <= 0:
        return [0]
    step = round_step(end / _ABOUT_SO_MANY_TICKS)
    return [step * count for count in range(int(end / step + 1e-9) + 1)]
