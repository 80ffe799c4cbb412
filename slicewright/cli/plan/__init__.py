"""plan chain, size, workload, epc and day. NumPy and the planner are imported only as a command runs."""

import typer

from slicewright.cli.plan import chain, day, epc, size, workload

app = typer.Typer(
    help="Work out how many cores a network needs. Nothing has to be running.", no_args_is_help=True
)

for command in (chain.chain, size.size, workload.workload, epc.epc, day.day):
    app.command()(command)
