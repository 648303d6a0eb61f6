"""The paper's definitions and results, by name. docs/theory.md lists them.

A demand is identified by its index, from 0, and a routing is a string of signs. The relations
between two demands or two routes are methods of `Demand` and `Route`. A result that does not hold
with pins or two-sided weights raises `InputError` on them.

>>> from mcrpc_ref import generators
>>> instance = generators.figure(1)
>>> heaviest_clique(instance, "---++-").weight, parameter_k(instance)
(Fraction(5, 1), 3)
"""

from mcrpc_ref.algorithms import collisions as _collisions
from mcrpc_ref.algorithms import definitions, extreme, graphs, shortest
from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT, Budget
from mcrpc_ref.algorithms.graphs import IntersectionGraph
from mcrpc_ref.algorithms.lp.rerouting import Relaxation, Rerouting
from mcrpc_ref.algorithms.partition import partition_halves, partition_instance
from mcrpc_ref.algorithms.scope import require_plain
from mcrpc_ref.api import arguments, solve, uncross
from mcrpc_ref.api import weigh as heaviest_clique
from mcrpc_ref.api.answering import answer
from mcrpc_ref.api.arguments import InstanceLike, RoutingLike
from mcrpc_ref.api.lp_value import LpValue, lp_value
from mcrpc_ref.api.proposal import Proposal
from mcrpc_ref.api.result import Result
from mcrpc_ref.certificate import CliqueProof
from mcrpc_ref.model import Instance
from mcrpc_ref.verification.question import Question

__all__ = [
    "CliqueProof",
    "IntersectionGraph",
    "LpValue",
    "Relaxation",
    "Rerouting",
    "Result",
    "collisions",
    "critical_demands",
    "extreme_demands",
    "fpt_algorithm",
    "heaviest_clique",
    "intersection_graph",
    "isolated_route",
    "lp_value",
    "one_cut_algorithm",
    "parallel_demands",
    "parallel_routing",
    "parameter_k",
    "partition_halves",
    "partition_instance",
    "pin_extreme",
    "shortest_routing",
    "side_cliques",
    "three_halves_approximation",
    "two_approximation",
    "uncross",
]


def intersection_graph(
    instance: InstanceLike, routing: RoutingLike | None = None
) -> IntersectionGraph:
    """H, on the routes that the pins allow; or H_R, on the routes that `routing` takes."""
    if routing is None:
        return graphs.intersection_graph(arguments.instance(instance)[0])
    return graphs.intersection_graph(*_routed(instance, routing))


def collisions(instance: InstanceLike, routing: RoutingLike) -> tuple[tuple[int, int], ...]:
    """The pairs of demands whose routes share a link and together cover the ring."""
    return _collisions.collisions(*_routed(instance, routing))


def parallel_demands(instance: InstanceLike, demand: int) -> tuple[int, ...]:
    """D(p): the demands that are parallel to p, without p and its multiples."""
    return definitions.parallel_demands(arguments.instance(instance)[0], demand)


def parallel_routing(instance: InstanceLike, demand: int) -> dict[int, str]:
    """S^p: for each demand of D(p), the sign of its route that lies within a route of p."""
    return definitions.parallel_routing(arguments.instance(instance)[0], demand)


def critical_demands(instance: InstanceLike, routing: RoutingLike) -> tuple[int, ...]:
    """The demands p for which `routing` agrees with S^p."""
    return definitions.critical_demands(*_routed(instance, routing))


def parameter_k(instance: InstanceLike) -> int:
    """The most demands outside any D(p): those that cross p, its multiples, and p itself."""
    return definitions.parameter_k(arguments.instance(instance)[0])


def extreme_demands(instance: InstanceLike) -> dict[int, str]:
    """Each unpinned demand with a route that contains no other demand, and that route's sign.

    With two-sided weights, that route must not be the heavier of the two.
    """
    return extreme.extreme_demands(arguments.instance(instance)[0])


def pin_extreme(instance: InstanceLike) -> Instance:
    """The instance with each of its `extreme_demands` pinned. The optimum is the same."""
    return extreme.pin_extreme(arguments.instance(instance)[0])


def shortest_routing(instance: InstanceLike) -> str:
    """Each demand's shorter route, and `+` when the two are equally long. Pins are kept."""
    return shortest.shortest_routing(arguments.instance(instance)[0])


def two_approximation(instance: InstanceLike) -> Result:
    """Theorem 4.1: the shortest routing, certified to be within twice the optimum.

    >>> two_approximation(partition_instance([1, 2, 3, 4]))
    <Result: feasible, clique weight 20, lower bound 15>
    """
    instance, _ = arguments.instance(instance)
    require_plain(instance, "Theorem 4.1")
    return solve(instance, "shortest")


def three_halves_approximation(
    instance: InstanceLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Result:
    """Theorem 4.2: the clique LP, re-routed and rounded, certified to be within 3/2 of the optimum.

    `result.relaxation` has the fractional optimum and each step. If time runs out first, it is
    None and the result is that of `two_approximation`.
    """
    instance, _ = arguments.instance(instance)
    require_plain(instance, "Theorem 4.2")
    return solve(instance, "lp", time_limit=time_limit)


def side_cliques(instance: InstanceLike, demand: int) -> tuple[int, int]:
    """The clique numbers c⁺ and c⁻ of S^p within p⁺ and within p⁻ (see docs/departures.md).

    >>> side_cliques(Instance.build(5, [(1, 3), (1, 2), (1, 4), (1, 5), (2, 3)]), 0)
    (1, 2)
    """
    return extreme.side_cliques(arguments.instance(instance)[0], demand, heaviest_clique)


def isolated_route(instance: InstanceLike, demand: int) -> str:
    """Proposition 5.2: p's sign in some optimum without collisions, if all others are in D(p).

    >>> isolated_route(Instance.build(5, [(1, 3), (1, 2), (1, 4), (1, 5), (2, 3)]), 0)
    '+'
    """
    return extreme.isolated_route(arguments.instance(instance)[0], demand, heaviest_clique)


def fpt_algorithm(
    instance: InstanceLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Result:
    """Theorem 5.3: for equal weights, an optimum without collisions, by trying 2^k · m routings.

    The enumeration gives no proof, so the status is `optimal` only if the exact search proves it.
    """
    return solve(instance, "fpt", time_limit=time_limit)


def one_cut_algorithm(instance: InstanceLike) -> Result:
    """A certified optimum in polynomial time, for equal weights that all cross one cut.

    Some two links must separate the ends of every demand. The optimum then comes from a maximum
    matching. This result is not in the paper: docs/one-cut.md has its proof.

    >>> one_cut_algorithm(Instance.build(4, [(1, 3)] * 3 + [(2, 4)] * 3))
    <Result: optimal, clique weight 4, lower bound 4>
    """
    from mcrpc_ref.algorithms.one_cut import one_cut_optimum

    given = arguments.given(instance)
    certificate = one_cut_optimum(given.instance)
    return answer(Question(given.instance), lambda _: Proposal(certificate), Budget(), given)


def _routed(instance: InstanceLike, routing: RoutingLike) -> tuple[Instance, str]:
    given, signs, _ = arguments.routed(arguments.given(instance), routing)
    return given.instance, signs
