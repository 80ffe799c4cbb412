"""CSV as spreadsheets and people save it, and CSV that is safe to open in a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice

from user_files.problems import InputError, Problem, Problems, shown
from user_files.text import tidy

MAX_LINES = 2**21  # Twice a full spreadsheet, for those who leave every other row empty.
MAX_LINES_ABOVE_HEADER = 100

_DELIMITERS = ",;\t|"
# A spreadsheet runs what starts with = + - or @, and takes a leading apostrophe to mean "text".
_GUARDED = re.compile(r"'[=+\-@'\s0-9]")
_NEEDS_GUARD = re.compile(rf"[=+\-@\s]|{_GUARDED.pattern}")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


class MissingHeader(InputError):
    """No line of the file has all the required columns."""


def read_table(
    text: str,
    name: str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    problems: Problems | None = None,
) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield each row's line and its trimmed cells, by column. An absent cell is "".

    Other columns are ignored. Malformed rows are skipped and raised together after the last row,
    or added to `problems` for a caller that has faults of its own to list with them.
    """
    found = problems or Problems()
    text = tidy(text)
    if text.count("\n") > MAX_LINES:
        raise InputError([Problem(f"the file has more than the limit of {MAX_LINES:,} lines", name)])
    lines = text.split("\n")
    start, delimiter, header = _find_header(lines, name, required)
    columns = _place_columns(header, [*required, *optional], name, start)
    absent = dict.fromkeys((column for column in optional if column not in columns), "")
    width = max(index for index, title in enumerate(header) if title.strip()) + 1
    for line, cells in _records(lines, start, delimiter, name, found):
        if cells == header or not "".join(cells).strip():
            continue
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        elif len(cells) > width and "".join(cells[width:]).strip():
            message = (
                f"this row has more cells than the header's {width}; quote a cell that holds {delimiter!r}"
            )
            found.add(Problem(message, name, line))
            continue
        row = absent.copy()
        for column, index in columns.items():
            cell = cells[index].strip()
            row[column] = _unguard(cell) if cell and cell[0] in "'=" else cell
        yield line, row
    if problems is None:
        found.raise_any()


def write_table(columns: Sequence[str], rows: Iterable[Sequence[object] | Mapping[str, object]]) -> str:
    """A row is its cells in order, or a mapping by column. None is an empty cell."""
    lines = [",".join(map(_write_cell, columns))]
    for row in rows:
        cells = map(row.get, columns) if isinstance(row, Mapping) else row
        lines.append(",".join(map(_write_cell, cells)))
    return "\n".join(lines) + "\n"


def _write_cell(value: object) -> str:
    text = "" if value is None else str(value)
    if text.isalnum():
        return text
    if isinstance(value, str) and _NEEDS_GUARD.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _unguard(cell: str) -> str:
    if _GUARDED.match(cell):
        return cell[1:]
    formula = _TEXT_FORMULA.fullmatch(cell)
    return formula[1] if formula else cell


def _title_key(title: str) -> str:
    """Case, spaces, punctuation and a plural make no other column."""
    return re.sub(r"[\W_]", "", title.casefold()).removesuffix("s")


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def _find_header(lines: list[str], name: str, required: Sequence[str]) -> tuple[int, str, list[str]]:
    """The first line that has the required columns, under whichever delimiter gives them."""
    nearest_line = next((number for number, line in enumerate(lines, 1) if line.strip()), None)
    lacking = required
    if nearest_line is None:
        raise InputError([Problem(f"the file is empty; it needs the header {','.join(required)}", name)])
    for number, line in enumerate(lines[: MAX_LINES_ABOVE_HEADER + 1], 1):
        if len(line) > csv.field_size_limit():
            continue
        for delimiter in _DELIMITERS:
            cells = _split(line, delimiter)
            titles = set(map(_title_key, cells))
            missing = [column for column in required if _title_key(column) not in titles]
            if not missing and titles - {""}:
                return number, delimiter, cells
            if len(missing) < len(lacking):
                nearest_line, lacking = number, missing
    names = " or ".join(map(shown, lacking))
    message = f"found no column {names}; the rows need a header above them, such as {','.join(required)}"
    raise MissingHeader([Problem(message, name, nearest_line)])


def _place_columns(header: list[str], wanted: list[str], name: str, line: int) -> dict[str, int]:
    by_key = {_title_key(column): column for column in wanted}
    keys = [_title_key(title) for title in header]
    unplaced = by_key.keys() - keys
    columns: dict[str, int] = {}
    problems = Problems()
    for index, key in enumerate(keys):
        if column := by_key.get(key):
            if columns.setdefault(column, index) != index:
                problems.add(Problem(f"the column {shown(column)} appears twice", name, line))
        # Ignoring a misspelt optional column would silently lose what it says.
        elif near := get_close_matches(key[:100], unplaced, 1, 0.8) or [k for k in unplaced if k in key]:
            message = f"unknown column {shown(header[index].strip())}; did you mean {shown(by_key[near[0]])}?"
            problems.add(Problem(message, name, line))
    problems.raise_any()
    return columns


def _records(
    lines: list[str], start: int, delimiter: str, name: str, problems: Problems
) -> Iterator[tuple[int, list[str]]]:
    # Strict, because a stray quote would otherwise swallow the rows after it.
    rest = (line + "\n" for line in islice(lines, start, None))
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        line = start + reader.line_num + 1
        try:
            yield line, next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            source = lines[line - 1]
            if source.count('"') % 2:
                problems.add(Problem("a quote opened on this line is not closed properly", name, line))
            elif line == start + reader.line_num and (cells := _split(source, delimiter)):
                yield line, cells  # Only padding after a closing quote, or the like.
            else:
                problems.add(Problem(f"this row cannot be read: {error}", name, line))
