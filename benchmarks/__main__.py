"""Run the suites, print their tables, and save the records and the plot."""

import argparse
import json
from pathlib import Path

from benchmarks import (
    adjacency,
    checking,
    clique,
    commands,
    crosscheck,
    growth,
    hard,
    hard_plans,
    optimum,
    plans,
    reading,
)
from benchmarks.records import SOLVERS

SUITES = {
    suite.__name__.removeprefix("benchmarks."): suite
    for suite in (
        optimum,
        hard,
        plans,
        hard_plans,
        growth,
        adjacency,
        clique,
        commands,
        crosscheck,
        checking,
        reading,
    )
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("--suites", nargs="+", choices=SUITES, default=list(SUITES))
parser.add_argument("--peers", nargs="*", choices=SOLVERS[1:], default=SOLVERS[1:])
parser.add_argument("--seconds", type=float, default=60, help="in optimum and plans (default: 60)")
parser.add_argument("--jobs", type=int, default=1, help="searches at once (default: 1)")
parser.add_argument("--baseline", type=Path, help="another checkout, to time its check too")
parser.add_argument("--output", type=Path, default=Path("benchmark-results"))
options = parser.parse_args()
options.solvers = [SOLVERS[0], *options.peers]

options.output.mkdir(parents=True, exist_ok=True)
for name in options.suites:
    records = SUITES[name].measure(options)
    (options.output / f"{name}.json").write_text(json.dumps(records, indent=1))
    print(f"## {name}\n\n{SUITES[name].table(records)}", flush=True)
    if name == "optimum":
        optimum.plot(records, options.seconds, options.output / "closed.svg")
