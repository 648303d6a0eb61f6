"""Classic ring loading: the least weight on the busiest link. The load is never certified."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.scope import require_plain
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.model import Instance, Route, Routing

_TIME_SHARE = 0.5  # the rest is for the search that bounds the clique
_RESOLUTION = 10**6  # HiGHS's tolerances blur loads that differ by less than one part in this
_MAX_NODES = 20_000  # limits on work, unlike limits on time, give every run the same answer
_MAX_STEPS = 2_000_000
_MAX_COLUMNS = 1_000  # HiGHS overruns its time limit on much larger programs, so go in rounds


class _Bundle(NamedTuple):
    """Demands that are interchangeable."""

    route: Route
    weight: int
    demands: list[int]


def min_load_routing(instance: Instance, budget: Budget) -> str:
    """The routing of least load that was found. It is never worse than the shortest routing.

    >>> min_load_routing(Instance.build(4, [(1, 2, 3), (1, 2, 2), (2, 3, 1), (3, 4, 1)]), Budget())
    '+-++'
    """
    require_plain(instance, "the method min-load")
    remaining = budget.share(_TIME_SHARE)
    best = Routing(instance, shortest_routing(instance))
    while remaining() and (bundles := _bundles(best)):
        found = _integer_program(best, bundles[:_MAX_COLUMNS], remaining)
        if found.load >= best.load:
            break
        best = found
        if len(bundles) <= _MAX_COLUMNS:
            break
    return _backtrack(best) if sum(instance.units) > _RESOLUTION and remaining() else best.signs


def _bundles(routing: Routing) -> list[_Bundle]:
    """The bundles, with the best to flip first: long routes through the busiest link."""
    groups: defaultdict[tuple[Route, int], list[int]] = defaultdict(list)
    for demand, key in enumerate(zip(routing.routes, routing.instance.units, strict=True)):
        groups[key].append(demand)
    loads = routing.link_loads
    busiest = max(loads, key=loads.__getitem__)
    bundles = (_Bundle(route, weight, group) for (route, weight), group in groups.items() if weight)
    return sorted(bundles, key=lambda b: (not b.route.holds(busiest), -b.route.length))


def _integer_program(
    start: Routing, bundles: list[_Bundle], remaining: Callable[[], float]
) -> Routing:
    """Let HiGHS choose how many demands of each bundle to flip."""
    from mcrpc_ref.support.highs import INFINITY, new_solver

    instance = start.instance
    scale = max(1, sum(instance.units) // _RESOLUTION)
    # The bundles' ends cut the ring into stretches. A stretch's change in load is stated from the
    # one before it, so that rows are short; only the last stretch's is stated in full.
    steps: defaultdict[int, dict[int, float]] = defaultdict(dict)
    in_full = {}
    for column, (route, weight, _) in enumerate(bundles):
        steps[route.start][column] = 2 * weight / scale
        steps[route.end][column] = -2 * weight / scale
        in_full[column] = (weight if route.holds(route.size) else -weight) / scale
    nodes, count = sorted(steps), len(bundles)
    loads = [0] * len(nodes)
    for link, load in start.link_loads.items():
        stretch = bisect_right(nodes, link) - 1
        loads[stretch] = max(loads[stretch], int(load / instance.unit))

    highs: Any = new_solver(mip_rel_gap=0.0, mip_max_nodes=_MAX_NODES, presolve="off")
    last, peak = count + len(nodes) - 1, count + len(nodes)
    free = [INFINITY] * (len(nodes) + 1)
    most = [len(bundle.demands) for bundle in bundles]
    highs.addVars(peak + 1, [0] * count + [-bound for bound in free], most + free)
    whole = [*range(count), *([peak] if scale == 1 else [])]
    highs.changeColsIntegrality(len(whole), whole, [1] * len(whole))
    highs.changeColCost(peak, 1)
    for column, (node, units) in enumerate(zip(nodes, loads, strict=True), count):
        row = (
            in_full
            if column == last
            else steps[node] | {column - 1 if column > count else last: -1}
        )
        highs.addRow(0, 0, len(row) + 1, [column, *row], [1, *row.values()])
        highs.addRow(units / scale, INFINITY, 2, [column, peak], [-1, 1])
    highs.setOptionValue("time_limit", remaining())
    # Python sees Ctrl-C only while it runs, which is in this call.
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not remaining()))
    highs.run()

    solution, signs = highs.getSolution(), list(start.signs)
    for bundle, flips in zip(
        bundles, solution.col_value if solution.value_valid else (), strict=False
    ):
        for demand in bundle.demands[::-1][: round(flips)]:
            signs[demand] = "+" if signs[demand] == "-" else "-"
    return Routing(instance, "".join(signs))


def _backtrack(start: Routing) -> str:
    """A short exact search for improvements too small for HiGHS. It completes small instances."""
    instance, best = start.instance, start.signs
    links = list(start.link_loads)
    limit = int(start.load / instance.unit)
    order = sorted(range(len(best)), key=lambda demand: -instance.units[demand])
    stack = [("", [0] * len(links))]
    for _ in range(_MAX_STEPS // (len(links) + len(best))):
        if not stack:
            break
        chosen, loads = stack.pop()
        if max(loads) >= limit:
            continue
        if len(chosen) == len(order):
            best, limit = "".join(s for _, s in sorted(zip(order, chosen, strict=True))), max(loads)
            continue
        demand = order[len(chosen)]
        (low, high), weight = instance.ends[demand], instance.units[demand]
        for sign in "+-" if start.signs[demand] == "-" else "-+":  # the known sign is popped first
            used = ((low <= link < high) == (sign == "+") for link in links)
            added = [load + weight * on for load, on in zip(loads, used, strict=True)]
            stack.append((chosen + sign, added))
    return best
