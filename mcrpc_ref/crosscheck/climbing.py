"""A hill climber over cases. The caller supplies the score."""

from collections.abc import Callable
from fractions import Fraction

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.mutation import Mutator

Score = tuple[float | Fraction, ...]
"""Compared in order, and higher is better. The empty tuple is below every other score."""


def climb(
    start: Case, score: Callable[[Case], Score], mutator: Mutator, patience: int
) -> tuple[Case, Score]:
    """Return the best case found, once `patience` steps in a row have not raised the score.

    A neighbour with an equal score is accepted, so the climb wanders where the score is flat.
    To stop sooner, raise an exception from `score`. `start` needs at least one demand.

    >>> from random import Random
    >>> from mcrpc_ref.crosscheck.case import Entry
    >>> from mcrpc_ref.crosscheck.scope import Scope
    >>> mutator = Mutator(Scope(max_demands=3, max_nodes=6, max_weight=Fraction(5)), Random(0))
    >>> start = Case("solve", 2, [Entry(1, 2)])
    >>> climb(start, lambda case: (sum(case.weights),), mutator, patience=100)[1]
    (15,)
    """
    case, best, idle = start, score(start), 0
    while idle < patience:
        neighbour = mutator.neighbour(case)
        value = score(neighbour)
        idle = 0 if value > best else idle + 1
        if value >= best:
            case, best = neighbour, value
    return case, best
