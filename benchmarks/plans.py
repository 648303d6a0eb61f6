"""Wavelength plans for the SNDlib rings: ours, beside first fit and a CP-SAT model.

`python -m benchmarks.plans SOLVER INSTANCE SECONDS` prints one measurement as JSON.
"""

import json
import math
import random
import resource
import sys
import time
from itertools import combinations

import attrs

from benchmarks import families
from benchmarks.plan_peers import cp_sat, longest_first
from benchmarks.processes import each, record
from benchmarks.records import by_instance, closed, contradict, markdown
from mcrpc_ref import Instance, check, plan

RATES = {
    "abilene": 11363,
    "atlanta": 325,
    "brain": 430554,
    "cost266": 255,
    "dfn-bwin": 3046,
    "dfn-gwin": 17,
    "di-yuan": 1,
    "france": 166,
    "geant": 3246,
    "germany50": 1,
    "giul39": 2,
    "india35": 2,
    "janos-us": 61,
    "janos-us-ca": 685,
    "newyork": 3,
    "nobel-eu": 2,
    "nobel-germany": 2,
    "nobel-us": 29,
    "norway": 3,
    "pdh": 96,
    "pioro40": 74,
    "polska": 75,
    "sun": 3,
    "ta1": 7238,
    "ta2": 5471,
    "zib54": 2,
}
"""The capacity of a channel at which a demand has two to four on average."""


def ring(name):
    """An SNDlib ring in geographic order, with its weights in channels."""
    raw = families.network(name, "geographic")
    demands = [attrs.evolve(d, weight=math.ceil(d.weight / RATES[name])) for d in raw.demands]
    return Instance(raw.ring, demands)


def grown(name, percent_off, seed):
    """A ring on which a random 70% of the demands were planned, and some of those switched off."""
    whole = ring(name)
    demands = random.Random(f"{name}/{seed}").sample(whole.demands, len(whole.demands))
    planned = round(0.7 * len(demands))
    today = plan(Instance(whole.ring, demands[:planned])).answer
    circuits = zip(demands[:planned], today.routing, today.plan.assignment, strict=True)
    live = [attrs.evolve(demand, pin=sign, keep=ranges) for demand, sign, ranges in circuits]
    return Instance(whole.ring, live[round(planned * percent_off / 100) :] + demands[planned:])


def instance(name):
    """The instance named like `polska`, `growth/polska/30/0`, `shift/1251/418` or a family's."""
    match name.split("/"):
        case [network]:
            return ring(network)
        case ["growth", network, percent_off, seed]:
            return grown(network, int(percent_off), seed)
        case ["unit-pairs", nodes]:
            return Instance.build(int(nodes), combinations(range(1, int(nodes) + 1), 2))
        case ["shift", nodes, step]:  # weight 2 from every node to the one `step` further on
            size = int(nodes)
            rows = [(node + 1, (node + int(step)) % size + 1, 2) for node in range(size)]
            return Instance.build(size, rows)
    return families.instance(name)


def ours(problem, seconds):
    """`plan`, with its check and the text of its certificate. The figures are the checker's."""
    import mcrpc_ref.engine
    import mcrpc_ref.planning.colouring  # noqa: F401

    start = time.perf_counter()
    text = plan(problem, time_limit=seconds).certificate.dumps().encode()
    spent = time.perf_counter() - start
    if not (verdict := check(text, instance=problem)):
        raise RuntimeError(verdict)
    return {
        "seconds": spent,
        "lower": verdict.wavelength_bound,
        "upper": verdict.wavelengths,
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


SOLVERS = {"mcrpc": ours, "raw units": ours, "first fit": longest_first, "CP-SAT": cp_sat}


def run(names, solvers, seconds, options):
    """Each solver on each instance, in a process of its own."""

    def one(solver, name):
        found = record("benchmarks.plans", solver, name, seconds, timeout=2 * seconds + 30)
        return {"solver": solver, "instance": name, **found}

    chosen = [solver for solver in solvers if solver != "CP-SAT" or solver in options.peers]
    return each(one, [(solver, name) for name in names for solver in chosen], options.jobs)


def measure(options):
    """Every solver on every ring."""
    return run(RATES, SOLVERS, options.seconds, options)


def table(records):
    """The wavelengths and the seconds, or the range that is left open."""
    runs = by_instance(records)
    for name, found in runs.items():
        if contradict(one for solver, one in found.items() if solver != "raw units"):
            raise RuntimeError(f"the solvers contradict each other on {name}: {found}")
    solvers = [solver for solver in SOLVERS if solver in found]
    rows = [[name, *(_cell(runs[name][solver]) for solver in solvers)] for name in runs]
    fewest = (sum(closed(found[solver]) for found in runs.values()) for solver in solvers)
    memory = max(found.get("megabytes", 0) for found in records)
    text = markdown(["Instance", *solvers], [*rows, ["Shown fewest", *fewest]])
    return f"{text}\nOur largest run took {memory:.0f} MB.\n"


def _cell(found):
    if closed(found):
        return f"{found['upper']} in {found['seconds']:.2f} s"
    if "lower" not in found:
        return "no answer"
    return f"{found['lower']} to {found['upper']}" if found["lower"] else found["upper"]


if __name__ == "__main__":
    solver, name, seconds = sys.argv[1:]
    problem = families.network(name, "geographic") if solver == "raw units" else instance(name)
    print(json.dumps(SOLVERS[solver](problem, float(seconds))))
