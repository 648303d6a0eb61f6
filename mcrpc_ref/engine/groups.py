"""Find groups of demands that cross each other, and prove a bound for each group alone."""

from fractions import Fraction
from typing import NamedTuple

import attrs
import numpy as np

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.cuts import Chords, Cut
from mcrpc_ref.algorithms.definitions import relation_counts
from mcrpc_ref.algorithms.one_cut import CutMatching, match_across, signs_text, text_signs
from mcrpc_ref.algorithms.shortest import shortest_routing, two_link_bound
from mcrpc_ref.certificate import Group, checking_time
from mcrpc_ref.engine.relaxation.columns import Columns, Ints, Signs
from mcrpc_ref.engine.relaxation.cut_rows import CutRow, CutSeparator
from mcrpc_ref.engine.search import Search
from mcrpc_ref.model import Demand, Instance, Ring

_MAX_DEMANDS = 10_000
"""Finding the best cut takes quadratic time, so larger instances are searched without groups."""
_MANY, _MOSTLY = 500, 0.6
"""So are those of this many demands in which none crosses that share. Random ones reach half."""
_LONG = 0.7
"""A demand is long if it crosses at least this share of the most that any demand crosses."""
_LARGEST_SHARE = 0.75
"""A larger share of a cut is no group: solving it is as hard as solving the whole instance."""
_MAX_SEARCHED = 40
_GROUP_EFFORT = 300
"""The most demands, and the most LPs, for a search that improves one group's bound."""
_PROMISING = 0.9
"""Groups are tried if they may prove this share of the bound that is known without them."""


@attrs.frozen(repr=False)
class _Part(Instance):
    """A group as an instance. Its weights are in the whole instance's units, and stay in them."""

    @property
    def unit(self) -> Fraction:
        return Fraction(1)


class Grouping(NamedTuple):
    """Groups with their bounds, and where a search that uses them should start."""

    separator: CutSeparator
    proofs: list[Group]
    chain: CutRow
    """The heaviest row found among those that count only groups and stars."""
    routing: str
    """A routing in which the groups of `chain` are as light as they can be."""
    blocks: list[Ints]
    """Sets of demands that must keep their routes for that to stay true."""


def demand_chords(columns: Columns) -> Chords:
    """Each demand's ends, numbered as in the columns. Those of a weightless one mean nothing."""
    return columns.chords.take(columns.bundle_of)


def cut_matchings(columns: Columns, budget: Budget) -> list[CutMatching]:
    """Matchings across the best cut for the long demands, and across the best cut for all.

    Short demands are parallel to most others, so they hide the groups among the long ones.
    """
    everything = np.flatnonzero(columns.bundle_of >= 0)
    if len(everything) > _MAX_DEMANDS:
        return []
    counts = relation_counts([columns.ends[at] for at in columns.bundle_of[everything].tolist()])
    crossed = np.array([counts[ends].crossing + counts[ends].multiples for ends in columns.ends])
    if len(everything) > _MANY and crossed.max() < _MOSTLY * len(everything):
        return []
    is_long = crossed >= _LONG * crossed.max()
    weights = columns.by_bundle(columns.float_weight * columns.count)
    chords, matchings = demand_chords(columns), []
    for chosen in [is_long] if is_long.all() else [is_long, np.ones_like(is_long)]:
        cut = columns.chords.take(np.flatnonzero(chosen)).best_cut(weights[chosen])
        members = everything[chosen[columns.bundle_of[everything]]]
        members = members[chords.take(members).separated(cut)]
        matchings.append(match_across(chords, cut, members, budget))
    return matchings


def matching_routing(columns: Columns, matching: CutMatching) -> str:
    """The matching's routes, and the shorter route for every other demand. Pins come first."""
    shortest = text_signs(shortest_routing(columns.instance))
    return _pinned(columns.instance, matching.route(demand_chords(columns), shortest))


