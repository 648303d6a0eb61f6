"""Decide which demand each live circuit belongs to: by its id, or else by its ends."""

import re
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import islice

from mcrpc_ref.formats.names import name_key
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.routes.live import LiveCircuit
from mcrpc_ref.model import Instance
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.model.wavelengths import count, merged
from mcrpc_ref.support.errors import FalseClaim, InputError, quoted

Key = Callable[[str | None], Hashable]
"""From an id to the group that it is matched in, or to None if it takes no part."""


def _without(suffix: str) -> Key:
    return lambda id: None if id is None else name_key(re.sub(f"{suffix}$", "", id, count=1))


_ID = _without("")
_BASE_IDS = _without(r"/(c?cw|\d+)"), _without(r"/c?cw/\d+")
"""An id without what the pin `both`, or --split, or both of them, added to it."""


def _any(_: str | None) -> bool:
    return True


def _no_id(id: str | None) -> bool | None:
    return id is None or None


class Pairing:
    """`matched` has the circuits of each demand that has any. `unmatched` has the rest."""

    def __init__(self, instance: Instance, circuits: list[LiveCircuit], options: Options) -> None:
        self._instance, self._demands, self._options = instance, instance.demands, options
        self.matched: dict[int, list[LiveCircuit]] = {}
        self.unmatched = circuits
        self._refuse_moved_ids()
        self._match(_ID, _ID)
        for base_id in _BASE_IDS:
            self._match(_ID, base_id)
            self._match(base_id, _ID)
        if self.matched:  # the files share ids, so two different ids are two different circuits
            self._match(_no_id, _any)
            self._match(_any, _no_id)
        else:
            self._match(_any, _any)

    def _refuse_moved_ids(self) -> None:
        by_id = defaultdict(list)
        for index, demand in enumerate(self._demands):
            if demand.id is not None:
                by_id[name_key(demand.id)].append(index)
        ends = {id: {self._demands[i].ends for i in indices} for id, indices in by_id.items()}
        for circuit in self.unmatched:
            id = None if circuit.id is None else name_key(circuit.id)
            if id in ends and circuit.route.ends not in ends[id]:
                raise InputError(
                    f"{circuit.place}: the circuit {quoted(circuit.id)} has other ends than"
                    f" {self._name(by_id[id][0])}; give one of them a new id"
                )

    def _match(self, circuit_key: Key, demand_key: Key) -> None:
        """Match the remaining circuits and demands that have the same ends and the same key."""
        if not self.unmatched:
            return
        demands, circuits = defaultdict(list), defaultdict(list)
        for index, demand in enumerate(self._demands):
            if index not in self.matched and (key := demand_key(demand.id)) is not None:
                demands[demand.ends, key].append(index)
        for circuit in self.unmatched:
            circuits[circuit.route.ends, circuit_key(circuit.id)].append(circuit)
        self.unmatched, shares_id = [], _ID in (circuit_key, demand_key)
        for group, members in circuits.items():
            if len(demands[group]) > 1 and not shares_id:
                self._options.assume(
                    "match",
                    members[0].place,
                    f"several demands have the ends of {self._name(demands[group][0])}, so they"
                    " are matched to live circuits by size and order; ids would settle it",
                )
            self.unmatched += self._match_group(members, demands[group], shares_id=shares_id)

    def _match_group(
        self, circuits: list[LiveCircuit], indices: list[int], *, shares_id: bool
    ) -> list[LiveCircuit]:
        """Match circuits to demands with the same ends, and return the circuits that are left."""
        steps = [self._by_size, self._by_number, self._by_direction, self._in_order]
        if len(indices) > 1 and all(self._demands[i].weight == 1 for i in indices):
            circuits = [part for circuit in circuits for part in _channels(circuit, len(indices))]
        elif shares_id and len(indices) == 1:  # one row for each channel is common
            steps.insert(0, self._by_direction)
        for step in steps:
            if circuits and (free := [index for index in indices if index not in self.matched]):
                circuits = step(circuits, free)
        if circuits and (free := [index for index in indices if index not in self.matched]):
            raise self._mismatch(circuits, free)
        return circuits

    def _by_size(self, circuits: list[LiveCircuit], free: list[int]) -> list[LiveCircuit]:
        """A circuit goes to a demand that needs exactly its number of wavelengths, pinned first."""
        waiting: dict[tuple[str, Fraction], deque[int]] = defaultdict(deque)
        for index in sorted(free, key=lambda index: self._demands[index].pin is None):
            for sign in self._demands[index].pin or "+-":
                waiting[sign, self._demands[index].weight_on(sign)].append(index)
        left = []
        for circuit in circuits:
            queue = waiting[circuit.route.sign, Fraction(count(circuit.ranges))]
            while queue and queue[0] in self.matched:
                queue.popleft()
            if queue:
                self.matched[queue.popleft()] = [circuit]
            else:
                left.append(circuit)
        return left

    def _by_number(self, circuits: list[LiveCircuit], free: list[int]) -> list[LiveCircuit]:
        """A circuit goes to the demand that its `number` points to."""
        left, unused = [], set(free)
        for circuit in circuits:
            index = (circuit.number or 0) - 1
            if index in unused and len(free) > 1 and self._allows(index, circuit.route.sign):
                unused.remove(index)
                self.matched[index] = [circuit]
            else:
                left.append(circuit)
        return left

    def _by_direction(self, circuits: list[LiveCircuit], free: list[int]) -> list[LiveCircuit]:
        """All the circuits that go one way go to the only demand that may go that way."""
        signs = sorted({circuit.route.sign for circuit in circuits})
        takers = {sign: [index for index in free if self._allows(index, sign)] for sign in signs}
        for sign, indices in takers.items():
            if len(indices) == 1 and list(takers.values()).count(indices) == 1:
                self.matched[indices[0]] = [c for c in circuits if c.route.sign == sign]
                circuits = [circuit for circuit in circuits if circuit.route.sign != sign]
        return circuits

    def _in_order(self, circuits: list[LiveCircuit], free: list[int]) -> list[LiveCircuit]:
        """Demands that are interchangeable take one circuit each, in order."""
        kinds = {(d.weight, d.minus_weight, d.pin) for d in map(self._demands.__getitem__, free)}
        are_allowed = all(self._allows(free[0], circuit.route.sign) for circuit in circuits)
        if len(kinds) > 1 or len(circuits) > len(free) or not are_allowed:
            return circuits
        self.matched.update((index, [c]) for index, c in zip(free, circuits, strict=False))
        return []

    def _allows(self, index: int, sign: str) -> bool:
        return self._demands[index].pin in (None, sign)

    def _name(self, index: int) -> str:
        return demand_name(self._instance, index)

    def _mismatch(self, circuits: Sequence[LiveCircuit], free: list[int]) -> InputError:
        name, signs = self._name(free[0]), {circuit.route.sign for circuit in circuits}
        if not any(self._allows(index, sign) for index in free for sign in signs):
            way = self._demands[free[0]].direction(circuits[0].route.sign)
            return FalseClaim(
                f"{circuits[0].place}: {name} is live and goes {way}, but its pin or the reach of"
                " --rate bars that route"
            )
        places = ", ".join(circuit.place for circuit in circuits[:4])
        if len(free) == 1:
            cause = f"these circuits go both ways round, but {name} has one route"
            return InputError(
                f"{places}: {cause}; pin it, or give it a row for each, or give --split"
            )
        cause = f"it is not clear what belongs to {name} and what to the others with its ends"
        return InputError(f"{places}: {cause}; give matching ids in both files")


def _channels(circuit: LiveCircuit, most: int) -> Iterator[LiveCircuit]:
    """A circuit for each wavelength, as --split needs. Any past the first `most` stay together."""
    every = (k for first, last in circuit.ranges for k in range(first, last + 1))
    taken = list(islice(every, most))
    yield from (circuit._replace(ranges=((k, k),)) for k in taken)
    rest = ((max(first, taken[-1] + 1), last) for first, last in circuit.ranges if last > taken[-1])
    if ranges := merged(rest):
        yield circuit._replace(ranges=ranges)
