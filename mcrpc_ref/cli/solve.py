"""`mcrpc solve`: route the demands of one instance, or of many."""

import argparse

from mcrpc_ref.api import METHODS, Method
from mcrpc_ref.batch.request import Request
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.options import explain, number, ratio
from mcrpc_ref.cli.searching import add_search_arguments, run_search
from mcrpc_ref.verification.gates import Gates

_METHODS: dict[Method, str] = {
    "exact": "the best routing, with a proof (the default)",
    "shortest": "each demand the short way round: at most 2 times the optimum",
    "lp": "a rounded linear program: at most 1.5 times the optimum",
    "fpt": "the best routing for equal weights, by enumeration; for few crossing demands",
    "z3": "the best routing, found by Z3 alone; for small rings",
    "min-load": "the least load on the busiest link, which may not give the lightest clique",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command line."""
    parser.add_argument("--method", choices=METHODS, default="exact", help="see below")
    parser.add_argument(
        "--within",
        type=ratio,
        metavar="RATIO",
        help="stop once the routing is proved within RATIO times the optimum; exit 3 if it is not",
    )
    parser.add_argument(
        "--at-most",
        type=number,
        metavar="W",
        help="exit 0 with a routing of clique weight W or less, 1 if there is none, and 3 if that"
        " is undecided",
    )
    add_search_arguments(parser)
    methods = (f"  {method:<9} {_METHODS[method]}" for method in METHODS)
    explain(parser, "methods:", *methods, "  Only exact and z3 take pins and two-sided weights.")


def run(arguments: argparse.Namespace) -> Exit:
    """Describe the result for one file, or print a line for each of many."""
    gates = Gates(
        within=arguments.within,
        at_most=arguments.at_most,
        require_optimal=arguments.require_optimal,
    )
    return run_search(arguments, Request(arguments.method, arguments.time_limit, gates))