def find_groups(
    columns: Columns, matchings: list[CutMatching], known: int, budget: Budget
) -> Grouping | None:
    """Groups among the matched demands, or None if they would prove far less than `known` units."""
    instance, cuts = columns.instance, [matching.cut for matching in matchings]
    candidates = _candidates(columns, matchings)
    bundles = [np.unique(columns.bundle_of[demands]) for demands, _ in candidates]
    sizes = [max(pair) for pair in zip(instance.units, instance.minus_units, strict=True)]
    weights = [[sizes[demand] for demand in demands.tolist()] for demands, _ in candidates]
    estimates = [(sum(group) + max(group)) // 2 for group in weights]
    chain = CutSeparator(columns, bundles, estimates, cuts).chain()
    items = len(chain.groups) + np.count_nonzero(chain.signs == 0)
    if items < 2 or chain.weight < _PROMISING * (known / columns.scale):
        return None
    solved = [_solve_group(columns, demands, cut, budget) for demands, cut in candidates]
    proofs = [proof for proof, _ in solved]
    budget.reserve(checking_time.PER_TREE_STEP * sum(len(proof.tree) for proof in proofs))
    separator = CutSeparator(columns, bundles, [proof.bound for proof in proofs], cuts)
    chain = separator.chain()
    return Grouping(
        separator,
        proofs,
        chain,
        *_start(columns, matchings[0], chain.cuts[0], [solved[at] for at in chain.groups]),
    )


def _candidates(columns: Columns, matchings: list[CutMatching]) -> list[tuple[Ints, Cut]]:
    """Sets of demands, each with a cut that separates them. They may overlap.

    They are the bundles, and the components of parallel pairs with and without the barrier.
    """
    chords = demand_chords(columns)
    found: dict[bytes, tuple[Ints, Cut]] = {}
    fewest = 3 if columns.instance.is_plain else 2  # a star does as well as a smaller group
    for matching in matchings:
        members = np.append(matching.pairs, matching.singles)
        whole = [members[part] for part in chords.take(members).components(matching.cut)]
        members = members[np.argsort(columns.bundle_of[members], kind="stable")]
        bundles = np.split(members, np.flatnonzero(np.diff(columns.bundle_of[members])) + 1)
        for demands in map(np.sort, (*matching.components, *whole, *bundles)):
            if fewest <= len(demands) <= _LARGEST_SHARE * len(members):
                found.setdefault(demands.tobytes(), (demands, matching.cut))
    return list(found.values())


class _Solved(NamedTuple):
    """A group's proof, and its best routing found, with the mirror image if that is as light."""

    proof: Group
    routings: list[Signs]


def _solve_group(columns: Columns, demands: Ints, cut: Cut, budget: Budget) -> _Solved:
    instance, chords = columns.instance, demand_chords(columns).take(demands)
    members = [
        Demand(
            left + 1,
            right + 1,
            instance.units[at],
            None,
            instance.pins.get(at),
            instance.minus_units[at],
        )
        for at, left, right in zip(*(a.tolist() for a in (demands, *chords[:2])), strict=True)
    ]
    part = _Part(Ring(chords.size), members)
    matching = match_across(chords, cut, np.arange(len(demands)), Budget())
    best = heaviest_clique(part, _pinned(part, matching.route(chords, chords.through(0))))
    bound = two_link_bound(part, (cut.first + 1, cut.second + 1))
    if bound.value < best.weight and len(demands) <= _MAX_SEARCHED and not budget.spent:
        search = Search(Columns(part), best, bound, Budget(budget.remaining))
        search.try_batches()
        search.run(_GROUP_EFFORT)
        best, bound = search.result()
    routings = [text_signs(best.routing)]
    if not part.pins and heaviest_clique(part, signs_text(-routings[0])).weight <= best.weight:
        routings.append(-routings[0])
    rows = tuple(row for row in bound.rows if isinstance(row, str))
    return _Solved(Group(tuple(demands.tolist()), int(bound.value), rows, bound.tree), routings)


def _pinned(instance: Instance, signs: Signs) -> str:
    """The routing with these signs, except where a demand is pinned."""
    return "".join(instance.pins.get(at, sign) for at, sign in enumerate(signs_text(signs)))


def _start(
    columns: Columns, matching: CutMatching, cut: Cut, groups: list[_Solved]
) -> tuple[str, list[Ints]]:
    """A routing that keeps the groups light and the links balanced, and the demands that do so."""
    instance, chords = columns.instance, demand_chords(columns)
    signs = text_signs(matching_routing(columns, matching))
    matched = np.append(matching.pairs, matching.singles).tolist()
    kinds = {
        (instance.units[at], instance.minus_units[at], instance.pins.get(at)) for at in matched
    }
    if len(kinds) == 1 and instance.is_plain:  # then the matching is optimal for these demands
        return signs_text(signs), list(matching.pairs)
    position, toward_first = chords.positions(cut)[0], chords.through(cut.first)
    surplus = 0
    for proof, routings in sorted(groups, key=lambda group: position[group.proof.demands[0]]):
        demands = list(proof.demands)
        weights = np.array([instance.units[at] for at in demands], object) * toward_first[demands]
        totals = [surplus + weights @ routing for routing in routings]
        surplus = min(totals, key=abs)
        signs[demands] = routings[totals.index(surplus)]
    return signs_text(signs), [np.array(proof.demands) for proof, _ in groups]
