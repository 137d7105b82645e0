"""What a dispatcher insists on in a route's order, given by the agencies' names."""

from collections.abc import Sequence

from policy_tables import OrderRules
from records.errors import InvalidError


def order_rules(
    stops: Sequence[str],
    *,
    first: str | None = None,
    last: str | None = None,
    before: Sequence[tuple[str, str]] = (),
) -> OrderRules:
    """Raises `InvalidError` for a name that is no stop, or for rules that no order can keep."""

    def position(field: str, agency: str) -> int:
        if agency not in stops:
            raise InvalidError.at(field, f"'{agency}' is not a stop on this route.")
        return stops.index(agency)

    rules = OrderRules(
        first=position("first", first) if first else None,
        last=position("last", last) if last else None,
        before=[(position("before", a), position("before", b)) for a, b in before],
    )
    try:
        rules.pairs(len(stops))
    except ValueError as error:
        raise InvalidError.at("before" if before else "last", str(error)) from None
    return rules
