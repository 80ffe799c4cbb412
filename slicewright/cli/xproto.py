"""xproto compile and describe."""

from pathlib import Path
from typing import Annotated

import typer

from slicewright.cli.output import note, print_json

app = typer.Typer(help="Work with XOS's model files.", no_args_is_help=True)


@app.command("compile")
def compile_(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="They may build on each other.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write to this file.")] = None,
) -> None:
    """Write the files' models as one .proto file."""
    from xproto import compile_proto

    compiled = compile_proto(dict.fromkeys(files))
    for warning in compiled.warnings:
        note(f"warning: {warning}")
    if output:
        output.write_text(compiled.proto, "utf-8")
    else:
        print(compiled.proto, end="")


@app.command()
def describe(
    file: Annotated[str, typer.Argument(metavar="FILE")],
    _: Annotated[bool, typer.Option("--json", help="Print JSON, as it does anyway.")] = False,
) -> None:
    """Print a file's messages and fields as JSON, as they are declared."""
    import xproto

    print_json(xproto.describe(file))
