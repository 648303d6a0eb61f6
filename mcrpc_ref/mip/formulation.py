"""The model: minimise the clique weight, which one flow for each link bounds from below.

A *pair* is two nodes that some demand joins, and stands for the interval of links between them.
All `-` routes meet. The `+` routes of a clique share a link, and a `+` route misses a `-` route
exactly when its pair lies within the other's. So among the `-` routes and the `+` routes through
one link, the routes that miss each other form a bipartite graph, and a clique is an independent set
in it. By König's theorem, the heaviest one weighs as much as all the `-` routes, plus the least `+`
weight that is left over when `+` weight is matched with the `-` weight of enclosing pairs.

The matching is a flow from each pair to the pairs that directly enclose it. The solver minimises
over routings and flows together, so no row has to list a clique.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from mcrpc_ref.formats.routes.solutions import OBJECTIVE_VARIABLE, instance_variable
from mcrpc_ref.mip.program import Program
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError

MAX_PAIRS = 20_000
"""Finding the enclosing pairs takes time that is quadratic in this."""
MAX_FLOWS = 1_000_000

Pair = tuple[int, int]


def formulate(instance: Instance) -> Program:
    """The model, whose first variable is the objective. Raise `InputError` if it is too large."""
    demands_of: dict[Pair, list[int]] = defaultdict(list)
    for demand, pair in enumerate(instance.ends):
        demands_of[pair].append(demand)
    links = _maximal_links(demands_of)
    enclosing = _enclosing_pairs(demands_of, links)

    program, scale = Program(), _decimal_scale(instance.unit)
    plus_weights = [demand.weight_on("+") * scale for demand in instance.demands]
    minus_weights = [demand.weight_on("-") * scale for demand in instance.demands]
    # Solvers close the gap much sooner when they know that the objective is an integer.
    clique_weight = program.variable(
        OBJECTIVE_VARIABLE,
        upper=math.ceil(sum(map(max, plus_weights, minus_weights))),
        integer=instance.unit.denominator == 1,
    )
    x = _routing_variables(program, instance)

    plus, minus = {}, {}  # the weight that each pair sends each way
    for pair, demands in demands_of.items():
        plus[pair] = program.variable(_name("plus", *pair))
        minus[pair] = program.variable(_name("minus", *pair))
        terms = {x[demand]: -plus_weights[demand] for demand in demands}
        program.equal(_name("sum_plus", *pair), {plus[pair]: 1, **terms}, 0)
        terms = {x[demand]: minus_weights[demand] for demand in demands}
        program.equal(_name("sum_minus", *pair), {minus[pair]: 1, **terms}, sum(terms.values()))
    all_minus = program.variable("all_minus")
    program.equal("sum_all_minus", {all_minus: 1, **dict.fromkeys(minus.values(), -1)}, 0)

    through: dict[int, list[Pair]] = defaultdict(list)
    for pair in demands_of:
        for at in _links_within(pair, links):
            through[links[at]].append(pair)
    for link in links:
        balances = {pair: {plus[pair]: 1, minus[pair]: -1} for pair in through[link]}
        left_over = _add_flow(program, link, balances, enclosing)
        heaviest = dict.fromkeys([all_minus, *left_over], 1)
        program.at_most(_name("link", link), {**heaviest, clique_weight: -scale}, 0)
    return program


def _routing_variables(program: Program, instance: Instance) -> list[int]:
    """Add `x0`, `x1`, ..., and the variable by which a solution file names its instance."""
    x = [
        program.variable(f"x{at}", lower=int(d.pin == "+"), upper=int(d.pin != "-"), integer=True)
        for at, d in enumerate(instance.demands)
    ]
    one = program.variable(instance_variable(instance), lower=1, upper=1)
    # This row always holds. Some solvers drop a variable that is in no row, as that of a demand
    # of weight 0 would be.
    program.at_most("use_all", {**dict.fromkeys(x, 1), one: -len(x) - 1}, 0)
    return x


def _add_flow(
    program: Program,
    link: int,
    balances: dict[Pair, dict[int, int]],
    enclosing: dict[Pair, list[Pair]],
) -> list[int]:
    """Add one link's flow, and return the variables for what leaves the outermost pairs.

    `balances` has the `+` weight less the `-` weight of each pair through the link. A pair must
    pass on at least that much, together with all that it receives.
    """
    left_over = []
    for pair, balance in balances.items():
        for number, outer in enumerate(enclosing[pair]):
            flow = program.variable(_name("f", link, *pair, number))
            balance[flow], balances[outer][flow] = -1, 1
        if not enclosing[pair]:
            left_over.append(program.variable(_name("left", link, *pair)))
            balance[left_over[-1]] = -1
    for pair, balance in balances.items():
        program.at_most(_name("pair", link, *pair), balance, 0)
    return left_over


def _name(kind: str, *numbers: int) -> str:
    return "_".join([kind, *map(str, numbers)])


def _decimal_scale(unit: Fraction) -> int:
    """The least factor that makes every multiple of `unit` a finite decimal, such as 3 for 1/6."""
    scale = unit.denominator
    while (common := math.gcd(scale, 10)) > 1:
        scale //= common
    return scale


def _maximal_links(pairs: Iterable[Pair]) -> list[int]:
    """One link for each maximal set of pairs that share a link: where a start precedes an end."""
    events = sorted({event for low, high in pairs for event in ((low, True), (high, False))})
    return [node for (node, starts), (_, next_starts) in pairwise(events) if starts > next_starts]


def _links_within(pair: Pair, links: Sequence[int]) -> range:
    """The places in `links` of those that the pair's `+` route uses."""
    return range(bisect_left(links, pair[0]), bisect_left(links, pair[1]))


def _enclosing_pairs(pairs: Iterable[Pair], links: Sequence[int]) -> dict[Pair, list[Pair]]:
    """For each pair, those that enclose it with no other pair in between.

    This also counts the flow variables, so that too large a model is refused before it is built.
    """
    order = sorted(pairs, key=lambda pair: (-pair[0], pair[1]))  # a pair, then all that enclose it
    if len(order) > MAX_PAIRS:
        raise _too_large(f"the demands join {len(order):,} pairs of nodes", MAX_PAIRS)
    rank = {high: at for at, high in enumerate(sorted({high for _, high in order}))}
    highs = np.array([rank[high] for _, high in order])
    enclosing, flows = {}, 0
    for at, pair in enumerate(order):
        outer = at + 1 + np.flatnonzero(highs[at + 1 :] >= highs[at])
        # One of these encloses an earlier one, unless it ends sooner than all the earlier ones.
        ends_sooner = np.diff(np.minimum.accumulate(highs[outer]), prepend=len(rank)) < 0
        enclosing[pair] = [order[other] for other in outer[ends_sooner]]
        flows += max(1, len(enclosing[pair])) * len(_links_within(pair, links))
        if flows > MAX_FLOWS:
            raise _too_large("it needs too many flow variables", MAX_FLOWS)
    return enclosing


def _too_large(cause: str, limit: int) -> InputError:
    return InputError(
        f"the mixed-integer model would be too large: {cause}, and the limit is {limit:,};"
        " mcrpc solve needs no such model"
    )
