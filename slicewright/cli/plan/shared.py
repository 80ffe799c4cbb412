"""The options and habits that the plan commands have in common."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from slicewright.cli.output import note, printable
from user_files import read_text
from user_files.problems import refusal

if TYPE_CHECKING:
    from core_planner.chain import Chain

misuse = refusal


def parse_seconds(text: str) -> float:
    from core_planner.values import seconds

    try:
        value = seconds(text)
    except ValueError as error:
        raise typer.BadParameter(f"{error}; give seconds, or a unit as in 1.5ms or 10min") from None
    if not 0 <= value <= 1e9:
        raise typer.BadParameter(f"{printable(text)} is not from 0 to 1e9 seconds")
    return value


def parse_amount(text: str) -> float:
    from core_planner.values import number

    try:
        value = number(text)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    if not 0 <= value <= 1e15:
        raise typer.BadParameter(f"{printable(text)} is not from 0 to 1e15")
    return value


def seconds_option(help: str) -> object:
    return typer.Option(parser=parse_seconds, metavar="SECONDS", help=help)


def amount_option(help: str, metavar: str = "NUMBER") -> object:
    return typer.Option(parser=parse_amount, metavar=metavar, help=help)


def writable(path: Path | None) -> Path | None:
    """Checked first, so that a long run does not end with nowhere to go."""
    if path is not None and (path.is_dir() or not path.parent.is_dir()):
        raise typer.BadParameter(f"{printable(path)} must be a file in a folder that exists")
    return path


def _picture(path: Path | None) -> Path | None:
    if path is not None and path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise typer.BadParameter(f"{printable(path)} must end in .png, .svg or .pdf")
    return writable(path)


def output_option(help: str) -> object:
    return typer.Option(metavar="FILE", callback=writable, help=help)


ChainFile = Annotated[str, typer.Argument(metavar="FILE", help="A chain in YAML or JSON, or -.")]
Budget = Annotated[float, seconds_option("The most that the mean response may take, such as 0.002 or 2ms.")]
Arrivals = Annotated[float | None, amount_option("Jobs a second in all, in place of the file's.", "RATE")]
MaxCores = Annotated[int | None, typer.Option(min=1, max=100_000, help="The most cores in one instance.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same result.")]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", callback=_picture, help="Draw a .png, .svg or .pdf.")
]


def load_chain(file: str, arrivals: float | None = None) -> "Chain":
    from core_planner.chain import read_chain

    chain = read_chain(read_text(file), file)
    return chain if arrivals is None else chain.with_arrivals(arrivals)


def tell(notes: list[str]) -> None:
    for line in notes:
        note(f"note: {printable(line)}")


def ms(seconds: float | None, half_width: float | None = None) -> str | None:
    if seconds is None:
        return None
    digits = 4 if seconds < 0.01 else 2
    return f"{seconds * 1e3:,.{digits}f}" + (
        "" if half_width is None else f" ± {half_width * 1e3:,.{digits}f}"
    )


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"
