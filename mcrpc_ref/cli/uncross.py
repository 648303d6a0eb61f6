"""`mcrpc uncross`: remove every collision from a routing of equal weights."""

import argparse

from mcrpc_ref.api import uncross
from mcrpc_ref.api.result import Result
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import add_routing_options, load_routes
from mcrpc_ref.cli.options import explain
from mcrpc_ref.cli.single import add_result_options, run_single
from mcrpc_ref.formats.details import Input
from mcrpc_ref.verification.gates import Gates


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command line."""
    parser.add_argument("file", metavar="FILE", help="the instance, or - for standard input")
    add_routing_options(parser)
    add_result_options(parser)
    explain(parser, "Two routes collide when they share a link and together cover the ring.")


def run(arguments: argparse.Namespace) -> Exit:
    """Uncross the routing and print the flips."""

    def work(given: Input) -> Result:
        signs, _, details = load_routes(arguments, *given, wavelengths=False)
        return uncross(given._replace(details=details), signs)

    return run_single(arguments.file, arguments, work, Gates())
