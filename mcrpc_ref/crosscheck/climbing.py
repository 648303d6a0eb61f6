"""A hill climber over cases. The caller supplies the score."""

import math
from collections.abc import Callable
from fractions import Fraction

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.mutation import Mutator

Score = tuple[float | Fraction, ...]
"""Compared in order, and higher is better. The empty tuple is below every other score."""


def climb(
    start: Case,
    score: Callable[[Case], Score],
    mutator: Mutator,
    patience: int,
    max_steps: float = math.inf,
) -> tuple[Case, Score]:
    """Return the best case found, once `patience` steps in a row have not raised the score.

    A neighbour with an equal score is accepted, so the climb wanders where the score is flat.
    It also ends after `max_steps`, or if `score` raises. `start` needs at least one demand.

    >>> from random import Random
    >>> from mcrpc_ref.crosscheck.case import Entry
    >>> from mcrpc_ref.crosscheck.scope import Scope
    >>> mutator = Mutator(Scope(max_demands=3, max_nodes=6, max_weight=Fraction(5)), Random(0))
    >>> start = Case("solve", 2, [Entry(1, 2)])
    >>> climb(start, lambda case: (sum(case.weights),), mutator, patience=100)[1]
    (15,)
    """
    case, best, idle, steps = start, score(start), 0, 0
    while idle < patience and steps < max_steps:
        steps += 1
        neighbour = mutator.neighbour(case)
        value = score(neighbour)
        idle = 0 if value > best else idle + 1
        if value >= best:
            case, best = neighbour, value
    return case, best
