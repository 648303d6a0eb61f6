"""Hypothesis strategies, pytest assertions and `crosscheck`, for testing your own code.

Every weight and bound behind an assertion is verified by the checker. The strategies need
Hypothesis, which the extra `testing` installs.

>>> instance = Instance.build(4, [(1, 3, 2), (1, 3, 3)])
>>> assert_optimal(instance, "-+")
>>> assert_clique_weight(instance, "++", 3)
Traceback (most recent call last):
AssertionError: the routing '++' has clique weight 5, not 3: a heaviest clique is demands [0, 1]
  instance = Instance.build(4, [(1, 3, '2'), (1, 3, '3')])
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypedDict, Unpack

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.api import arguments
from mcrpc_ref.api.arguments import InstanceLike, RoutingLike
from mcrpc_ref.crosscheck.judge import (
    Judgement,
    describe_broken_pin,
    describe_collision,
    judge_routing,
    judge_weight,
)
from mcrpc_ref.model import Instance
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn, SearchStrategy

__all__ = [
    "CrosscheckOptions",
    "assert_clique_weight",
    "assert_collision_free",
    "assert_optimal",
    "assert_within",
    "crosscheck",
    "instances",
    "routed_instances",
    "routings",
]

__tracebackhide__ = True  # pytest then points at the user's line, not at ours


class _Options(TypedDict, total=False):
    min_demands: int
    max_demands: int
    max_nodes: int
    weights: SearchStrategy[Number]
    equal_weights: bool
    disjoint: bool
    reversed_ends: bool
    pins: bool
    two_sided_weights: bool


def instances(**options: Unpack[_Options]) -> SearchStrategy[Instance]:
    """A strategy for instances. The options are those of `routed_instances`."""
    return routed_instances(**options).map(lambda routed: routed[0])


def routed_instances(
    *,
    min_demands: int = 0,
    max_demands: int = 7,
    max_nodes: int = 14,
    weights: SearchStrategy[Number] | None = None,
    equal_weights: bool = False,
    disjoint: bool = False,
    reversed_ends: bool = False,
    pins: bool = False,
    two_sided_weights: bool = False,
) -> SearchStrategy[tuple[Instance, str]]:
    """An instance and any routing of it. They shrink towards few demands, few nodes and `+`.

    By default the weights are whole, from 1 to 20, and source < target. The routing keeps
    the pins.
    """
    from hypothesis import strategies as st

    if not 0 <= min_demands <= max_demands:
        raise InputError("expected 0 <= min_demands <= max_demands")
    if max_nodes < (needed := max(2, 2 * min_demands if disjoint else 0)):
        raise InputError(f"max_nodes: these demands need at least {needed} nodes")
    if equal_weights and two_sided_weights:
        raise InputError("two_sided_weights does not go with equal_weights")
    amounts = st.integers(1, 20) if weights is None else weights
    minus_amounts = amounts if two_sided_weights else st.none()
    # Most failures show on a ring of 4 to 8 nodes, with several demands between the same two.
    sizes = st.integers(needed, max_nodes)
    if not disjoint and max_nodes > 8:
        sizes |= st.integers(4, 8)
    switches = ([False, True] if on else [False] for on in (two_sided_weights, pins, not disjoint))
    forms = st.sampled_from([(on, sign) for on in product(*switches) for sign in "+-"])

    @st.composite
    def routed(draw: DrawFn) -> tuple[Instance, str]:
        size = draw(sizes)
        most = min(max_demands, size // 2) if disjoint else max_demands
        # A demand is at most four draws in a row. With more, Hypothesis fails to delete it.
        demand = st.tuples(st.integers(0, size * (size - 1) - 1), amounts, minus_amounts, forms)
        drawn = draw(st.lists(demand, min_size=min_demands, max_size=most))
        rows: list[tuple[Any, ...]] = []
        taken: list[int] = []
        for pair, weight, minus_weight, ((is_two_sided, is_pinned, is_repeat), sign) in drawn:
            taken = taken if disjoint else []
            ends = [_take(rank, taken, size) for rank in divmod(pair, size - 1)]
            source, target = ends if reversed_ends else sorted(ends)
            if is_repeat and rows:
                source, target = rows[pair % len(rows)][:2]
            weight = drawn[0][1] if equal_weights else weight
            pin, minus_weight = sign if is_pinned else None, minus_weight if is_two_sided else None
            rows.append((source, target, weight, None, pin, minus_weight))
        return Instance.build(size, rows), "".join(sign for *_, (_, sign) in drawn)

    return routed()


def _take(rank: int, taken: list[int], size: int) -> int:
    """Pick the node of that rank among those not in `taken`, and add it to `taken`."""
    node = rank % (size - len(taken)) + 1
    for other in sorted(taken):
        node += other <= node
    taken.append(node)
    return node


def routings(instance: InstanceLike) -> SearchStrategy[str]:
    """Any routing of `instance` that keeps its pins. It shrinks towards `+`."""
    from hypothesis import strategies as st

    ring, _ = arguments.instance(instance)

    def pinned(signs: list[str]) -> str:
        return "".join(ring.pins.get(demand, sign) for demand, sign in enumerate(signs))

    count = len(ring.demands)
    return st.lists(st.sampled_from("+-"), min_size=count, max_size=count).map(pinned)


def assert_optimal(
    instance: InstanceLike, routing: RoutingLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> None:
    """Assert that no routing has a lower clique weight. Running out of time also fails."""
    assert_within(instance, routing, 1, time_limit=time_limit)


def assert_within(
    instance: InstanceLike,
    routing: RoutingLike,
    ratio: Number,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> None:
    """Assert that the routing's clique weight is at most `ratio` times the optimum."""
    instance, routing = _parsed(instance, routing)
    judgement = judge_routing(
        instance, routing, exact(ratio), time_limit=time_limit, stop_early=True
    )
    _require(instance, judgement)


