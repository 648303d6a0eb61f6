"""`mcrpc plan`: a route and wavelengths for each demand, of one instance or of many."""

import argparse

from mcrpc_ref.batch.request import Request
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.options import explain, number
from mcrpc_ref.cli.searching import add_search_arguments, run_search
from mcrpc_ref.verification.gates import Gates


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command line."""
    parser.add_argument(
        "--at-most",
        type=number,
        metavar="N",
        help="exit 0 with a plan of N wavelengths or fewer, 1 if there is none, and 3 if that is"
        " undecided",
    )
    parser.add_argument(
        "--adjacent",
        action="store_true",
        help="give each demand a single range of wavelengths, as a flexible grid needs",
    )
    add_search_arguments(parser)
    parser.set_defaults(as_channels=True)
    explain(parser, "Each weight is a whole number of channels; --rate makes channels of traffic.")


def run(arguments: argparse.Namespace) -> Exit:
    """Describe the plan for one file, or print a line for each of many."""
    gates = Gates(at_most=arguments.at_most, require_optimal=arguments.require_optimal)
    return run_search(arguments, Request("plan", arguments.time_limit, gates, arguments.adjacent))
