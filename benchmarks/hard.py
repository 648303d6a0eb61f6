"""Hard families: many digits, few nodes, equal weights, sheer size, pins and two-sided weights."""

import statistics
from fractions import Fraction
from typing import NamedTuple

from benchmarks.families import NETWORKS
from benchmarks.optimum import search
from benchmarks.processes import each
from benchmarks.records import SOLVERS, by_instance, contradict, gap, markdown

_PEER_INSTANCES = 3
"""How many instances of each row the other solvers run. They often use all their time."""
_HARDEST_CLUSTERS = (140, 168, 224, 541, 714, 801, 825, 922)


class Row(NamedTuple):
    """Instances, the time limit, and the ratio of weight to bound that counts as solved."""

    names: list[str]
    seconds: float
    within: str = "1"


def _gravity(seeds, digits=range(9, 17)):
    return [f"gravity/{10 + 7 * s % 15}/{digits[3 * s % len(digits)]}/{s}" for s in seeds]


def _seeded(family, count):
    return [f"{family}/{seed}" for seed in range(count)]


def _sizes(family, *sizes):
    return [f"{family}/{size}/{seed}" for seed in range(3) for size in sizes]


ROWS = {
    "Gravity, 10 to 24 nodes, 9 to 16 digits": Row(_gravity(range(100)), 5),
    "The same, `--within 1.0001`": Row(_gravity(range(100)), 5, "1.0001"),
    "Gravity, 16 digits": Row(_gravity(range(30), [16]), 60),
    "Few nodes": Row(_seeded("few-nodes/60", 20), 20),
    "25 multiples, weights to 10¹⁵": Row(_seeded("subset-sum/25", 5), 60),
    "Unit, 1,000 demands": Row(_seeded("unit/1000", 10), 20),
    "All pairs of 200 nodes": Row(_seeded("pairs/200", 3), 30),
    "100,000 demands on 64 nodes": Row(_seeded("64-nodes/100000", 3), 30),
    "10,000 disjoint demands": Row(_seeded("disjoint/10000", 5), 5),
    "Fans, 42 to 1,000 demands": Row(_sizes("fan", 42, 150, 400, 1000), 10),
    "Nested fans": Row(_sizes("nested-fan", 42, 150, 400, 1000), 10),
    "Across": Row(_sizes("across", 42, 150, 400, 1000), 10),
    "Weighted fans, 60 to 150 demands": Row(_sizes("weighted-fan", 60, 150), 10),
    "2,500 opposite unit demands": Row(_seeded("opposite/2500", 1), 10),
    "Fans with local traffic": Row(_sizes("local/fan", 42, 150, 400, 1000), 10),
    "Nested fans with local traffic": Row(_sizes("local/nested-fan", 42, 150, 400, 1000), 10),
    "Across with local traffic": Row(_sizes("local/across", 42, 150, 400, 1000), 10),
    "Weighted fans with local traffic": Row(_sizes("local/weighted-fan", 60, 150), 10),
    "All pairs of 21 nodes, weights each way": Row(_seeded("two-sided/21", 20), 10),
    "Clusters: the largest trees of 950": Row([f"clusters/{s}" for s in _HARDEST_CLUSTERS], 2),
    "SNDlib, a fifth pinned": Row([f"pinned/{name}" for name in NETWORKS], 60),
    "SNDlib, the long way doubled": Row([f"doubled/{name}" for name in NETWORKS], 60),
}


def measure(options):
    """Run mcrpc on every instance, and the other solvers on the first few of each row."""

    def one(title, name, solver):
        return {"row": title, **search(name, solver, ROWS[title].seconds, ROWS[title].within)}

    work = [
        (title, name, solver)
        for title, row in ROWS.items()
        for at, name in enumerate(row.names)
        for solver in options.solvers[: None if at < _PEER_INSTANCES else 1]
    ]
    return each(one, work, options.jobs)


def table(records):
    """For each row, how many runs reached the ratio, our times, and the worst gaps."""
    peers = [peer for peer in SOLVERS[1:] if any(record["solver"] == peer for record in records)]
    lines = []
    for title, row in ROWS.items():
        runs = by_instance(record for record in records if record["row"] == title).values()
        times = [run["mcrpc"]["seconds"] for run in runs]
        spread = f"{statistics.median(times):.1f}", f"{max(times):.1f}"
        ours, *theirs = (_outcome(row, runs, solver) for solver in ["mcrpc", *peers])
        lines.append([title, row.seconds, ours, *spread, *theirs])
    return markdown(["Instances", "Limit, s", "mcrpc", "Median, s", "Most, s", *peers], lines)


def _outcome(row, runs, solver):
    """One table cell. A result that contradicts our certificate is counted as wrong."""
    runs = [run for run in runs if solver in run]
    gaps = [gap(run[solver]) for run in runs if not contradict([run["mcrpc"], run[solver]])]
    reached = sum(left <= 1 - 1 / Fraction(row.within) for left in gaps)
    parts = [f"{reached} of {len(runs)}"]
    if unanswered := gaps.count(1):
        parts.append(f"{unanswered} with no bound")
    if reached + unanswered < len(gaps):
        parts.append(f"gap {float(max(left for left in gaps if left < 1)):.2g}")
    if wrong := len(runs) - len(gaps):
        parts.append(f"{wrong} wrong")
    return ", ".join(parts)
