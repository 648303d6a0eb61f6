"""Two other ways to plan wavelengths, for comparison. Both respect pins and kept wavelengths."""

import math
import time
from collections import Counter, defaultdict

from mcrpc_ref import Routing
from mcrpc_ref.algorithms.shortest import shortest_routing


def longest_first(instance, _):
    """First fit on shortest routes as it is usually run: the longest route first."""
    return {"lower": 0, "upper": max(map(max, _first_fit(instance)))}


def _kept(demand):
    return {k for first, last in demand.keep for k in range(first, last + 1)}


def _routes(instance):
    return Routing(instance, shortest_routing(instance)).routes


def _first_fit(instance):
    """The set of wavelengths of each demand."""
    size, routes, taken = instance.ring.size, _routes(instance), defaultdict(int)
    held = [_kept(demand) for demand in instance.demands]
    links = [[(route.start + step) % size for step in range(route.length)] for route in routes]

    def occupy(demand):
        bits = sum(1 << k - 1 for k in held[demand])
        for link in links[demand]:
            taken[link] |= bits

    for demand in range(len(routes)):
        occupy(demand)
    for demand in sorted(range(len(routes)), key=lambda demand: -routes[demand].length):
        bits = 0
        for link in links[demand]:
            bits |= taken[link]
        while len(held[demand]) < instance.demands[demand].weight:
            lowest_clear = ~bits & bits + 1
            held[demand].add(lowest_clear.bit_length())
            bits |= lowest_clear
        occupy(demand)
    return held


def cp_sat(instance, seconds):
    """An exact model whose size does not grow with the channels, on one thread.

    The free links of a wavelength form paths, which run over new routes and idle links. On a
    wavelength with kept routes, a path leads from the end of each to the start of the next. Any
    other wavelength is one path: from the end of its `-` route to the start of that route, or from
    1 to n if it has none. The paths from each node are an integer flow. First fit is the hint.
    """
    from ortools.sat.python import cp_model

    start, size, model = time.perf_counter(), instance.ring.size, cp_model.CpModel()
    held, kept = _first_fit(instance), [_kept(demand) for demand in instance.demands]
    most, lit = max(map(max, held)), set().union(*kept)
    hint, gaps = _flows(instance, held, kept)

    needs = defaultdict(list, {(size, 1): []})
    for demand, sign, old in zip(instance.demands, shortest_routing(instance), kept, strict=True):
        (low, high), new = demand.ends, int(demand.weight) - len(old)
        if demand.pin is None:
            model.add_hint(goes_plus := model.new_bool_var(""), sign == "+")
            needs[low, high].append(new * goes_plus)
            needs[high, low].append(new * (1 - goes_plus))
        elif new:
            needs[(low, high) if sign == "+" else (high, low)].append(new)

    served, paths = defaultdict(list), []
    families = {("empty", end) for first, end in needs if first > end}
    for kind, origin in sorted(families | {("gap", first) for first, _ in gaps}):
        balance = defaultdict(list)
        for step, tail, head in _steps(kind, origin, size, needs, gaps):
            flow = model.new_int_var(0, most, "")
            model.add_hint(flow, hint[kind, origin, step, tail, head])
            balance[tail].append(-flow)
            balance[head].append(flow)
            if step == "route":
                served[tail, head].append(flow)
            if step == "kept":
                model.add(flow == gaps[head, tail])
            if kind == "empty" and tail > head:
                paths.append(flow)
        for terms in balance.values():
            model.add(sum(terms) == 0)
    for arc, terms in needs.items():
        model.add(sum(served[arc]) >= sum(terms))
    model.add_hint(wavelengths := model.new_int_var(max(lit, default=0), most, ""), most)
    model.add(wavelengths >= len(lit) + sum(paths))
    model.minimize(wavelengths)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.add_lp_constraints_lazily = False
    solver.parameters.root_lp_iterations = 10**6
    solver.parameters.max_time_in_seconds = max(0, seconds - (time.perf_counter() - start))
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return {
        "seconds": time.perf_counter() - start,
        "lower": math.ceil(solver.best_objective_bound - 1e-6) if found else 0,
        "upper": round(solver.objective_value) if found else most,
    }


def _steps(kind, origin, size, arcs, gaps):
    """The edges for the paths from `origin`. The last of a path leads back there."""
    if kind == "empty":
        yield from (("idle", node, node + 1) for node in range(origin, size))
        yield from (("route", a, b) for a, b in arcs if origin <= a < b or a > b == origin)
        return
    ends = [end for first, end in gaps if first == origin]
    reach = max((end - origin) % size for end in ends)
    yield from (("idle", *link) for link in _links(origin, reach, size))
    for a, b in arcs:
        if (a - origin) % size < (b - origin) % size <= reach:
            yield "route", a, b
    yield from (("kept", end, origin) for end in ends)


def _links(start, length, size):
    return [((start + at - 1) % size + 1, (start + at) % size + 1) for at in range(length)]


def _flows(instance, held, kept):
    """An assignment as values for the variables of `cp_sat`, and the wavelengths of each gap."""
    size, old, new = instance.ring.size, defaultdict(list), defaultdict(list)
    for route, wavelengths, keeps in zip(_routes(instance), held, kept, strict=True):
        for k in wavelengths:
            (old if k in keeps else new)[k].append((route.start, route.end))
    flows, gaps = Counter(), Counter()

    def add_path(kind, origin, stop, arcs):
        idle = set(_links(origin, (stop - origin) % size, size))
        for a, b in arcs:
            if (links := set(_links(a, (b - a) % size, size))) <= idle:
                flows[kind, origin, "route", a, b] += 1
                idle -= links
        flows.update((kind, origin, "idle", *link) for link in idle)
        flows[kind, origin, "route" if kind == "empty" else "kept", stop, origin] += 1

    for k in new.keys() - old.keys():
        stop, origin = next(((a, b) for a, b in new[k] if a > b), (size, 1))
        add_path("empty", origin, stop, new[k])
    for k, arcs in old.items():
        arcs.sort()
        for (_, origin), (stop, _) in zip(arcs, [*arcs[1:], arcs[0]], strict=True):
            if origin != stop:
                gaps[origin, stop] += 1
                add_path("gap", origin, stop, new[k])
    return flows, gaps
