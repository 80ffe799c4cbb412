"""The planner's speed and accuracy: python -m benchmarks.planner. Times are CPU seconds of one thread."""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import ciw  # noqa: F401  Imported here so that its import is not timed.
import numpy as np

from benchmarks.harness import Verdicts
from core_planner.epc.dimensioning import plan_epc
from core_planner.epc.synthetic import generate_scenario
from core_planner.network import Network, jackson, mva, qna
from core_planner.simulation import simulate
from core_planner.sizing import Sizer, size, size_separately
from tests.support.chains import ciw_responses, example, exhaustive_total, mme, random_case, without_delays

Result = TypeVar("Result")


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.thread_time()
    result = work()
    return time.thread_time() - start, result


def against_ciw(verdicts: Verdicts, jobs: int = 30_000) -> None:
    case = without_delays(mme(4000, 2))
    ours, run = timed(lambda: simulate(case, jobs))
    theirs, responses = timed(lambda: ciw_responses(case, jobs, seed=1))
    batches = np.array([batch.mean() for batch in np.array_split(responses[jobs // 10 :], 20)])
    mean, half_width = batches.mean(), 2.09 * batches.std(ddof=1) / np.sqrt(20)
    print(
        f"{jobs:,} jobs: {ours:.2f} s, mean {run.mean_response_s * 1e6:.0f} ± {run.half_width_s * 1e6:.0f} µs"
    )
    print(f"Ciw: {theirs:.2f} s, mean {mean * 1e6:.0f} ± {half_width * 1e6:.0f} µs")
    verdicts.at_least("Simulator, times as fast as Ciw", theirs / ours, 5)


def epc(verdicts: Verdicts) -> None:
    def seconds(clouds: int, enbs: int, strategy: str = "balanced") -> float:
        scenario = generate_scenario(2_000_000, clouds=clouds, enbs=enbs)
        return min(timed(partial(plan_epc, scenario, strategy=strategy))[0] for _ in range(3))

    verdicts.at_most("EPC for 2 million UEs on 4 clouds, ms", seconds(4, 2000) * 1000, 1000)
    base = seconds(20, 10_000)
    verdicts.at_most("10,000 eNBs on 20 clouds, s", base, 5)
    verdicts.at_most("100,000 eNBs, times as long", seconds(20, 100_000) / base, 15)


def accuracy(verdicts: Verdicts) -> None:
    worst = 0.0
    for workers in (1, 2, 5):
        for busy in (0.3, 0.6, 0.9):
            case = mme(busy * workers * 6716 * 0.59, workers)
            run = simulate(case, 1_000_000 if busy > 0.8 else 100_000)
            errors = [solve(case).mean_response_s / run.mean_response_s - 1 for solve in (qna, jackson, mva)]
            told = "QNA {:+.1%}, Jackson {:+.1%}, MVA {:+.1%}".format(*errors)
            print(
                f"{workers} workers {busy:.0%} busy: {told} (± {run.half_width_s / run.mean_response_s:.1%})"
            )
            worst = max(worst, abs(errors[0]))
    verdicts.at_most("QNA's worst error on the MME, %", worst * 100, 15)


def sizing(verdicts: Verdicts, cases: int = 1000) -> None:
    missed = greedy_missed = 0
    for case, budget, max_cores in map(random_case, range(cases)):
        best = exhaustive_total(case, budget, max_cores)
        missed += size(case, budget, max_cores).total_cores != best
        greedy_missed += int(Sizer(Network(case), budget, max_cores).greedy().sum()) != best
    print(f"The greedy rule alone misses the optimum of {greedy_missed} of {cases:,} networks")
    verdicts.at_most("With the local search", missed, 0)
    control = example("epc-control")
    savings = [
        1 - size(case, 0.0015, 10).total_cores / size_separately(case, 0.0015, 10).total_cores
        for case in map(control.with_arrivals, control.arrivals * np.linspace(0.15, 1, 86))
    ]
    print(f"Joint sizing of the EPC saves {np.mean(savings):.1%} on average, and up to {max(savings):.1%}")


def main() -> int:
    verdicts = Verdicts()
    for part in (against_ciw, epc, accuracy, sizing):
        part(verdicts)
    return int(verdicts.missed)


if __name__ == "__main__":
    sys.exit(main())
