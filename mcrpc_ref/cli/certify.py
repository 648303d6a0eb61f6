"""`mcrpc certify`: judge someone else's routing or plan, and rule on what is claimed about it."""

import argparse
from fractions import Fraction
from typing import Any

import attrs

from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.api import certify
from mcrpc_ref.api.result import Result
from mcrpc_ref.cli import gates
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.gates import Gate
from mcrpc_ref.cli.inputs import add_routing_options, load_routing
from mcrpc_ref.cli.live import live_bounds
from mcrpc_ref.cli.options import add_time_limit, explain, number, ratio
from mcrpc_ref.cli.single import add_result_options, run_single
from mcrpc_ref.cli.terminal import tell
from mcrpc_ref.formats.routes import read_routes
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import FalseClaim
from mcrpc_ref.support.figures import bounds, figure, plan_bounds
from mcrpc_ref.verification.standing import Standing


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
    add_time_limit(parser, "seconds to search for the optimum; 0 skips the search")
    add_result_options(parser)
    explain(
        parser,
        "A table with a column of wavelengths is judged as a plan, and the gates are then",
        "about the highest wavelength. A clash of wavelengths or a broken pin exits 1.",
    )


def run(arguments: argparse.Namespace) -> Exit:
    """Weigh the routing and rule on each gate."""
    return run_single(arguments.file, arguments, _certify)


def _certify(instance: Instance, arguments: argparse.Namespace) -> tuple[Result, list[Gate]]:
    if (path := arguments.routing_file) is None:
        return _judge(instance, load_routing(arguments, instance), None, arguments)
    signs, assignment = read_routes(path, instance, note=tell)
    try:
        return _judge(instance, signs, assignment, arguments)
    except FalseClaim as error:  # the fault is in that file, and not in the instance
        raise FalseClaim(f"{'standard input' if path == '-' else path}: {error}") from None


def _judge(
    instance: Instance, signs: str, assignment: list[Any] | None, arguments: argparse.Namespace
) -> tuple[Result, list[Gate]]:
    needs_bound = arguments.within is not None or arguments.require_optimal
    if not needs_bound and assignment is None and _is_lost(instance, signs, arguments):
        result = certify(instance, signs, time_limit=0)
        note = "A gate has failed, so the search for the optimum was skipped."
        result = attrs.evolve(result, notes=(*result.notes, note))
    else:
        with live_bounds(bounds if assignment is None else plan_bounds) as progress:
            result = certify(
                instance,
                signs,
                assignment=assignment,
                within=None if arguments.require_optimal else arguments.within,
                time_limit=arguments.time_limit,
                progress=progress,
            )
    return result, _value_gates(result.standing, arguments) + _bound_gates(result, arguments)


def _is_lost(instance: Instance, signs: str, arguments: argparse.Namespace) -> bool:
    """Whether a gate fails whatever a search finds. The ruling itself waits for the checker."""
    if arguments.claim is None and arguments.at_most is None:
        return False
    weight = heaviest_clique(instance, signs).weight
    rulings = _value_gates(Standing(weight, Fraction(0), weight, is_plan=False), arguments)
    return any(gate.ruling == "failed" for gate in rulings)


def _value_gates(standing: Standing, arguments: argparse.Namespace) -> list[Gate]:
    rulings, fact = [], gates.fact_of(standing)
    if (claim := arguments.claim) is not None:
        rulings.append(
            Gate("claim", "passed", fact)
            if standing.value == claim
            else Gate("claim", "failed", f"{fact}, not {figure(claim)}", leads=standing.is_plan)
        )
    if (most := arguments.at_most) is not None:
        rulings.append(
            Gate("at_most", "passed", f"{fact}, at most {figure(most)}")
            if standing.value <= most
            else Gate(
                "at_most", "failed", f"{fact}, more than {figure(most)}", leads=standing.is_plan
            )
        )
    return rulings


def _bound_gates(result: Result, arguments: argparse.Namespace) -> list[Gate]:
    rulings = []
    if arguments.within is not None:
        rulings.append(gates.within(result.standing, arguments.within))
    if arguments.require_optimal:
        rulings.append(
            Gate("require_optimal", "failed", "a better routing shows that it is not optimal")
            if result.is_within(1) is False
            else gates.optimality(result.standing)
        )
    return rulings
