"""plan epc."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from slicewright.cli.output import AsJson, note, print_json, print_table, printable
from slicewright.cli.plan.shared import MaxCores, Plot, Seed, amount_option, misuse, ms, output_option, tell
from user_files import InputError, read_text

if TYPE_CHECKING:
    from core_planner.epc.dimensioning import EpcPlan
    from core_planner.epc.parameters import Parameters
    from core_planner.epc.sites import Scenario


def _folder(path: Path | None) -> Path | None:
    """Checked first, like the other outputs. Folders that are missing will be made."""
    if path is not None:
        nearest = next(filter(os.path.lexists, (path, *path.parents)), path)
        if not nearest.is_dir():
            raise typer.BadParameter(f"{printable(nearest)} is not a folder")
    return path


def epc(
    enbs_file: Annotated[
        str | None, typer.Argument(metavar="[ENBS]", help="CSV: name, x_km, y_km (or lat, lon), users.")
    ] = None,
    clouds_file: Annotated[
        str | None, typer.Argument(metavar="[CLOUDS]", help="CSV: name, x_km, y_km (or lat, lon).")
    ] = None,
    strategy: Annotated[str, typer.Option(help="balanced, voronoi or centralized.")] = "balanced",
    parameters: Annotated[
        str | None, typer.Option(metavar="FILE", help="Budgets, rates and delays, in YAML.")
    ] = None,
    max_cores: MaxCores = None,
    area: Annotated[
        float | None, amount_option("The area covered, if not the eNBs' rectangle.", "KM2")
    ] = None,
    users: Annotated[
        int | None, typer.Option(min=1, max=10**9, help="Generate a region with this many users.")
    ] = None,
    density: Annotated[
        float | None, amount_option("The generated region's users a km²; 1,000 by default.")
    ] = None,
    enbs: Annotated[int | None, typer.Option(min=1, help="Its eNBs; one for 1,000 users by default.")] = None,
    clouds: Annotated[int | None, typer.Option(min=1, help="Its edge clouds; 4 by default.")] = None,
    seed: Seed = 1,
    save: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER", file_okay=False, callback=_folder, help="Write its enbs.csv and clouds.csv."
        ),
    ] = None,
    assignment: Annotated[Path | None, output_option("Write each eNB's cloud as CSV.")] = None,
    contracts: Annotated[Path | None, output_option("Write the plan as contracts for `apply`.")] = None,
    uprate: Annotated[
        str, typer.Option(metavar="RATE", help="Each UE's uplink in the contracts.")
    ] = "5 Mbps",
    downrate: Annotated[
        str, typer.Option(metavar="RATE", help="Each UE's downlink in the contracts.")
    ] = "10 Mbps",
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Assign eNBs to edge clouds, and size each cloud's EPC."""
    from core_planner.epc.dimensioning import plan_epc
    from core_planner.epc.parameters import Parameters, read_parameters
    from core_planner.epc.sites import read_scenario
    from core_planner.epc.synthetic import generate_scenario

    if enbs_file and clouds_file and not (users or enbs or save):
        scenario = read_scenario(read_text(enbs_file), enbs_file, read_text(clouds_file), clouds_file, area)
        for flag, value in (("--density", density), ("--clouds", clouds)):
            if value is not None:
                note(f"warning: {flag} is ignored with files; it shapes the region that --users generates")
    elif users and not (enbs_file or area):
        scenario = generate_scenario(users, 1000 if density is None else density, clouds or 4, enbs, seed)
    else:
        raise misuse("give either the files ENBS and CLOUDS, or --users to generate a region")
    assumed = read_parameters(read_text(parameters), parameters) if parameters else Parameters()
    assumed = assumed.model_copy(update={"max_cores": max_cores or assumed.max_cores})
    plan = plan_epc(scenario, assumed, strategy)
    if contracts:
        contracts.write_text(_checked_contracts(plan, assumed, uprate, downrate, contracts), "utf-8")
    if save:
        save.mkdir(parents=True, exist_ok=True)
        (save / "enbs.csv").write_text(scenario.enbs_csv(), "utf-8")
        (save / "clouds.csv").write_text(scenario.clouds_csv(), "utf-8")
        tell([f"for the same plan, read the saved files with --area {scenario.area_km2:.12g}"])
    if assignment:
        assignment.write_text(_assignment_csv(scenario, plan), "utf-8")
    if plot:
        from core_planner.plots.epc import draw_epc

        draw_epc(scenario, plan, plot)
    compared = _compare(scenario, assumed, plan)
    tell(plan.notes)
    if as_json:
        whole = {"strategy": strategy, "total_cores": plan.total_cores, "area_km2": scenario.area_km2}
        print_json(
            whole | {"clouds": list(map(asdict, plan.clouds)), "strategies": compared, "notes": plan.notes}
        )
    else:
        _print(plan, compared)


