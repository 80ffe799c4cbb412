"""Columns of numbers from a CSV file that may have one of several headers."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core_planner.values import Floats, number, refusal
from user_files.problems import Problem, Problems, shown
from user_files.tables import MissingHeader, read_table

_DECIMAL_COMMA = re.compile(r"-?(0,\d+|\d{4,},\d+|\d+,(\d{1,2}|\d{4,}))")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,2}(\.\d{3}){2,}")
_EITHER_POINT = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)


@dataclass(frozen=True)
class Columns:
    file: str
    layout: Sequence[str]
    lines: list[int]
    cells: dict[str, list[str]]
    semicolons: bool = False

    def fault(self, row: int, message: str) -> Problem:
        return Problem(message, self.file, self.lines[row])

    def guarded(self, column: str) -> Callable[[str], float]:
        """The parser for values that run to thousands, unless a cell shows its point to be a decimal mark."""
        pointed = [cell.replace(".", ",") for cell in self.cells[column] if "." in cell]
        in_doubt = self.semicolons and pointed and not any(map(_DECIMAL_COMMA.fullmatch, pointed))
        return unambiguous if in_doubt else number

    def parsed(self, column: str, parse: Callable[[str], float]) -> Floats:
        """A comma is a decimal mark if another cell of the column shows it to be one."""
        cells, problems = self.cells[column], Problems()
        if any(map(_DECIMAL_COMMA.fullmatch, cells)) and not any("." in cell for cell in cells):
            cells = [cell.replace(",", ".") for cell in cells]
        values = np.zeros(len(cells))
        for row, cell in enumerate(cells):
            try:
                values[row] = parse(cell)
            except ValueError as error:
                problems.add(self.fault(row, f"{column}: {error}"))
        problems.raise_any()
        return values

    def numbers(self, column: str, low: float, high: float, parse: Callable[[str], float] = number) -> Floats:
        values, problems = self.parsed(column, parse), Problems()
        for row in np.flatnonzero((values < low) | (values > high)).tolist():
            problems.add(
                self.fault(row, f"{column}: {shown(self.cells[column][row])} is not from {low:g} to {high:g}")
            )
        problems.raise_any()
        return values


def unambiguous(text: str) -> float:
    """For a file with semicolons, whose authors often group thousands with a point."""
    if _EITHER_POINT.fullmatch(text):
        raise ValueError(f"{shown(text)} is ambiguous; write {text.replace('.', '')} or {text}0")
    return number(text)


def count(text: str) -> float:
    """A whole number, in which a comma can only group thousands."""
    if _EITHER_POINT.fullmatch(text):
        raise ValueError(f"{shown(text)} is ambiguous; write a whole number with no point")
    value = number(re.sub("[,.]", "", text) if _THOUSANDS.fullmatch(text) else text)
    if value % 1:
        raise ValueError(f"{shown(text)} is not a whole number")
    return value


def read_columns(
    text: str, name: str, layouts: Sequence[Sequence[str]], optional: Sequence[str] = (), keys: int = 1
) -> Columns:
    """The first of the layouts whose columns the file has. Its first `keys` columns are a time or place."""
    for layout in layouts:
        try:
            rows = list(read_table(text, name, layout, optional))
        except MissingHeader:
            if len(layouts) > 1:
                continue
            raise
        if rows and _ends_in_totals([row for _, row in rows], layout[:keys], layout[keys:]):
            rows.pop()
        if not rows:
            raise refusal("there are no rows below the header", name)
        cells = {column: [row[column] for _, row in rows] for column in (*layout, *optional)}
        return Columns(name, layout, [line for line, _ in rows], cells, text.count(";") >= len(rows))
    headers = " or ".join(map(",".join, layouts))
    raise MissingHeader([Problem(f"the rows need a header above them: {headers}", name)])


def _ends_in_totals(rows: list[dict[str, str]], keys: Sequence[str], counts: Sequence[str]) -> bool:
    """A site may be called Total or Sum, so the word alone does not make a spreadsheet's last row."""
    *above, last = rows
    if not any(map(_TOTAL.fullmatch, last.values())):
        return False
    if any(not last[key] or _TOTAL.fullmatch(last[key]) for key in keys):
        return True
    with suppress(ValueError):  # A sum dragged across every column, positions too.
        return len(above) > 1 and all(
            math.isclose(parse(last[column]), sum(parse(row[column]) for row in above), rel_tol=1e-3)
            for columns, parse in ((keys, number), (counts, count))
            for column in columns
        )
    return False
