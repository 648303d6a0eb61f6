"""`mcrpc crosscheck`: send cases to another implementation, and judge its answers."""

import argparse
import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.cli.exits import Exit, worst
from mcrpc_ref.cli.live import live_line
from mcrpc_ref.cli.options import number
from mcrpc_ref.cli.terminal import printable, tell
from mcrpc_ref.crosscheck.case import TASKS
from mcrpc_ref.crosscheck.options import DEFAULT_FOLDER, DEFAULT_SEARCH_SECONDS, Options, share
from mcrpc_ref.crosscheck.run import Run
from mcrpc_ref.crosscheck.schedule import DEFAULT_CASES, DEFAULT_MAX_DEMANDS
from mcrpc_ref.support.errors import InputError

_EXITS = {"passed": Exit.OK, "failed": Exit.FALSE_CLAIM, "inconclusive": Exit.INCONCLUSIVE}

_SWITCHES = {
    "equal-weights": "send only instances whose demands all weigh the same",
    "disjoint": "send only instances in which no two demands share an end",
    "zero-weights": "also send weights of 0",
    "int64-weights": "also send totals from 2^31 to below 2^63, with the weights as integers",
    "huge-weights": "also send totals of 2^31 and far more, with the weights as strings",
    "fractional-weights": 'also send fractions, with the weights as strings such as "7/3"',
    "reversed-ends": "also send demands with source > target",
    "pins": 'also send demands with a "pin", the sign of their only allowed route',
    "two-sided-weights": 'also send demands with a "minus_weight" for their - route',
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command line."""
    parser.usage = "%(prog)s --task solve|clique [options] -- COMMAND..."
    parser.set_defaults(**{field.name: field.default for field in attrs.fields(Options)})
    add = parser.add_argument
    add("command", nargs="+", metavar="COMMAND", help="the implementation, run without a shell")
    add("--task", choices=TASKS, required=True, help="route the demands, or weigh a given routing")
    add("--json", action="store_true", help="print one JSON object, and nothing else")
    add("--junit", metavar="FILE", help="also write the results as JUnit XML")
    add(
        "--save",
        type=Path,
        metavar="DIR",
        help=f"where to save failures (default {DEFAULT_FOLDER}) and, if given, the worst case",
    )

    add = parser.add_argument_group("what passes").add_argument
    for flag, kind, metavar, meaning in (
        ("--guarantee", number, "R", "the factor by which a heuristic may miss, such as 1.5"),
        (
            "--tolerance",
            number,
            "T",
            "the relative error allowed in a reported weight, such as 1e-6",
        ),
        ("--max-skipped", _share, "SHARE", "exit 3 if a greater share is skipped, such as 0.1"),
        ("--timeout", float, "S", "seconds for each reply, start-up included"),
    ):
        add(flag, type=kind, metavar=metavar, help=f"{meaning} (default %(default)s)")
    add(
        "--claims",
        metavar="NAMES",
        help="also judge these members of each reply: lower_bound,lp_value",
    )
    add(
        "--collision-free",
        action="store_true",
        help="count a routing with a collision as wrong; implies --equal-weights",
    )

    add = parser.add_argument_group("what is sent").add_argument
    for flag, metavar, meaning, default in (
        ("--cases", "N", "how many listed cases to send", DEFAULT_CASES),
        ("--seed", "S", "the seed of the random cases and of the search", 0),
        ("--max-demands", "M", "the most demands in a case", DEFAULT_MAX_DEMANDS),
    ):
        add(flag, type=int, metavar=metavar, help=f"{meaning} (default {default})")
    add(
        "--search",
        type=float,
        metavar="SECONDS",
        help="after the listed cases, search this long for one that fails"
        f" (default {DEFAULT_SEARCH_SECONDS:g}, or 0 with --cases or --replay)",
    )
    add("--max-weight", type=number, metavar="W", help="the largest weight of a demand to send")
    for name, meaning in _SWITCHES.items():
        add(f"--{name}", action="store_true", help=meaning)
    add("--replay", metavar="FILE", help="send only this instance")
    add("--routing", metavar="SIGNS", help="the routing to weigh, for --replay with --task clique")


def run(arguments: argparse.Namespace) -> Exit:
    """Run the cases, and report even if a signal ends the run."""
    options = Options(**{f.name: getattr(arguments, f.name) for f in attrs.fields(Options)})
    crosscheck = Run(options, tell)
    with (
        _catching_signals() as signals,
        live_line(lambda: f"{crosscheck.progress()} (Ctrl-C stops and reports)"),
    ):
        crosscheck.execute()
    with Budget().catching_ctrl_c():  # the work is done, so a first Ctrl-C waits for the report
        summary = crosscheck.summary(arguments.save or DEFAULT_FOLDER, interrupted=bool(signals))
        report = "\n".join(map(printable, summary.lines()))
        print(json.dumps(summary.to_json()) if arguments.json else report, flush=True)
        exits = [_EXITS[summary.verdict]]
        try:
            crosscheck.write_junit(summary)
        except InputError as error:
            tell(error)
            exits.append(Exit.BAD_INPUT)
    if signals and signals[0] != signal.SIGINT:
        signal.raise_signal(signals[0])  # the report is out, so let the signal end the process
    return Exit.INTERRUPTED if signals else worst(exits)


def _share(text: str) -> Fraction:
    return number(text, share)


@contextmanager
def _catching_signals() -> Iterator[list[int]]:
    """End the block early on SIGINT, SIGTERM or SIGHUP. The list holds the signals received."""
    received: list[int] = []

    def interrupt(which: int, _: object) -> None:
        received.append(which)
        if len(received) == 1:  # a second one must not cut the clean-up short
            raise KeyboardInterrupt

    is_main_thread = threading.current_thread() is threading.main_thread()
    before = {
        each: signal.signal(each, interrupt)
        for each in signal.Signals
        if is_main_thread
        and each.name in ("SIGINT", "SIGTERM", "SIGHUP")
        and signal.getsignal(each) != signal.SIG_IGN
    }
    try:
        yield received
    except KeyboardInterrupt:
        received.append(signal.SIGINT)
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)
