"""What is wrong with a user's input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

MAX_PROBLEMS = 100  # More than anyone mends in one go.


@dataclass(frozen=True)
class Problem:
    """One fault. Lines and columns count from 1; `field` is a dotted path of keys, for forms."""

    message: str
    file: str = ""
    line: int | None = None
    column: int | None = None
    field: str | None = None

    def __str__(self) -> str:
        if self.line is None:
            place = self.file
        else:
            place = f"{self.file}:{self.line}" if self.file else f"line {self.line}"
            place += "" if self.column is None else f":{self.column}"
        text = f"{place}: {self.message}" if place else self.message
        # Messages quote the input, which must not steer a terminal or forge a line of a log.
        return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


class InputError(ValueError):
    """The input was refused. It prints as one problem a line."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(message: str, file: str = "") -> InputError:
    return InputError([Problem(message, file)])


class Problems:
    """Gathers the faults of one file, so that the user sees them all at once."""

    def __init__(self) -> None:
        self._found: list[Problem] = []

    def add(self, problem: Problem) -> None:
        """Raises once there are too many to list."""
        if len(self._found) == MAX_PROBLEMS:
            more = Problem(f"there are more problems; these are the first {MAX_PROBLEMS}", problem.file)
            raise InputError([*self._in_order(), more])
        self._found.append(problem)

    def raise_any(self) -> None:
        if self._found:
            raise self.error()

    def error(self) -> InputError:
        return InputError(self._in_order())

    def _in_order(self) -> list[Problem]:
        return sorted(dict.fromkeys(self._found), key=lambda problem: problem.line or 0)


def shown(value: object) -> str:
    """A user's value for a message: quoted, and cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 70 else f"{text[:67]}..."


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else the choices."""
    from difflib import get_close_matches

    choices = {choice.casefold(): choice for choice in known}
    if nearest := get_close_matches(word[:100].casefold(), choices, n=1):
        return f"; did you mean {shown(choices[nearest[0]])}?"
    return f"; choose from {', '.join(choices.values())}" if 0 < len(choices) <= 15 else ""