def assert_clique_weight(instance: InstanceLike, routing: RoutingLike, weight: Number) -> None:
    """Assert that the routing's clique weight is exactly `weight`."""
    instance, routing = _parsed(instance, routing)
    try:
        claimed = exact(weight)
    except InputError as error:
        _fail(instance, error.at("weight"))
    _require(instance, judge_weight(instance, routing, claimed))


def assert_collision_free(instance: InstanceLike, routing: RoutingLike) -> None:
    """Assert that no two routes share a link and together cover the ring."""
    instance, routing = _parsed(instance, routing)
    if collision := describe_collision(instance, routing):
        _fail(instance, collision)


class CrosscheckOptions(TypedDict, total=False):
    """The flags of `mcrpc crosscheck`, with underscores. docs/crosscheck.md says what they mean."""

    guarantee: Number
    tolerance: Number
    claims: str | Iterable[Literal["lower_bound", "lp_value"]]
    max_skipped: Number
    timeout: float
    collision_free: bool
    cases: int | None
    search: float | None
    seed: int
    max_demands: int | None
    max_weight: Number | None
    equal_weights: bool
    disjoint: bool
    zero_weights: bool
    int64_weights: bool
    huge_weights: bool
    fractional_weights: bool
    reversed_ends: bool
    pins: bool
    two_sided_weights: bool
    junit: StrPath | None
    save: StrPath | None
    replay: StrPath | None
    routing: str | None


def crosscheck(
    command: Iterable[StrPath] | Callable[[Instance], object] | Callable[[Instance, str], object],
    task: Literal["solve", "clique"],
    **options: Unpack[CrosscheckOptions],
) -> dict[str, Any]:
    """Run `mcrpc crosscheck` on a list of words or a function, and return what `--json` prints.

    For `solve`, a function takes an `Instance` and returns a routing. For `clique`, it takes an
    `Instance` and a routing, and returns a weight. It may also return the members of a reply as a
    dict. Test that the result's "verdict" is "passed". Files are written only if you ask for them.

    >>> found = crosscheck(lambda instance: "+" * len(instance.demands), "solve", cases=20)
    >>> found["verdict"], len(found["counterexample"]["demands"])
    ('failed', 2)
    """
    from mcrpc_ref.crosscheck.options import Options
    from mcrpc_ref.crosscheck.run import Run

    chosen = Options(command=command, task=task, **options)
    run = Run(chosen, lambda note: warnings.warn(note, stacklevel=1))
    run.execute()
    summary = run.summary(None if chosen.save is None else Path(chosen.save))
    run.write_junit(summary)
    return summary.to_json()


def _parsed(instance: InstanceLike, routing: RoutingLike) -> tuple[Instance, str]:
    """Convert the arguments. Fail the test if the routing is malformed or breaks a pin."""
    given = arguments.given(instance)
    instance = given.instance
    try:
        _, signs, _ = arguments.routed(given, routing)
    except InputError as error:
        _fail(instance, error)
    if broken := describe_broken_pin(instance, signs):
        _fail(instance, broken)
    return instance, signs


def _require(instance: Instance, judgement: Judgement) -> None:
    if judgement.faults:
        _fail(instance, judgement.faults[0].reason)
    if judgement.undecided:
        _fail(instance, f"inconclusive: {judgement.undecided}")


def _fail(instance: Instance, reason: object) -> NoReturn:
    raise AssertionError(f"{reason}\n  instance = {instance!r}") from None
