"""`mcrpc certify`: check someone else's routing or plan, and the claims made about it."""

import argparse
from fractions import Fraction
from functools import partial

import attrs

from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.api import certify
from mcrpc_ref.api.result import Result
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import add_routing_options, load_routes
from mcrpc_ref.cli.live import live_bounds
from mcrpc_ref.cli.options import add_time_limit, explain, number, ratio
from mcrpc_ref.cli.single import add_result_options, run_single
from mcrpc_ref.formats.details import Input
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import FalseClaim
from mcrpc_ref.support.figures import bounds, plan_bounds
from mcrpc_ref.verification.bounds import Bounds
from mcrpc_ref.verification.gates import Gates


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command line."""
    parser.add_argument("file", metavar="FILE", help="the instance, or - for standard input")
    add_routing_options(parser)
    parser.add_argument(
        "--claim", type=number, metavar="W", help="exit 1 unless the clique weight is exactly W"
    )
    parser.add_argument(
        "--at-most", type=number, metavar="W", help="exit 1 if the clique weight is more than W"
    )
    parser.add_argument(
        "--within",
        type=ratio,
        metavar="RATIO",
        help="exit 0 if the routing is proved within RATIO times the optimum, 1 if a better"
        " routing shows that it is not, and 3 if that is undecided",
    )
    parser.add_argument("--require-optimal", action="store_true", help="exit as --within 1 does")
    parser.add_argument(
        "--adjacent",
        action="store_true",
        help="exit 1 unless the plan gives each demand a single range of wavelengths",
    )
    add_time_limit(parser, "seconds to search for the optimum; 0 skips the search")
    add_result_options(parser)
    explain(
        parser,
        "A table with a column of wavelengths is judged as a plan, and the gates are then",
        "about the highest wavelength. A clash of wavelengths or a broken pin exits 1.",
    )


def run(arguments: argparse.Namespace) -> Exit:
    """Weigh the routing, and apply each gate."""
    gates = Gates(
        claim=arguments.claim,
        at_most=arguments.at_most,
        within=arguments.within,
        require_optimal=arguments.require_optimal,
        of_given_answer=True,
    )
    return run_single(arguments.file, arguments, partial(_work, arguments, gates), gates)


def _work(arguments: argparse.Namespace, gates: Gates, given: Input) -> Result:
    signs, assignment, details = load_routes(arguments, *given)
    run = partial(certify, given._replace(details=details), signs, adjacent=arguments.adjacent)
    try:
        if assignment is None and _search_is_needless(given.instance, signs, gates):
            result = run(time_limit=0)
            note = "A gate has failed, so the search for the optimum was skipped."
            return attrs.evolve(result, notes=(*result.notes, note))
        with live_bounds(bounds if assignment is None else plan_bounds) as progress:
            within, seconds = gates.stopping.within, arguments.time_limit
            return run(assignment=assignment, within=within, time_limit=seconds, progress=progress)
    except FalseClaim as error:
        if (path := arguments.routing_file) is None:
            raise
        # The fault is in that file, and not in the instance.
        raise FalseClaim(f"{'standard input' if path == '-' else path}: {error}") from None


def _search_is_needless(instance: Instance, signs: str, gates: Gates) -> bool:
    """Whether the routing's own weight fails a gate, and no other gate needs a lower bound.

    This only saves time. The rulings themselves are made on the verified answer.
    """
    if gates.within is not None or gates.require_optimal:
        return False
    if gates.claim is None and gates.at_most is None:
        return False
    weight = heaviest_clique(instance, signs).weight
    unverified = Bounds(weight, Fraction(0), weight, is_plan=False)
    return any(ruling.outcome == "failed" for ruling in gates.rulings(unverified))
