"""`mcrpc inspect`: describe an instance without searching."""

import argparse
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice

from mcrpc_ref.algorithms.definitions import parameter_k
from mcrpc_ref.algorithms.extreme import extreme_demands
from mcrpc_ref.api import METHODS, require_applicable, solve
from mcrpc_ref.batch.records import Record, failure
from mcrpc_ref.cli.exits import Exit, worst
from mcrpc_ref.cli.inputs import add_instance_options, load_input
from mcrpc_ref.cli.options import add_json
from mcrpc_ref.cli.records import print_record, refuse_shared_stdin
from mcrpc_ref.cli.terminal import printable
from mcrpc_ref.model import Instance
from mcrpc_ref.model.naming import demand_label
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.figures import counted, figure

_MAX_LISTED = 6


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the files and how to read them."""
    parser.add_argument("files", nargs="+", metavar="FILE", help="an instance, or - for stdin")
    add_json(parser)
    add_instance_options(parser)


def run(arguments: argparse.Namespace) -> Exit:
    """Describe each file. A bad one does not stop the rest."""
    refuse_shared_stdin(arguments.files, arguments)
    exits = []
    for file in arguments.files:
        try:
            instance, details = load_input(file, arguments)
            assumptions = [assumption.to_json() for assumption in details.assumptions]
            record = {"file": file, **_facts(instance), "assumptions": assumptions}
        except Exception as error:
            record = {"file": file, **failure(error)}
        else:
            if not arguments.json:
                print(*map(printable, _lines(instance, record)), sep="\n  ")
        exits.append(print_record(record, arguments))
    return worst(exits)


def _facts(instance: Instance) -> Record:
    quick, refused = solve(instance, time_limit=0), _refusals(instance)
    least = [min(map(demand.weight_on, demand.pin or "+-")) for demand in instance.demands]
    two_sided = sum(demand.minus_weight is not None for demand in instance.demands)
    return {
        "nodes": instance.ring.size,
        "demands": len(least),
        "total_weight": str(sum(least)),
        **({} if instance.is_plain else {"pinned": len(instance.pins), "two_sided": two_sided}),
        "disjoint": instance.has_disjoint_demands,
        "equal_weights": instance.has_equal_weights,
        "k": parameter_k(instance),
        "extreme": [{"demand": d, "sign": sign} for d, sign in extreme_demands(instance).items()],
        # Any one demand is a clique.
        "lower_bound": str(max(quick.lower_bound, max(least, default=Fraction(0)))),
        "upper_bound": str(quick.clique_weight),
        "methods": [method for method in METHODS if method not in refused],
        "refused": refused,
    }


def _refusals(instance: Instance) -> dict[str, str]:
    """The error that `solve` would give for each method that does not apply."""
    refused: dict[str, str] = {}
    for method in METHODS:
        try:
            require_applicable(instance, method)
        except InputError as error:
            refused[method] = str(error)
    return refused


def _lines(instance: Instance, record: Record) -> Iterator[str]:
    size = f"{counted(record['nodes'], 'node')}, {counted(record['demands'], 'demand')}"
    total = "at least " * instance.is_two_sided + figure(record["total_weight"])
    yield f"{record['file']}: {size}, total weight {total}"
    if not instance.is_plain:
        yield f"pinned demands: {_routes(instance, instance.pins)}"
        yield f"demands whose weight depends on the way round: {record['two_sided']}"
    yield f"disjoint demands: {'yes' if record['disjoint'] else 'no'}"
    yield f"equal weights: {'yes' if record['equal_weights'] else 'no'}"
    yield f"k: {record['k']}"
    extreme = {entry["demand"]: entry["sign"] for entry in record["extreme"]}
    yield f"extreme demands: {_routes(instance, extreme)}"
    lower, upper = figure(record["lower_bound"]), figure(record["upper_bound"])
    yield f"optimum: at least {lower}, at most {upper} (the shortest routing)"
    yield f"methods: {', '.join(record['methods'])}"
    for method, cause in record["refused"].items():
        yield f"not {method}: {cause}"


def _routes(instance: Instance, signs: Mapping[int, str]) -> str:
    """The number of these demands, and the directions of the first few."""
    listed = [
        f"demand {demand_label(instance, index)} {instance.demands[index].direction(sign)}"
        for index, sign in islice(signs.items(), _MAX_LISTED)
    ]
    more = ", ..." if len(signs) > _MAX_LISTED else ""
    return f"{len(signs)} ({', '.join(listed)}{more})" if signs else "0"
