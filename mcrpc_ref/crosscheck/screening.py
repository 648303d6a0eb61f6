"""A quick test of an answer, without certificates, so that the search certifies only a few."""

from fractions import Fraction

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.crosscheck.enumeration import Candidates, Routings
from mcrpc_ref.crosscheck.judge import (
    describe_collision,
    is_at_most,
    is_close,
    ratio_between,
)
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.protocol import Answer


def screen(candidates: Candidates, answer: Answer, options: Options) -> Fraction | None:
    """The factor by which `answer` misses the best one, or None if it may be wrong in any way."""
    best, tolerance = candidates.best_weight, options.tolerance
    if isinstance(candidates, Routings):
        if not _looks_right(candidates, answer, options):
            return None
        ratio = ratio_between(candidates.weight_of(answer.routing), best)
    elif answer.weight is None or not is_at_most(answer.weight, best, tolerance):
        return None
    elif is_close(answer.weight, best, tolerance):
        return Fraction(1)
    else:
        ratio = ratio_between(best, answer.weight)
    return ratio if ratio is not None and ratio <= options.guarantee else None


def _looks_right(routings: Routings, answer: Answer, options: Options) -> bool:
    """Whether a solver's reply is right in all but the quality of its routing."""
    case, optimum, tolerance = routings.case, routings.best_weight, options.tolerance
    if any(e.pin not in (None, sign) for e, sign in zip(case.entries, answer.routing, strict=True)):
        return False
    if options.collision_free and describe_collision(case.instance, answer.routing):
        return False
    if answer.lower_bound is not None and not is_at_most(answer.lower_bound, optimum, tolerance):
        return False
    if answer.lp_value is not None:
        from mcrpc_ref.engine import clique_lp

        solved = clique_lp(case.instance, Budget())
        if solved is None or not is_close(answer.lp_value, solved.value, tolerance):
            return False
    weight = answer.weight
    return weight is None or is_close(weight, routings.weight_of(answer.routing), tolerance)
