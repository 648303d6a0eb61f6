"""Where the demands that keep wavelengths can lie, once each has grown to its full height.

Two such demands that share a link can never pass each other, so their order is fixed. Putting each
as low as it can go, from the lowest upwards, therefore succeeds whenever any placement does.
"""

from random import Random

from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.planning.adjacent.problem import Packing, Placed, Problem, top_of
from mcrpc_ref.planning.adjacent.stacking import Stack
from mcrpc_ref.support.errors import FalseClaim

_MAX_NAMED = 6


def lowest_growth(problem: Problem) -> Packing:
    """The lowest position of each kept demand. Raises `FalseClaim` if they cannot all fit."""
    stack, packing = Stack(problem), []
    rests_on: dict[int, int] = {}
    for demand, bottoms in sorted(problem.kept.items(), key=lambda item: item[1].stop):
        if not bottoms:
            raise FalseClaim(
                f"{demand_name(problem.instance, demand)} cannot have adjacent wavelengths: it"
                " keeps separate ranges, and has too few channels to join them"
            )
        (rectangle,) = problem.choices[demand].values()
        under = stack.highest_under(rectangle)
        if under and under.top > bottoms.start:
            rests_on[demand] = under.rectangle.demand
        packing.append(stack.add(rectangle, bottoms.start))
        if packing[-1].bottom not in bottoms:
            raise FalseClaim(_no_room(problem, demand, rests_on))
    return packing


def _no_room(problem: Problem, demand: int, rests_on: dict[int, int]) -> str:
    """The message for a demand that the chain of demands under it pushes too high."""
    chain = [demand]
    while chain[-1] in rests_on:
        chain.append(rests_on[chain[-1]])
    names = [demand_name(problem.instance, member) for member in reversed(chain[:_MAX_NAMED])]
    if len(chain) > _MAX_NAMED:
        names.append(f"{len(chain) - _MAX_NAMED} more below them")
    return (
        f"{', '.join(names[:-1])} and {names[-1]} cannot {'both' if len(chain) == 2 else 'all'}"
        " have adjacent wavelengths: what they keep leaves too little room for them to grow"
    )


def random_growth(problem: Problem, lowest: Packing, ceiling: int, random: Random) -> Packing:
    """Raise about half of the kept demands of `lowest` as far as they can go below `ceiling`."""
    ceiling = max(ceiling, top_of(lowest))
    upside_down, packing = Stack(problem), []
    for bottom, rectangle in sorted(lowest, reverse=True):
        wanted = random.choice((bottom, problem.kept[rectangle.demand][-1]))
        hung = upside_down.add(rectangle, ceiling - wanted - rectangle.height)
        packing.append(Placed(ceiling - hung.top, rectangle))
    return packing
