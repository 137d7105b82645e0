"""A report as spreadsheets."""

from collections.abc import Sequence

from records.reports import Report
from records.sheets import writer
from records.sheets.writer import File, Value

# For each table, the header over each attribute. A rate is written in percent.
_COLUMNS = {
    "agencies": {
        "name": "Agency",
        "category": "Category",
        "visits": "Visits",
        "skips": "Times skipped",
        "requested": "Requested ({unit})",
        "received": "Received ({unit})",
        "fill_rate": "Fill rate (%)",
        "lowest_fill_rate": "Lowest on a visit (%)",
    },
    "routes": {
        "name": "Route",
        "category": "Category",
        "runs": "Runs",
        "picked_up": "Picked up ({unit})",
        "delivered": "Handed over ({unit})",
        "lost": "Lost ({unit})",
        "left_over": "Left over ({unit})",
        "advised": "Deliveries with advice",
        "followed": "Advice followed",
        "followed_rate": "Advice followed (%)",
    },
    "donors": {
        "name": "Donor",
        "category": "Category",
        "pickups": "Pickups",
        "amount": "Picked up ({unit})",
    },
    "replay": {
        "name": "Policy",
        "min_fill_rate": "Average lowest fill rate (%)",
        "left_over": "Average left over ({unit})",
    },
    "unserved": {
        "date": "Date",
        "route_name": "Route",
        "name": "Agency",
        "why": "What happened",
        "category": "Category",
        "estimated": "Usual request, an estimate ({unit})",
    },
}
# Programs read these files, so a report in which every stop was served keeps its plain shape.
_IF_ANY_UNSERVED = {
    "went_without": "Times it went without",
    "estimated": "Part of requested that is an estimate ({unit})",
    "missed": "Times missed",
}


def as_csv(report: Report, table: str) -> File:
    return writer.as_csv(f"{_stem(report)}-{table}", _rows(report, table))


def as_xlsx(report: Report) -> File:
    """A tab for each table."""
    tables = [table for table in _COLUMNS if table != "unserved" or report.unserved]
    tabs = {table.title(): _rows(report, table) for table in tables}
    return writer.as_xlsx(_stem(report), tabs)


def _rows(report: Report, table: str) -> list[Sequence[Value]]:
    columns = _COLUMNS[table]
    if table == "agencies" and report.unserved:
        columns = columns | _IF_ANY_UNSERVED
    found = getattr(report, table)
    totals = found.policies if table == "replay" else found
    headers = [header.format(unit=report.unit) for header in columns.values()]
    return [headers, *([_cell(total, name) for name in columns] for total in totals)]


def _cell(total: object, name: str) -> Value:
    value: Value = getattr(total, name)
    if not isinstance(value, float):
        return value
    return round(100 * value, 1) if name.endswith("_rate") else round(value, 3)


def _stem(report: Report) -> str:
    return f"fairstop-{report.first}-to-{report.last}"
