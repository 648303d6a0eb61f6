"""`python -m benchmarks.worker TASK INSTANCE ARGUMENT...` prints one measurement as JSON.

Imports and building the instance are not timed, for any solver.
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from itertools import combinations
from pathlib import Path

from benchmarks import families, peers
from benchmarks.clique import CLIQUE_SECONDS
from mcrpc_ref import Routing, check, solve, theory


def mcrpc(instance, seconds, within):
    """Time the exact search, both checkers and writing the certificate, then check that text."""
    import mcrpc_ref.engine  # noqa: F401

    start = time.perf_counter()
    result = solve(instance, within=None if within == "1" else within, time_limit=float(seconds))
    text = result.certificate.dumps().encode()
    solved = time.perf_counter()
    if not (verdict := check(text, instance=instance)):
        raise RuntimeError(verdict)
    return {
        "seconds": solved - start,
        "check": time.perf_counter() - solved,
        "bytes": len(text),
        "lower": str(verdict.lower_bound),
        "upper": str(verdict.clique_weight),
    }


def _routing(instance, kind):
    if kind == "shortest":
        return theory.shortest_routing(instance)
    return "".join(random.Random(0).choices("+-", k=len(instance.demands)))


def _edges(instance, kind):
    routes = Routing(instance, _routing(instance, kind)).routes
    return [(p, q) for p, q in combinations(range(len(routes)), 2) if routes[p].meets(routes[q])]


def flows(instance, kind):
    """Our heaviest clique, with its proof and the check of that."""
    routing, start = _routing(instance, kind), time.perf_counter()
    weight = theory.heaviest_clique(instance, routing).weight / instance.unit
    return {"seconds": time.perf_counter() - start, "weight": int(weight)}


def networkx(instance, kind):
    """`max_weight_clique`, given the graph ready-made."""
    import networkx

    graph = networkx.Graph(_edges(instance, kind))
    graph.add_nodes_from((at, {"weight": weight}) for at, weight in enumerate(instance.units))
    start = time.perf_counter()
    weight = networkx.max_weight_clique(graph)[1]
    return {"seconds": time.perf_counter() - start, "weight": weight}


def cliquer(instance, kind):
    """The `cliquer` command, given the graph as a DIMACS file."""
    edges = _edges(instance, kind)
    with tempfile.NamedTemporaryFile("w") as file:
        print("p edge", len(instance.units), len(edges), file=file)
        file.writelines(f"n {at} {weight}\n" for at, weight in enumerate(instance.units, 1))
        file.writelines(f"e {p + 1} {q + 1}\n" for p, q in edges)
        file.flush()
        start = time.perf_counter()
        command = ["cliquer", "-q", "-q", file.name]
        try:
            output = subprocess.run(command, capture_output=True, timeout=CLIQUE_SECONDS)
        except subprocess.TimeoutExpired:
            return None
    weight = int(output.stdout.split(b"weight=")[1].split(b":")[0])
    return {"seconds": time.perf_counter() - start, "weight": weight}


def write(instance, path):
    """Not a measurement: save the instance for a command to read."""
    Path(path).write_text(json.dumps(instance.to_json()))


TASKS = {
    "mcrpc": mcrpc,
    "HiGHS MIP": peers.highs_mip,
    "CP-SAT": peers.cp_sat,
    "flows": flows,
    "NetworkX": networkx,
    "cliquer": cliquer,
    "write": write,
}

if __name__ == "__main__":
    task, name, *arguments = sys.argv[1:]
    print(json.dumps(TASKS[task](families.instance(name), *arguments)))
