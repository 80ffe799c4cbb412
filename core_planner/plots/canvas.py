"""The look that all pictures share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

# Okabe and Ito's colours, which the colour-blind can tell apart.
COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9"]
THOUSANDS = FuncFormatter(lambda value, _: f"{value:,.10g}")

_STYLE = {
    "axes.prop_cycle": f"cycler('color', {COLOURS})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "grid.alpha": 0.25,
    "legend.frameon": False,
}


@contextmanager
def canvas(path: Path, layout: str, size: tuple[float, float] = (12, 4.8)) -> Iterator[list[Any]]:
    """Axes in the order of their letters in a mosaic such as `AB;CC`. The picture is saved on leaving."""
    with matplotlib.style.context(_STYLE):
        figure = Figure(figsize=size, dpi=120, layout="constrained")
        axes = figure.subplot_mosaic(layout)
        yield [axes[letter] for letter in sorted(axes)]
        figure.savefig(path)


def label(name: str) -> str:
    """A user's name, which matplotlib must not read as a formula."""
    return "".join(filter(str.isprintable, name)).replace("$", r"\$")
