"""Random small changes to a case, for the hill climber."""

import math
from collections.abc import Callable
from fractions import Fraction
from random import Random

import attrs

from mcrpc_ref.crosscheck.case import Case, Entry
from mcrpc_ref.crosscheck.scope import Scope

MAX_ATTEMPTS = 100


@attrs.frozen
class Mutator:
    """Proposes neighbours of a case that lie within `scope` and have `min_demands` or more.

    `scope` should limit the demands, the nodes and the weights, or they grow without bound.
    """

    scope: Scope
    rng: Random
    min_demands: int = 1

    def neighbour(self, case: Case) -> Case:
        """`case` after one to three random changes, or `case` itself if none was allowed."""
        changes, frequencies = zip(*self._changes(case).items(), strict=True)
        for _ in range(MAX_ATTEMPTS):
            changed = case
            for change in self.rng.choices(
                changes, frequencies, k=self.rng.choice([1, 1, 1, 2, 2, 3])
            ):
                changed = change(changed)
            changed = self.repaired(changed)
            is_new = changed != case and len(changed.entries) >= self.min_demands
            if is_new and self.scope.allows(changed):
                return changed
        return case

    def random_case(self, task: str, demands: int) -> Case:
        """A case to start from. The scope must limit the nodes and the weights."""
        rng, nodes = self.rng, self.scope.max_nodes or 2
        size = rng.randint(max(2, nodes // 2), nodes)
        if self.scope.disjoint:  # leave room for separating the shared ends
            size = max(2, min(size, nodes - 2 * demands + 2))
        # Routes of about half the ring give the most cliques, and demands that cross each other.
        shortest, longest = rng.choice([(0, 1), (0, 1), (0.3, 0.7), (0.4, 0.6), (0.5, 1)])
        entries = []
        for weight in self._random_weights(demands):
            start = rng.randrange(size)
            length = min(max(round(size * rng.uniform(shortest, longest)), 1), size - 1)
            route = Entry(1, 2, weight, "+" if task == "clique" else "")
            entries.append(route.with_ends(start + 1, (start + length) % size + 1))
        return self.repaired(Case(task, size, entries))

    def _random_weights(self, count: int) -> list[int]:
        """Each is a multiple of a base plus a little, so a large base makes near ties."""
        rng, limit = self.rng, int(self.scope.max_weight or 1)
        multiples = rng.randint(1, 3)
        base = rng.choice([0, rng.randint(0, limit // (multiples + 1))])
        spread = min(limit - multiples * base, rng.choice([3, 10, 100, limit]))
        return [base * rng.randint(1, multiples) + rng.randint(1, spread) for _ in range(count)]

    def repaired(self, case: Case) -> Case:
        """`case` with equal weights and disjoint demands, if the scope requires them."""
        if self.scope.equal_weights and len(set(case.weights)) > 1:
            case = case.with_weights([self.rng.choice(case.weights)] * len(case.weights))
        if self.scope.disjoint and not case.is_disjoint:
            case = self._separate_shared_ends(case)
        return case

    def _changes(self, case: Case) -> dict[Callable[[Case], Case], int]:
        """Each kind of change, and how often it is chosen."""
        extras = self.scope.extras
        return {
            self._change_weight: 1 if self.scope.equal_weights else 10,
            self._transfer_weight: 0 if self.scope.equal_weights else 2,
            self._scale_weights: 1,
            self._move_end: 4,
            self._replace_ends: 3,
            self._add_demand: 2,
            self._drop_demand: 2,
            self._split_demand: 1,
            self._insert_node: 1,
            self._contract_link: 1,
            self._rotate: 1,
            self._reorder: 1,
            self._flip_route: 3 * (case.task == "clique"),
            self._reverse_ends: 2 * ("reversed-ends" in extras),
            self._change_pin: 2 * ("pins" in extras),
            self._change_minus_weight: 3 * ("two-sided-weights" in extras),
            self._divide_weight: 1 * ("fractional-weights" in extras),
        }

    # Weights

    def _new_weight(self, weight: Fraction | int, case: Case) -> Fraction | int:
        """A weight near `weight`, or one that ties or nearly ties with the other weights."""
        rng, least = self.rng, 0 if "zero-weights" in self.scope.extras else 1
        first, second = rng.choices(case.weights, k=2)
        if (draw := rng.random()) < 0.6:
            weight += rng.choice([-1, 1]) * self._step(weight)
        elif draw < 0.8:
            weight = rng.choice([first, first, first + second, max(first - second, second - first)])
            weight += rng.choice([-1, 0, 0, 1])
        else:
            weight = rng.randint(least, 2 * math.ceil(first) + 1)
        return weight if weight > 0 else least

    def _step(self, weight: Fraction | int) -> int:
        """A whole number from 1 to about `weight`. Every order of magnitude is equally likely."""
        return self.rng.randint(1, 2 ** self.rng.randint(0, int(weight).bit_length()))

    def _change_weight(self, case: Case) -> Case:
        at, entry = self._pick(case)
        weight = self._new_weight(entry.weight, case)
        return case.with_entry(at, entry.with_weights(weight, entry.minus_weight or weight))

    def _transfer_weight(self, case: Case) -> Case:
        weights = case.weights
        giver, taker = self.rng.choices(range(len(weights)), k=2)
        if (amount := self._step(weights[giver])) < weights[giver]:
            weights[giver] -= amount
            weights[taker] += amount
        return case.with_weights(weights)

    def _scale_weights(self, case: Case) -> Case:
        """Larger weights make room for finer steps, and a large factor turns ties to near ties."""
        rng = self.rng
        if (draw := rng.random()) < 0.5:
            return case.with_weights(2 * weight for weight in case.weights)
        if draw < 0.75:
            return case.with_weights(math.ceil(Fraction(weight, 2)) for weight in case.weights)
        factor = self._step((self.scope.max_weight or 1000) // max(case.max_weight, 1))
        return case.with_weights(factor * weight + rng.randint(0, 2) for weight in case.weights)

    def _change_minus_weight(self, case: Case) -> Case:
        at, entry = self._pick(case)
        other = self.rng.choice([entry.weight, self._new_weight(entry.weight, case)])
        return case.with_entry(at, entry.with_weights(*self.rng.sample([entry.weight, other], 2)))

    def _divide_weight(self, case: Case) -> Case:
        weights = case.weights
        at = self.rng.randrange(len(weights))
        weights[at] = Fraction(math.ceil(weights[at]), self.rng.choice([1, 2, 3, 7, 10]))
        return case.with_weights(weights)

    # Demands

    def _pick(self, case: Case) -> tuple[int, Entry]:
        at = self.rng.randrange(len(case.entries))
        return at, case.entries[at]

    def _with_new_ends(self, entry: Entry, case: Case) -> Entry:
        """Random ends, or often those of another demand."""
        if self.rng.random() < 0.4:
            _, other = self._pick(case)
            return entry.with_ends(other.source, other.target)
        return entry.with_ends(*self.rng.sample(range(1, case.size + 1), 2))

    def _move_end(self, case: Case) -> Case:
        at, entry = self._pick(case)
        ends = [entry.source, entry.target]
        which, step = self.rng.randrange(2), self.rng.choice([-1, -1, 1, 1, -2, 2])
        ends[which] = (ends[which] - 1 + step) % case.size + 1
        return case if ends[0] == ends[1] else case.with_entry(at, entry.with_ends(*ends))

    def _replace_ends(self, case: Case) -> Case:
        at, entry = self._pick(case)
        return case.with_entry(at, self._with_new_ends(entry, case))

    def _add_demand(self, case: Case) -> Case:
        _, model = self._pick(case)
        weight = self._new_weight(model.weight, case)
        return self._inserted(case, self._with_new_ends(model, case).with_weights(weight, weight))

    def _drop_demand(self, case: Case) -> Case:
        at, _ = self._pick(case)
        return case.with_entries(case.entries[:at] + case.entries[at + 1 :] or case.entries)

    def _split_demand(self, case: Case) -> Case:
        at, entry = self._pick(case)
        if entry.weight < 2:
            return self._inserted(case, entry)
        part = self.rng.choice([entry.weight // 2, self.rng.randrange(1, int(entry.weight))])
        rest = entry.with_weights(entry.weight - part, entry.weight - part)
        return self._inserted(case.with_entry(at, rest), entry.with_weights(part, part))

    def _inserted(self, case: Case, entry: Entry) -> Case:
        at = self.rng.randint(0, len(case.entries))
        return case.with_entries((*case.entries[:at], entry, *case.entries[at:]))

    def _reorder(self, case: Case) -> Case:
        return case.with_entries(self.rng.sample(case.entries, len(case.entries)))

    def _flip_route(self, case: Case) -> Case:
        at, entry = self._pick(case)
        return case.with_entry(at, entry.with_signs_swapped())

    def _reverse_ends(self, case: Case) -> Case:
        at, entry = self._pick(case)
        return case.with_entry(at, entry._replace(source=entry.target, target=entry.source))

    def _change_pin(self, case: Case) -> Case:
        at, entry = self._pick(case)
        pin = None if entry.pin else entry.sign or self.rng.choice("+-")
        return case.with_entry(at, entry._replace(pin=pin))

    # The ring

    def _insert_node(self, case: Case) -> Case:
        """Split a node in two. Each end that was at the node goes to either half."""
        split, rng = self.rng.randint(1, case.size), self.rng
        share = rng.choice([0, 0.5])
        return case.with_nodes_mapped(
            case.size + 1,
            lambda node: node + (node > split or (node == split and rng.random() < share)),
        )

    def _contract_link(self, case: Case) -> Case:
        link = self.rng.randrange(1, case.size)
        smaller = case.with_nodes_mapped(case.size - 1, lambda node: node - (node > link))
        return smaller if smaller.entries else case

    def _rotate(self, case: Case) -> Case:
        return self.rng.choice([case, case.reflected()]).rotated(self.rng.randrange(case.size))

    def _separate_shared_ends(self, case: Case) -> Case:
        """Replace each node that is an end of several demands by one node for each of them."""
        ends = [end for entry in case.entries for end in entry[:2]]
        nodes = ends + sorted(set(range(1, case.size + 1)) - set(ends))
        order = sorted(range(len(nodes)), key=lambda at: (nodes[at], self.rng.random()))
        position = {at: place for place, at in enumerate(order, 1)}
        entries = (
            entry._replace(source=position[2 * at], target=position[2 * at + 1])
            for at, entry in enumerate(case.entries)
        )
        return attrs.evolve(case, size=len(nodes), entries=entries)
