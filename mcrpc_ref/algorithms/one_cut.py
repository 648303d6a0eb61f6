"""Equal weights across one cut: the optimum from a maximum matching. It is not in the paper.

If two links separate the ends of all m demands, the optimum is m - v demands, where v is the size
of a maximum matching in the graph of parallel pairs. docs/one-cut.md has the proof.
"""

from collections.abc import Iterable
from typing import NamedTuple

import attrs
import numpy as np

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.cuts import Chords, Cut, Ints, Signs
from mcrpc_ref.algorithms.matching import UNMATCHED, Mask, maximum_matching
from mcrpc_ref.algorithms.scope import USE_EXACT, require_equal_weights
from mcrpc_ref.algorithms.shortest import AVERAGE_OF_TWO, two_approximation
from mcrpc_ref.certificate import BoundProof, Certificate, Group, GroupRow
from mcrpc_ref.model import Instance
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.support.errors import InputError


class CutMatching(NamedTuple):
    """A maximum matching of parallel pairs among some demands that a cut separates."""

    cut: Cut
    pairs: Ints
    """Each pair's routes are disjoint if they go through the first and the second link."""
    singles: Ints
    """The unmatched demands, in order round the ring."""
    components: list[Ints]
    """The components that remain without the Tutte-Berge barrier. They cross each other."""

    @property
    def optimum(self) -> int:
        """The fewest of these demands that a routing can have in its largest clique."""
        return len(self.pairs) + len(self.singles)

    def route(self, chords: Chords, signs: Signs) -> Signs:
        """`signs`, with each pair routed apart and the singles through alternate links."""
        signs = signs.copy()
        for side, link in enumerate(self.cut):
            members = np.append(self.pairs[:, side], self.singles[side::2])
            signs[members] = chords.through(link)[members]
        return signs


def match_across(chords: Chords, cut: Cut, members: Ints, budget: Budget) -> CutMatching:
    """Match the chords `members`, which the cut must separate."""
    near, far = chords.take(members).positions(cut)
    order = np.lexsort((-far, near))
    members, near, far = members[order], near[order], far[order]

    def parallel(vertex: int) -> Mask:
        if budget.spent:
            raise OutOfTime
        in_order: Ints = (near - near[vertex]) * (far - far[vertex])
        return in_order <= 0

    mates, barrier = maximum_matching(len(members), parallel)
    pairs = np.array([(at, mate) for at, mate in enumerate(mates) if mate > at], np.int64)
    singles, rest = members[np.equal(mates, UNMATCHED)], members[~barrier]
    components = [rest[part] for part in chords.take(rest).components(cut)]
    return CutMatching(cut, members[pairs.reshape(-1, 2)], singles, components)


def matching_bound(instance: Instance, chords: Chords, matching: CutMatching) -> BoundProof:
    """The proof of `matching.optimum`, for equal weights: half of each component, rounded up.

    Each of two rows has the routes through one link, so their average has half of each demand. A
    component of one demand is `*` in both. The final rounding gains the last half for one more odd
    component, so groups are written only if there are several.
    """
    odd = [part for part in matching.components if len(part) % 2 and len(part) > 1]
    grouped = odd if len(odd) > 1 else []
    by_link = [np.array(list(signs_text(chords.through(link)))) for link in matching.cut]
    groups = tuple(
        Group(tuple(part.tolist()), (len(part) + 1) // 2, _rows(by_link, part), AVERAGE_OF_TWO)
        for part in grouped
    )
    characters = np.full((2, len(instance.demands)), ".")
    for part in matching.components:
        if len(part) == 1:
            characters[:, part] = "*"
        elif len(part) % 2 == 0 or not grouped:
            characters[:, part] = [signs[part] for signs in by_link]
    routes = _rows(characters, slice(None))
    rows = tuple(GroupRow(row, tuple(range(len(groups)))) if groups else row for row in routes)
    value = matching.optimum * instance.unit
    return BoundProof(value, rows, AVERAGE_OF_TWO, groups)


def _rows(characters: Iterable[np.typing.NDArray[np.str_]], part: Ints | slice) -> tuple[str, ...]:
    return tuple("".join(row[part]) for row in characters)


def signs_text(signs: Signs) -> str:
    """Write 1 as `+` and -1 as `-`."""
    return np.where(signs > 0, ord("+"), ord("-")).astype(np.uint8).tobytes().decode()


def text_signs(routing: str) -> Signs:
    """The inverse of `signs_text`."""
    return np.where(np.frombuffer(routing.encode(), np.uint8) == ord("+"), np.int8(1), np.int8(-1))


def one_cut_optimum(instance: Instance) -> Certificate:
    """An optimal routing and its proof. Refuses an instance that the theorem does not cover.

    >>> fan = Instance.build(4, [(1, 3)] * 3 + [(2, 4)] * 3)
    >>> certificate = one_cut_optimum(fan)
    >>> certificate.clique.weight, [group.bound for group in certificate.bound.groups]
    (Fraction(4, 1), [2, 2])
    """
    require_equal_weights(instance, "the one-cut algorithm")
    if not any(instance.units):
        return attrs.evolve(two_approximation(instance), method="one-cut", ratio=None)
    chords, count = Chords.of(instance.ends), len(instance.demands)
    cut = chords.best_cut(np.ones(count))
    members = chords.separated(cut)
    if len(members) < count:
        missed = min(set(range(count)) - set(members.tolist()))
        raise InputError(
            "the one-cut algorithm needs two links that separate the ends of every demand, but the"
            f" best two separate {len(members)} of {count} and miss"
            f" {demand_name(instance, missed)}: {USE_EXACT}"
        )
    matching = match_across(chords, cut, members, Budget())
    routing = signs_text(matching.route(chords, chords.through(cut.first)))
    bound = matching_bound(instance, chords, matching)
    return Certificate(instance, "one-cut", heaviest_clique(instance, routing), bound)
