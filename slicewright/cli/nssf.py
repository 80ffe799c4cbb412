"""nssf."""

import sys
from typing import Annotated, Any

import typer

from slicewright.cli.output import AsJson, print_json

app = typer.Typer()

_LABELS = {"grpc": "gRPC", "nnssf": "Nnssf", "metrics": "Metrics"}


def _option(metavar: str, meaning: str) -> Any:
    return typer.Option(metavar=metavar, help=meaning)


@app.command()
def nssf(
    file: Annotated[
        str | None,
        typer.Argument(metavar="[FILE]", help="Contracts, read again on a change or SIGHUP."),
    ] = None,
    database: Annotated[
        str | None, _option("URL", "The HSS database, or env:VARIABLE or file:PATH that holds its URL.")
    ] = None,
    grpc: Annotated[str | None, _option("HOST:PORT", "For MMEs. Default: 127.0.0.1:50051.")] = None,
    nnssf: Annotated[str | None, _option("HOST:PORT", "For AMFs, or off. Default: 127.0.0.1:7777.")] = None,
    metrics: Annotated[str | None, _option("HOST:PORT", "For Prometheus.")] = None,
    nrf: Annotated[str | None, _option("URL", "Register with this NRF.")] = None,
    tls_cert: Annotated[str | None, _option("FILE", "Serve gRPC and Nnssf over TLS.")] = None,
    tls_key: Annotated[str | None, _option("FILE", "The certificate's key.")] = None,
    tls_client_ca: Annotated[str | None, _option("FILE", "Demand client certificates by this CA.")] = None,
    state_dir: Annotated[str | None, _option("FOLDER", "Default: nssf in the home folder.")] = None,
    as_json: AsJson = False,
) -> None:
    """Run the NSSF alone until Ctrl-C, from a contract file or from the HSS database."""
    from slicewright.nssf_alone import run_alone

    def announce(endpoints: dict[str, str | None]) -> None:
        if as_json:
            print_json({"endpoints": endpoints})
        else:
            print(*(f"{_LABELS[name]:8} {where}" for name, where in endpoints.items() if where), sep="\n")
        sys.stdout.flush()

    flags = {"database": database, "grpc": grpc, "nnssf": nnssf, "metrics": metrics, "nrf": nrf}
    flags |= {
        "tls_cert": tls_cert,
        "tls_key": tls_key,
        "tls_client_ca": tls_client_ca,
        "state_dir": state_dir,
    }
    run_alone(file, {name: value for name, value in flags.items() if value is not None}, announce)
