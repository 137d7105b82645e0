"""The paper's figures beside ours."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from benchmarks.report import Row, markdown_table


class Line(NamedTuple):
    """One row of figures. `allowed` is the most by which any of them may differ from the paper."""

    label: str
    paper: Sequence[float] | None
    ours: Sequence[float]
    allowed: float | None = None
    decimals: int = 1

    def cells(self) -> list[str]:
        ours = [f"{figure:z.{self.decimals}f}" for figure in self.ours]
        if self.paper is None:
            return [self.label, *(f"– / {figure}" for figure in ours)]
        pairs = zip(self.paper, ours, strict=True)
        return [self.label, *(f"{theirs:.{self.decimals}f} / {mine}" for theirs, mine in pairs)]


class Exhibit(NamedTuple):
    title: str
    columns: Iterable[object]
    lines: list[Line]

    def markdown(self) -> str:
        header = ["paper / Fairstop", *map(str, self.columns)]
        return f"### {self.title}\n\n{markdown_table(header, map(Line.cells, self.lines))}"

    def checks(self) -> list[Row]:
        rows = []
        for label, paper, ours, allowed, _ in self.lines:
            if paper is not None and allowed is not None:
                apart = max(abs(theirs - mine) for theirs, mine in zip(paper, ours, strict=True))
                figure = f"{apart:.2f} points from the paper"
                rows.append(Row(label, figure, f"≤ {allowed}", apart <= allowed))
        return rows
