"""The public functions. Each converts its arguments, states the question, and runs a method."""

from fractions import Fraction

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT, Budget, Progress
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.api import arguments
from mcrpc_ref.api.answering import answer, weigh
from mcrpc_ref.api.methods import METHODS, Method, require_applicable, require_method, route
from mcrpc_ref.api.proposal import Proposal
from mcrpc_ref.api.result import Result
from mcrpc_ref.api.searches import Targets, bound_routing
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.checker import Verdict
from mcrpc_ref.model.weight import Number
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.verification.check import Source, check_source
from mcrpc_ref.verification.gates import Gates
from mcrpc_ref.verification.question import Question
from mcrpc_ref.verification.validity import require_pins

__all__ = [
    "METHODS",
    "Method",
    "certify",
    "check",
    "plan",
    "require_applicable",
    "require_method",
    "solve",
    "uncross",
    "weigh",
]


def solve(
    instance: arguments.InstanceLike,
    method: Method = "exact",
    *,
    within: Number | None = None,
    at_most: Number | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """Route the demands by one of `METHODS`.

    At the time limit (None for none) or on Ctrl-C, the result is the best routing so far with a
    certificate of its gap. `progress` is called with the lower and upper bound as they change.
    The exact search stops once `result.is_within(within)` and `.is_at_most(at_most)` are decided.

    >>> from mcrpc_ref import Instance
    >>> solve(Instance.build(4, [(1, 2), (1, 3), (2, 4), (3, 4)]))
    <Result: optimal, clique weight 2, lower bound 2>
    """
    method = require_method(method)
    targets = Targets(arguments.ratio(within), arguments.number("at_most", at_most))
    given = arguments.given(instance)
    budget = arguments.budget(time_limit, progress)
    question = Question(given.instance.without_kept_wavelengths())
    require_applicable(question.instance, method)

    def work(start: Certificate) -> Proposal:
        return _with_ratio(route(method, start, budget, targets), targets.within)

    gates = Gates(within=targets.within, at_most=targets.at_most)
    return attrs.evolve(answer(question, work, budget, given), gates=gates)


def plan(
    instance: arguments.InstanceLike,
    *,
    keep: arguments.PlanLike | None = None,
    adjacent: bool = False,
    grid: str | None = None,
    at_most: Number | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """Give each demand a route and wavelengths, using as few wavelengths as possible.

    Weights are whole channels. `keep` is today's plan, whose circuits must keep their routes and
    wavelengths. With `adjacent`, each demand gets a single range. `grid`, such as "21:60", names
    the wavelengths in tables and reports. The search stops as `solve`'s does, and `progress` is
    given the bound on wavelengths and the number that the best plan so far uses.

    >>> from mcrpc_ref import Instance
    >>> plan(Instance.build(4, [(1, 3, 2), (2, 4, 1)]))
    <Result: optimal, 3 wavelengths, lower bound 3>
    """
    from mcrpc_ref.api.plans import find_plan

    most = arguments.number("at_most", at_most)
    given = arguments.given(instance, grid=grid, keep=keep)
    budget = arguments.budget(time_limit, progress)
    result = find_plan(given, budget, None if most is None else int(most), adjacent)
    return attrs.evolve(result, gates=Gates(at_most=most))


def certify(
    instance: arguments.InstanceLike,
    routing: arguments.RoutingLike,
    *,
    assignment: arguments.AssignmentLike | None = None,
    keep: arguments.PlanLike | None = None,
    adjacent: bool = False,
    grid: str | None = None,
    within: Number | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """Weigh someone else's routing exactly, and bound its distance from the optimum.

    With an `assignment`, or a table or result that holds one, the plan is checked too, and
    must meet `keep` and `adjacent` as `plan` would. A broken pin or a plan that is not valid raises
    `FalseClaim`. With `within`, the search stops as soon as `result.is_within(within)` is decided.
    A time limit of 0 skips the search.

    >>> from mcrpc_ref import Instance
    >>> result = certify(Instance.build(2, [(1, 2), (1, 2)]), "++")
    >>> result.clique_weight, result.lower_bound, result.is_within(2), result.is_within(1)
    (Fraction(2, 1), Fraction(1, 1), True, False)
    """
    ratio = arguments.ratio(within)
    given = arguments.given(instance, grid=grid, keep=keep)
    given, signs, held = arguments.routed(given, routing)
    claimed = held if assignment is None else assignment
    budget = arguments.budget(time_limit, progress)
    require_pins(given.instance, signs)

    def work(start: Certificate) -> Proposal:
        return _with_ratio(bound_routing(start, "certify", signs, budget, ratio), ratio)

    if claimed is not None:
        from mcrpc_ref.api.plans import certify_plan

        result = certify_plan(given, signs, claimed, budget, adjacent)
    elif adjacent or given.details.grid is not None:  # a gate must not pass on less than it needs
        option = "adjacent" if adjacent else "grid"
        raise InputError(f"--{option} is about wavelengths, but the routing was given without any")
    else:
        question = Question(given.instance.without_kept_wavelengths(), routing=signs)
        result = answer(question, work, budget, given)
    return attrs.evolve(result, gates=Gates(within=ratio, of_given_answer=True))


def uncross(instance: arguments.InstanceLike, routing: arguments.RoutingLike) -> Result:
    """Turn a routing of equal weights into a collision-free one that is no heavier.

    >>> from mcrpc_ref import Instance
    >>> uncross(Instance.build(4, [(1, 2), (3, 4)]), "--").routing
    '++'
    """
    from mcrpc_ref.algorithms.collisions import remove_collisions

    given, original, _ = arguments.routed(arguments.given(instance), routing)
    signs, uncrossing = remove_collisions(given.instance, original)

    def work(start: Certificate) -> Proposal:
        clique = heaviest_clique(start.instance, signs)
        certificate = Certificate(start.instance, "uncross", clique, start.bound)
        return Proposal(attrs.evolve(certificate, uncrossing=uncrossing))

    return answer(Question(given.instance, to_uncross=original), work, Budget(), given)


def check(
    certificate: Source,
    *,
    instance: arguments.InstanceLike | None = None,
    require_optimal: bool = False,
    cost_limit: int | None = 1,
) -> Verdict:
    """Verify a certificate. A bad one gives a false verdict, never an exception.

    With `instance`, the certificate must be about that ring, those ends, pins and weights.
    With `require_optimal`, a certificate that leaves a gap is inconclusive. So is one whose check
    would take more than `cost_limit` times the default limit on work or memory (None for no limit).
    """
    expected = None if instance is None else arguments.instance(instance)[0]
    return check_source(certificate, expected, require_optimal, cost_limit)[0]


def _with_ratio(proposal: Proposal, ratio: Fraction | None) -> Proposal:
    """Add `ratio` to the certificate's claims, if it holds and the method claims no other."""
    held = proposal.certificate
    if ratio is None or held.ratio is not None or held.clique.weight > ratio * held.bound.value:
        return proposal
    return proposal._replace(certificate=attrs.evolve(held, ratio=ratio))