def _checked_contracts(plan: "EpcPlan", assumed: "Parameters", uprate: str, downrate: str, path: Path) -> str:
    from core_planner.epc.contracts import as_contracts
    from slice_control.contract_file import read_contracts

    text = as_contracts(plan, assumed, uprate, downrate)
    try:
        read_contracts(text, "")
    except InputError as error:
        raise misuse(f"{path} was not written: {error.problems[0].message}") from None
    return text


def _assignment_csv(scenario: "Scenario", plan: "EpcPlan") -> str:
    from user_files.tables import write_table

    owners = [scenario.cloud_names[owner] for owner in plan.owners]
    rows = zip(scenario.enb_names, owners, plan.backhaul_km.round(3).tolist(), strict=True)
    return write_table(["enb", "cloud", "distance_km"], rows)


def _compare(scenario: "Scenario", assumed: "Parameters", chosen: "EpcPlan") -> list[dict[str, Any]]:
    from core_planner.epc.assignment import STRATEGIES
    from core_planner.epc.dimensioning import plan_epc

    compared: list[dict[str, Any]] = []
    for strategy in STRATEGIES:
        try:
            plan = chosen if strategy == chosen.strategy else plan_epc(scenario, assumed, strategy)
        except InputError as error:
            compared.append({"strategy": strategy, "error": error.problems[0].message})
            continue
        compared.append(
            {
                "strategy": strategy,
                "total_cores": plan.total_cores,
                "most_users": max(cloud.users for cloud in plan.clouds),
                "mean_km": float(plan.backhaul_km @ scenario.users / scenario.users.sum()),
            }
        )
    return compared


def _print(plan: "EpcPlan", compared: list[dict[str, Any]]) -> None:
    from core_planner.epc.dimensioning import CONTROL_ENTITIES, GATEWAY

    names = (*CONTROL_ENTITIES, GATEWAY)
    rows = [
        (
            cloud.name,
            f"{cloud.enbs:,}",
            f"{cloud.users:,}",
            f"{cloud.farthest_km:,.1f}",
            *(entity and f"{entity.instances} x {entity.cores}" for entity in map(cloud.entities.get, names)),
            ms(cloud.service_request_s),
        )
        for cloud in plan.clouds
    ]
    print_table(["Cloud", ">eNBs", ">Users", ">Max km", *(f">{name}" for name in names), ">SR ms"], rows)
    print(f"\n{plan.total_cores:,} cores, as instances x cores. SR is a service request's mean time.\n")
    totals = [
        (row["strategy"], f"{row['total_cores']:,}", f"{row['most_users']:,}", f"{row['mean_km']:,.1f}")
        for row in compared
        if "error" not in row
    ]
    print_table(["Strategy", ">Cores", ">Users in the fullest cloud", ">Mean km to the cloud"], totals)
    for row in compared:
        if "error" in row:
            print(f"{row['strategy']} does not work: {printable(row['error'])}")
