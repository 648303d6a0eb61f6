"""The parts of a certificate. docs/certificate-format.md says what each one proves.

Flow amounts are whole numbers of the instance's `unit`. Demands are indices from 0.
"""

from fractions import Fraction

import attrs

Pairs = tuple[tuple[int, int], ...]


@attrs.frozen
class Stretch:
    """A run of links that ends at `last`, and a flow that bounds every clique through them.

    Each entry of the flow is (`+` route, `-` route, amount). With `keep`, the entries
    amend the previous stretch's flow.
    """

    last: int
    keep: bool
    flow: tuple[tuple[int, int, int], ...]


@attrs.frozen
class CliqueProof:
    """The heaviest clique of `routing`: its demands, and a cover that shows none is heavier."""

    routing: str
    weight: Fraction
    witness: tuple[int, ...]
    cover: tuple[Stretch, ...] = attrs.field(repr=False)


@attrs.frozen
class Branch:
    """Two cases follow: the demand goes `+`, then it goes `-`."""

    demand: int


@attrs.frozen
class Split:
    """Two cases follow: the (demand, coefficient) terms that go `+` sum to `at_most`, or more."""

    terms: Pairs
    at_most: int


@attrs.frozen
class Leaf:
    """Proves the bound for one case, by (index, multiplier) on rows and on the splits above it."""

    rows: Pairs
    splits: Pairs = ()


@attrs.frozen
class Force:
    """One case follows, in which `demands` take the routes that the multipliers make cheaper."""

    rows: Pairs
    splits: Pairs
    demands: tuple[int, ...]


Step = Branch | Split | Leaf | Force


@attrs.frozen
class Group:
    """Some demands that have a clique of `bound` units among themselves, however they are routed.

    Its rows and its tree prove that. They name each demand by its place in `demands`.
    """

    demands: tuple[int, ...]
    bound: int
    rows: tuple[str, ...] = attrs.field(repr=False)
    tree: tuple[Step, ...] = attrs.field(repr=False)


@attrs.frozen
class GroupRow:
    """A row that holds whole groups, by index, beside its `routes`. Each adds its bound."""

    routes: str
    groups: tuple[int, ...]


@attrs.frozen
class BoundProof:
    """Every routing has a clique of weight `value` or more. The tree is in preorder.

    A row has one character per demand: `+`, `-`, `*` for both routes or `.` for neither.
    """

    value: Fraction
    rows: tuple[str | GroupRow, ...] = attrs.field(repr=False)
    tree: tuple[Step, ...] = attrs.field(repr=False)
    groups: tuple[Group, ...] = attrs.field(default=(), repr=False)


@attrs.frozen
class Rounding:
    """The clique LP's dual, and the pairwise crossing demands that were rounded."""

    lp_value: Fraction
    rows: tuple[str, ...] = attrs.field(repr=False)
    dual: Pairs
    crossing: tuple[int, ...]


@attrs.frozen
class Uncrossing:
    """The flips that remove the collisions of `original`, and a heaviest clique of it."""

    original: str
    witness: tuple[int, ...]
    flips: Pairs


@attrs.frozen
class Prices:
    """(demand, price) for `+` and for `-` routes. No wavelength collects more than `cap`."""

    plus: Pairs
    minus: Pairs
    cap: int
    caps: tuple[tuple[int, int, int], ...] = ()
    """(first, last, cap) for ranges of kept wavelengths, which can collect only less."""


@attrs.frozen
class Plan:
    """Each demand's wavelengths as ascending (first, last) ranges, and a bound on every plan.

    Without a tree, `bound` rests on the certificate's lower bound. The tree counts in channels.
    """

    assignment: tuple[Pairs, ...] = attrs.field(repr=False)
    bound: int
    rows: tuple[str | Prices, ...] = attrs.field(default=(), repr=False)
    tree: tuple[Step, ...] = attrs.field(default=(), repr=False)

    @property
    def wavelengths(self) -> int:
        """The highest number used."""
        return max((ranges[-1][1] for ranges in self.assignment if ranges), default=0)
