"""plan size."""

from dataclasses import asdict

from slicewright.cli.output import AsJson, print_json, print_table
from slicewright.cli.plan.shared import Arrivals, Budget, ChainFile, MaxCores, Plot, load_chain, ms


def size(
    file: ChainFile,
    budget: Budget,
    max_cores: MaxCores = None,
    arrivals: Arrivals = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """The fewest cores that meet a delay budget."""
    from core_planner import sizing

    chain = load_chain(file, arrivals)
    joint, alone = sizing.size(chain, budget, max_cores), sizing.size_separately(chain, budget, max_cores)
    saving = 1 - joint.total_cores / alone.total_cores if alone.total_cores else 0.0
    if plot:
        from core_planner.plots.chains import draw_sizing

        draw_sizing(chain, budget, max_cores, joint, alone, plot)
    if as_json:
        print_json(asdict(joint) | {"separately": asdict(alone), "saving": saving})
        return
    rows = [
        (
            node.name,
            node.instances,
            node.cores,
            f"{node.utilization:.1%}",
            ms(node.response_s),
            f"{other.instances} x {other.cores}",
        )
        for node, other in zip(joint.nodes, alone.nodes, strict=True)
    ]
    print_table(["Node", ">Instances", ">Cores each", ">Busy", ">Response ms", ">Sized alone"], rows)
    print(f"\n{joint.total_cores:,} cores give a mean response of {ms(joint.mean_response_s)} ms.")
    print(f"Sizing each node alone takes {alone.total_cores:,}, so sizing them jointly saves {saving:.1%}.")
