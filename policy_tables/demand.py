"""What an agency may ask for, as a probability distribution."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, Self

from policy_tables import packing, profile
from policy_tables.caching import cached
from policy_tables.profile import Profile

MAX_AMOUNT = 1_000_000
MAX_POINTS = 1_000
PROBABILITY_SLACK = 1e-6

Kind = Literal["gamma", "normal", "discrete", "fixed"]


@dataclass(frozen=True, init=False, repr=False)
class Demand:
    """One agency's requests in one category. Make it with `gamma`, `normal`, `discrete` or `fixed`.

    `mean`, `sd` and `median` describe the distribution as it is, after cutting at 0 and counting
    requests of 0. `to_dict` gives back what was stated.
    """

    kind: Kind
    stated_mean: float
    stated_sd: float
    zero_probability: float
    values: tuple[float, ...]
    probabilities: tuple[float, ...]

    def __init__(
        self,
        kind: Kind,
        stated_mean: float = 0.0,
        stated_sd: float = 0.0,
        zero_probability: float = 0.0,
        values: tuple[float, ...] = (),
        probabilities: tuple[float, ...] = (),
    ) -> None:
        # A solve is so quick that a frozen dataclass's own way, a call for each field, would show.
        own = self.__dict__
        own["kind"], own["stated_mean"], own["stated_sd"] = kind, stated_mean, stated_sd
        own["zero_probability"] = zero_probability
        own["values"], own["probabilities"] = values, probabilities
        if stated_sd > stated_mean * profile.LEAST_CV and zero_probability < 1:
            pack = packing.pack_gamma if kind == "gamma" else packing.pack_normal
            own["outcomes"], own["packed"] = None, pack(stated_mean, stated_sd, zero_probability)

    @classmethod
    def gamma(cls, mean: float, sd: float, zero_probability: float = 0) -> Self:
        """Skewed requests. `mean` and `sd` describe the days on which the agency asks at all."""
        mean, sd = _number("mean", mean), _number("sd", sd)
        if mean == 0 and sd > 0:
            raise ValueError(
                "Requests with a mean of 0 cannot vary: raise the mean or set sd to 0."
            )
        return cls("gamma", mean, sd, _number("zero_probability", zero_probability, 1))

    @classmethod
    def normal(cls, mean: float, sd: float, zero_probability: float = 0) -> Self:
        """A bell curve with its part below 0 cut away, and the rest scaled up to make good."""
        mean, sd = _number("mean", mean), _number("sd", sd)
        return cls("normal", mean, sd, _number("zero_probability", zero_probability, 1))

    @classmethod
    def discrete(cls, values: Iterable[float], probabilities: Iterable[float]) -> Self:
        """Listed requests, in any order, each with its probability."""
        amounts = tuple(_number("Each value", value) for value in _listed("values", values))
        chances = tuple(
            _number("Each probability", p, 1) for p in _listed("probabilities", probabilities)
        )
        if len(amounts) != len(chances):
            raise ValueError(
                f"There are {len(amounts)} values but {len(chances)} probabilities: "
                "give one probability for each value."
            )
        total = math.fsum(chances)
        if abs(total - 1) > PROBABILITY_SLACK * (1 + 1e-6):
            raise ValueError(f"The probabilities must sum to 1, but they sum to {total:.7g}.")
        return cls("discrete", values=amounts, probabilities=chances)

    @classmethod
    def fixed(cls, amount: float) -> Self:
        """A request known for certain. `fixed(0)` is an agency that asks for nothing."""
        return cls("fixed", _number("amount", amount))

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """Read a distribution as the API writes it."""
        match document:
            case {"kind": "gamma", "mean": mean, "sd": sd}:
                return cls.gamma(mean, sd, document.get("zero_probability", 0))
            case {"kind": "normal", "mean": mean, "sd": sd}:
                return cls.normal(mean, sd, document.get("zero_probability", 0))
            case {"kind": "discrete", "values": values, "probabilities": probabilities}:
                return cls.discrete(values, probabilities)
            case {"kind": "fixed", "amount": amount}:
                return cls.fixed(amount)
            case {"kind": "gamma" | "normal" as kind}:
                raise ValueError(f"A {kind} distribution needs a mean and an sd.")
            case {"kind": "discrete"}:
                raise ValueError("A discrete distribution needs values and probabilities.")
            case {"kind": "fixed"}:
                raise ValueError("A fixed request needs an amount.")
        raise ValueError("A distribution needs a kind: gamma, normal, discrete or fixed.")

    def to_dict(self) -> dict[str, Any]:
        if self.kind == "fixed":
            return {"kind": "fixed", "amount": self.stated_mean}
        if self.kind == "discrete":
            values, probabilities = list(self.values), list(self.probabilities)
            return {"kind": "discrete", "values": values, "probabilities": probabilities}
        document = {"kind": self.kind, "mean": self.stated_mean, "sd": self.stated_sd}
        if self.zero_probability:
            document["zero_probability"] = self.zero_probability
        return document

    @property
    def mean(self) -> float:
        if self.kind == "gamma" and not self.outcomes:  # needs no quantile, and so no scipy
            return (1 - self.zero_probability) * self.stated_mean
        return self.profile.mean

    @property
    def sd(self) -> float:
        if self.kind == "gamma" and not self.outcomes:
            return profile.sd_with_zeros(self.stated_mean, self.stated_sd, self.zero_probability)
        return self.profile.sd

    @property
    def median(self) -> float:
        return self.profile.median

    @cached
    def outcomes(self) -> tuple[tuple[float, float], ...] | None:
        """Each possible request with its probability, rising; None if there is a density."""
        if self.kind == "discrete":
            listed = list(zip(self.values, self.probabilities, strict=True))
        else:
            listed = [(0.0, self.zero_probability), (self.stated_mean, 1 - self.zero_probability)]
        total = math.fsum(chance for _, chance in listed)
        merged: dict[float, float] = {}
        for value, chance in sorted(listed):
            if chance > 0:
                merged[value] = merged.get(value, 0.0) + chance / total
        return tuple(merged.items())

    @cached
    def profile(self) -> Profile:
        """The figures that a table keeps about this demand."""
        if self.outcomes:
            return profile.of_outcomes(self.outcomes)
        describe = profile.of_gamma if self.kind == "gamma" else profile.of_normal
        return describe(self.stated_mean, self.stated_sd, self.zero_probability)

    @cached
    def packed(self) -> bytes:
        """The distribution as the kernels read it. For a density, `__init__` has set it."""
        return packing.pack_outcomes(self.outcomes or ())

    def is_unusual(self, request: float) -> bool:
        """Whether to suspect a typing slip. Most requests are cleared without any quantile."""
        least, most = profile.surely_usual(self.stated_mean)
        if self.kind == "gamma" and not self.outcomes and least <= request <= most:
            return False
        return self.profile.is_unusual(request)

    def __repr__(self) -> str:
        fields = (f"{name}={value}" for name, value in self.to_dict().items() if name != "kind")
        return f"Demand.{self.kind}({', '.join(fields)})"


def _number(name: str, value: Any, most: int = MAX_AMOUNT) -> float:
    if type(value) in (float, int) and 0 <= value <= most:
        return value + 0.0  # type: ignore[no-any-return]
    is_number = type(value) is not bool and isinstance(value, Real)
    if not is_number or value != value:
        raise ValueError(f"{name} must be a number, not {value!r:.40}.")
    if value < 0:
        raise ValueError(f"{name} cannot be negative.")
    if value > most:
        raise ValueError(f"{name} must be at most {most:,}.")
    return abs(float(value))


def _listed(name: str, items: Iterable[float]) -> list[float]:
    if not isinstance(items, Iterable) or isinstance(items, str | Mapping):
        raise ValueError(f"{name} must be a list of numbers.")
    listed = list(items)
    if not 1 <= len(listed) <= MAX_POINTS:
        raise ValueError(f"{name} must hold 1 to {MAX_POINTS:,} numbers, not {len(listed):,}.")
    return listed
