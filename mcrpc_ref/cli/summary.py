"""The text that describes a result: its status, its heaviest clique, its steps and its routes."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from mcrpc_ref.algorithms.lp.rerouting import Relaxation
from mcrpc_ref.api.result import Result
from mcrpc_ref.cli.terminal import printable
from mcrpc_ref.model import Instance
from mcrpc_ref.model.naming import demand_label, path_nodes, ranges_text
from mcrpc_ref.model.wavelengths import count
from mcrpc_ref.support.figures import counted, figure, percent_down
from mcrpc_ref.verification.answer import VerifiedPlan
from mcrpc_ref.verification.gates import status_lines

_MAX_ROWS = 20
_MAX_MOVES = 200
_MAX_SIGNS = 200
_MAX_PATH_NODES = 7
_MAX_RANGES = 4
_MAX_NAME = 40

T = TypeVar("T")


def describe(result: Result) -> Iterator[str]:
    """The lines to print. Long lists are abridged; the JSON output has them whole."""
    instance = result.instance
    yield from status_lines(str(result.answer.bounds), result.rulings)
    yield _comparison(result)
    yield from _remarks(result)
    if not instance.demands:
        yield "There are no demands to route."
        return
    if result.better_routing is not None:
        yield from _moves(result, result.better_routing)
    yield from _heaviest_clique(result)
    if result.relaxation is not None:
        yield from _relaxation(instance, result.relaxation)
    if (uncrossing := result.answer.uncrossing) is not None:
        yield from _table(
            f"No collision is left, after {counted(len(uncrossing.flips), 'flip')}",
            uncrossing.flips,
            lambda flip: [" and ".join(_demand(instance, index) for index in flip)],
        )
    yield from _routes(result)


def _comparison(result: Result) -> str:
    shortest, load = figure(result.shortest_weight), figure(result.load)
    if result.assignment is None:
        return f"The shortest routing would cost {shortest}. The busiest link carries {load}."
    return f"Shortest routes would need at least {shortest}. The busiest link carries {load}."


def _remarks(result: Result) -> Iterator[str]:
    value, bound, _, is_plan = result.answer.bounds
    if is_plan and result.answer.method == "certify":
        distance = "the fewest" if value == bound else f"at most {value - bound} above the fewest"
        yield f"The plan is valid, with no clash. Its count of wavelengths is {distance} possible."
    if is_plan and bound > result.clique_weight:
        yield "The bound is above the clique weight: the routes cannot be packed that tightly."
    if result.answer.plan is not None:
        yield from _plan_remarks(result, result.answer.plan)
    if result.k is not None:
        yield f"The enumeration's parameter is k = {result.k}."
    searched = result.answer.method in ("exact", "plan")
    stopping = result.gates.stopping.rulings(result.answer.bounds)
    answered = bool(stopping) and all(ruling.outcome != "undecided" for ruling in stopping)
    if result.interrupted:
        yield "Interrupted: this is the best result so far."
    elif searched and result.status == "feasible" and answered:
        yield "The search stopped as soon as it could answer; --require-optimal searches on."
    elif searched and result.status == "feasible" and result.timed_out:
        yield "The time limit ended the search; a longer --time-limit may close the gap."
    yield from map(printable, result.notes)


def _plan_remarks(result: Result, plan: VerifiedPlan) -> Iterator[str]:
    grid = result.details.grid
    if plan.distinct < plan.wavelengths:
        highest = plan.wavelengths if grid is None else grid.name(plan.wavelengths)
        yield f"It uses {counted(plan.distinct, 'distinct wavelength')}; the highest is {highest}."
    elif grid is not None and plan.wavelengths:
        yield f"On the grid, it uses {ranges_text([(1, plan.wavelengths)], grid)}."
    if plan.is_adjacent and any(count(ranges) > 1 for ranges in plan.assignment):
        yield "Each demand's wavelengths are adjacent."
    if result.fresh_bound is not None:
        changes = Counter(result.changes or ())
        yield f"Demands: {changes['kept']} kept, {changes['grown']} grown, {changes['new']} new."
        cost = plan.wavelengths - result.fresh_bound
        yield (
            f"Planned afresh, the ring would need at least {result.fresh_bound}, so keeping the"
            f" live circuits costs {f'at most {cost} more' if cost else 'nothing'}."
        )


def _moves(result: Result, better: str) -> Iterator[str]:
    instance, saving = result.instance, result.saving
    weight = result.clique_weight - saving
    reached = "the optimum," if weight == result.lower_bound else "clique weight"
    title = (
        f"Move {counted(len(result.moves), 'demand')} to reach {reached} {figure(weight)},"
        f" and save {figure(saving)} ({percent_down(saving / result.clique_weight)})"
    )
    yield from _table(title, result.moves, lambda d: _route(instance, d, better[d]), _MAX_MOVES)


def _heaviest_clique(result: Result) -> Iterator[str]:
    instance = result.instance
    weights = {d: instance.demands[d].weight_on(result.routing[d]) for d in result.clique}
    yield from _table(
        f"Heaviest clique: {counted(len(weights), 'demand')} whose routes all overlap",
        sorted(weights, key=weights.__getitem__, reverse=True),
        lambda index: [_demand(instance, index), figure(weights[index])],
    )


def _routes(result: Result) -> Iterator[str]:
    routing, assignment = result.routing, result.assignment
    is_live = result.instance.has_kept_wavelengths

    def cells(index: int) -> list[str]:
        route = _route(result.instance, index, routing[index])
        if assignment is None:
            return route
        more = " and more" if len(assignment[index]) > _MAX_RANGES else ""
        listed = ranges_text(assignment[index][:_MAX_RANGES], result.details.grid) or "none"
        return [*route, listed + more, *([result.answer.change(index)] if is_live else [])]

    demands = range(len(routing))
    if assignment is not None:
        headings = ["demand", "channels", "way round", "path", "wavelengths"]
        headings += ["status"] if is_live else []
        title = "Routes and their wavelengths"
        yield from _table(title, demands, cells, whole="--output", headings=headings)
        return
    yield from _table("Routes", demands, cells, whole="--output")
    if len(routing) <= _MAX_SIGNS:
        yield ""
        yield f"As signs for --routing, where + is not always clockwise: {routing}"


def _relaxation(instance: Instance, lp: Relaxation) -> Iterator[str]:
    def split(plus_shares: Sequence[Fraction]) -> Callable[[int], list[str]]:
        def cells(index: int) -> list[str]:
            plus = plus_shares[index]
            share = plus if instance.demands[index].clockwise == "+" else 1 - plus
            return [_demand(instance, index), f"{figure(share)} of it clockwise"]

        return cells

    fractional = [index for index, share in enumerate(lp.optimum) if 0 < share < 1]
    title = f"LP optimum: {figure(lp.value)}, with {counted(len(fractional), 'demand')} split"
    yield from _table(title, fractional, split(lp.optimum))
    yield from _table(
        f"Re-routing of parallel pairs: {counted(len(lp.steps), 'step')}",
        lp.steps,
        lambda step: [
            f"move weight {figure(step.amount)}",
            " and ".join(
                f"{_demand(instance, index)} {instance.demands[index].direction(sign)}"
                for index, sign in zip(step.demands, step.signs, strict=True)
            ),
        ],
    )
    title = f"Rounded to the heavier side: {counted(len(lp.crossing), 'pairwise crossing demand')}"
    yield from _table(title, lp.crossing, split(lp.rerouted))


def _table(
    title: str,
    items: Sequence[T],
    cells: Callable[[T], list[str]],
    most: int = _MAX_ROWS,
    whole: str = "--json",
    headings: list[str] | None = None,
) -> Iterator[str]:
    rows = [headings] if headings else []
    rows += map(cells, items[:most])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield ""
    yield title
    for row in rows:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
    if len(items) > most:
        yield f"  ... and {len(items) - most} more ({whole} has them all)"


def _name(name: object) -> str:
    text = str(name)
    return printable(text if len(text) <= _MAX_NAME else text[: _MAX_NAME - 3] + "...")


def _demand(instance: Instance, index: int) -> str:
    demand, node = instance.demands[index], instance.ring.node
    label = _name(demand_label(instance, index))
    return f"{label}: {_name(node(demand.source))} to {_name(node(demand.target))}"


def _route(instance: Instance, index: int, sign: str) -> list[str]:
    demand = instance.demands[index]
    way = demand.direction(sign) + (", pinned" if demand.pin and not demand.keep else "")
    path = " > ".join(map(_name, path_nodes(instance, index, sign, _MAX_PATH_NODES)))
    return [_demand(instance, index), figure(demand.weight_on(sign)), way, path]
