"""Plans with adjacent wavelengths for the SNDlib rings: ours, first fit and a CP-SAT model.

`python -m benchmarks.adjacency SOLVER INSTANCE SECONDS` prints one measurement as JSON.
"""

import json
import math
import resource
import sys
import time
from collections import defaultdict

from benchmarks import growth, plans
from benchmarks.processes import each, record
from mcrpc_ref import check, plan
from mcrpc_ref.algorithms.shortest import shortest_routing

_SECONDS = 30


def ours(instance, seconds):
    """`plan` with its check. The figures are the checker's."""
    start = time.perf_counter()
    result = plan(instance, adjacent=True, time_limit=seconds)
    spent = time.perf_counter() - start
    verdict = check(result, instance=instance)
    if not verdict or any(len(ranges) > 1 for ranges in result.assignment):
        raise RuntimeError(verdict)
    return {
        "seconds": spent,
        "lower": verdict.wavelength_bound,
        "upper": verdict.wavelengths,
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def first_fit(instance, _):
    """First fit on shortest routes: the most channels first, and then the longest route."""
    return {"lower": 0, "upper": _first_fit(instance)[1]}


def _links(instance, demand, sign):
    route = instance.route(demand, sign)
    return [(route.start + step) % route.size for step in range(route.length)]


def _first_fit(instance):
    """The number of wavelengths below each demand, and the number in all."""
    routes = [_links(instance, *choice) for choice in enumerate(shortest_routing(instance))]
    widths = [int(demand.weight) for demand in instance.demands]
    taken, starts = defaultdict(int), {}
    for demand in sorted(range(len(routes)), key=lambda d: (-widths[d], -len(routes[d]))):
        busy, block, start = 0, (1 << widths[demand]) - 1, 0
        for link in routes[demand]:
            busy |= taken[link]
        while busy >> start & block:
            start += 1
        starts[demand] = start
        for link in routes[demand]:
            taken[link] |= block << start
    return starts, max(bits.bit_length() for bits in taken.values())


def cp_sat(instance, seconds):
    """An exact model on one thread, with first fit as its hint.

    Each route is an optional interval, and those on a link do not overlap. The links' loads are
    added as linear constraints, which give the solver a lower bound.
    """
    from ortools.sat.python import cp_model

    began, model = time.perf_counter(), cp_model.CpModel()
    starts, most = _first_fit(instance)
    model.add_hint(top := model.new_int_var(0, most, ""), most)
    intervals, loads = defaultdict(list), defaultdict(list)
    for demand, shorter in enumerate(shortest_routing(instance)):
        width = int(instance.demands[demand].weight)
        model.add_hint(start := model.new_int_var(0, most - width, ""), starts[demand])
        model.add_hint(goes_plus := model.new_bool_var(""), shorter == "+")
        model.add(start + width <= top)
        for sign, chosen in ("+", goes_plus), ("-", ~goes_plus):
            interval = model.new_optional_fixed_size_interval_var(start, width, chosen, "")
            for link in _links(instance, demand, sign):
                intervals[link].append(interval)
                loads[link].append(width * chosen)
    for link, on_link in intervals.items():
        model.add_no_overlap(on_link)
        model.add(sum(loads[link]) <= top)
    model.minimize(top)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = max(0, seconds - (time.perf_counter() - began))
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return {
        "seconds": time.perf_counter() - began,
        "lower": math.ceil(solver.best_objective_bound - 1e-6) if found else 0,
        "upper": round(solver.objective_value) if found else most,
    }


SOLVERS = {"mcrpc": ours, "first fit": first_fit, "CP-SAT": cp_sat}


def measure(options):
    """Each solver on each ring, in a process of its own."""

    def one(solver, name):
        patience, is_peer = 2 * _SECONDS + 30, solver == "CP-SAT"
        words = "benchmarks.adjacency", solver, name, _SECONDS
        found = record(*words, timeout=patience, may_die=is_peer)
        return {"solver": solver, "instance": name, **found}

    solvers = [solver for solver in SOLVERS if solver != "CP-SAT" or solver in options.peers]
    return each(one, [(solver, name) for name in growth.RINGS for solver in solvers], options.jobs)


table = plans.table

if __name__ == "__main__":
    solver, name, seconds = sys.argv[1:]
    print(json.dumps(SOLVERS[solver](plans.instance(name), float(seconds))))
