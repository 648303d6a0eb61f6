"""`mcrpc generate`: print an instance of a known family."""

import argparse
from collections.abc import Callable
from typing import NamedTuple

from mcrpc_ref import generators
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.options import number
from mcrpc_ref.cli.terminal import write_out
from mcrpc_ref.formats.json_instance import instance_json
from mcrpc_ref.model import Instance
from mcrpc_ref.model.limits import MAX_DEMANDS
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import require_writable, write_atomically


class _Family(NamedTuple):
    summary: str
    make: Callable[..., Instance]
    defaults: dict[str, int]
    """The default of each option. The options are the arguments of `make`."""


def _partition(
    numbers: list[int] | None, count: int, max_weight: int, seed: int, **form: bool
) -> Instance:
    if numbers is None:
        if not 0 <= count <= MAX_DEMANDS - 2:  # the reduction adds two more demands
            raise InputError(f"count: expected a whole number from 0 to {MAX_DEMANDS - 2}")
        drawn = generators.random(2, count, max_weight=max_weight, seed=seed)
        numbers = [int(demand.weight) for demand in drawn.demands]
    return generators.partition(numbers, **form)


_WEIGHTS = {"max_weight": 1, "seed": 0}
_FAMILIES = {
    "random": _Family(
        "demands between random nodes", generators.random, {"nodes": 12, "demands": 20, **_WEIGHTS}
    ),
    "disjoint": _Family(
        "random demands that share no end", generators.disjoint, {"demands": 20, **_WEIGHTS}
    ),
    "all-pairs": _Family(
        "a demand between every two nodes", generators.all_pairs, {"nodes": 8, **_WEIGHTS}
    ),
    "bounded-k": _Family(
        "equal weights and a small parameter, for the method fpt",
        generators.bounded_k,
        {"demands": 20, "k": 4, "seed": 0},
    ),
    "partition": _Family(
        "the reduction from Partition", _partition, {"count": 8, "max_weight": 100, "seed": 0}
    ),
    "figure1": _Family("the paper's first example", lambda: generators.figure(1), {}),
    "figure3": _Family("the paper's reduction of 1, 2, 3, 4", lambda: generators.figure(3), {}),
    "figure5": _Family("its only optimum has a collision", lambda: generators.figure(5), {}),
    "worst-shortest": _Family(
        "the shortest routing costs twice the optimum", generators.worst_shortest, {"size": 3}
    ),
    "worst-lp": _Family(
        "LP rounding costs nearly 3/2 of the optimum", generators.worst_lp, {"size": 3}
    ),
    "worst-min-load": _Family(
        "the least load costs nearly twice the optimum", generators.worst_min_load, {"size": 3}
    ),
}
_MEANINGS = {
    "nodes": "the number of nodes",
    "demands": "the number of demands",
    "count": "how many numbers to draw",
    "k": "the most demands that cross any one demand, plus 1",
    "size": "the size parameter of the family",
    "max_weight": "draw whole weights from 1 to N",
    "seed": "the same seed gives the same instance",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add each family with its own options."""
    families = parser.add_subparsers(dest="family", metavar="FAMILY", required=True)
    for name, (summary, _, defaults) in _FAMILIES.items():
        family = families.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        for option, default in defaults.items():
            flag, meaning = "--" + option.replace("_", "-"), _MEANINGS[option]
            family.add_argument(
                flag, type=int, default=default, metavar="N", help=f"{meaning} (default {default})"
            )
        if "seed" not in defaults:  # so that one loop can run over all families
            family.add_argument(
                "--seed",
                type=int,
                default=0,
                metavar="N",
                help="the seed for --pins; this family is not random otherwise",
            )
        if name == "partition":
            family.add_argument(
                "--numbers", type=int, nargs="+", metavar="N", help="the numbers (default: random)"
            )
            family.add_argument(
                "--six-nodes", action="store_true", help="use 6 nodes, with repeated demands"
            )
            family.add_argument(
                "--equal-weights", action="store_true", help="give every demand the weight 1"
            )
        _add_common(family)


def _add_common(family: argparse.ArgumentParser) -> None:
    family.add_argument(
        "--pins",
        type=number,
        metavar="SHARE",
        help="pin that share of the demands, such as 0.2, to their shorter way round",
    )
    family.add_argument(
        "--long-way",
        type=number,
        metavar="FACTOR",
        help="make each demand weigh that many times as much on its longer way round",
    )
    family.add_argument("--output", default="-", metavar="OUT", help="write the JSON to OUT")


def run(arguments: argparse.Namespace) -> Exit:
    """Write the instance as JSON."""
    _, make, defaults = _FAMILIES[arguments.family]
    extra = ("numbers", "six_nodes", "equal_weights") if make is _partition else ()
    if arguments.output != "-":
        require_writable(arguments.output)
    instance = make(**{name: getattr(arguments, name) for name in (*defaults, *extra)})
    if arguments.pins is not None:
        instance = generators.with_pins(instance, arguments.pins, seed=arguments.seed)
    if arguments.long_way is not None:
        instance = generators.with_long_way(instance, arguments.long_way)
    text = instance_json(instance)
    if arguments.output == "-":
        write_out(text)
    else:
        write_atomically(arguments.output, text)
    return Exit.OK
