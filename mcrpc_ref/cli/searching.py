"""What `solve` and `plan` do alike: one file or a batch, and the gates on each result."""

import argparse
from collections.abc import Callable, Iterator
from typing import Any

from mcrpc_ref.api.result import Result
from mcrpc_ref.batch.records import Record
from mcrpc_ref.cli import gates
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import load_instance
from mcrpc_ref.cli.live import Wording, live_bounds
from mcrpc_ref.cli.many import add_batch_options, listed_files, note, run_many
from mcrpc_ref.cli.options import add_require_optimal, add_time_limit
from mcrpc_ref.cli.single import add_result_options, run_single
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.verification.standing import Standing

_ONE_FILE_ONLY = {
    "certificate": "a batch takes --certificate-dir",
    "output": "for a batch, --json gives every routing",
    "report": "for a batch, give --certificate-dir, and then each certificate to mcrpc report",
}


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare all but the method and the gates that stop a search early."""
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="an instance, or - for standard input"
    )
    add_require_optimal(parser)
    add_time_limit(parser, "seconds to search, for each instance")
    add_result_options(parser)
    add_batch_options(parser).add_argument(
        "--certificate-dir",
        metavar="DIR",
        help="write a certificate for each file in DIR, and skip the files that are done there",
    )


def run_search(
    arguments: argparse.Namespace,
    one: Callable[..., Result],
    many: Callable[..., Iterator[Record]],
    wording: Wording,
) -> Exit:
    """Describe what `one` makes of a file, or print a line for each record of `many`."""
    files, limits = listed_files(arguments), _limits(arguments)

    def work(instance: Instance, _: argparse.Namespace) -> tuple[Result, list[gates.Gate]]:
        with live_bounds(wording) as progress:
            result = one(instance, progress=progress, **limits)
        return result, _gates(result.standing, arguments)

    def start(**where: Any) -> Iterator[Record]:
        def read(file: str) -> Instance:
            return load_instance(file, arguments, note)

        folder = arguments.certificate_dir
        for record in many(files, certificate_dir=folder, read=read, **limits, **where):
            rulings = _gates(Standing.of(record), arguments) if "status" in record else []
            yield gates.gated(record, *rulings)

    batch_options = arguments.files_from, arguments.certificate_dir, arguments.scheduler
    if len(files) == 1 and all(option is None for option in batch_options):
        return run_single(files[0], arguments, work)
    for option, advice in _ONE_FILE_ONLY.items():
        if getattr(arguments, option) is not None:
            raise InputError(f"--{option} names one file; {advice}")
    return run_many(files, arguments, start, lambda record: _lines(record, arguments))


def _limits(arguments: argparse.Namespace) -> dict[str, Any]:
    """When to stop. The optimum, if it is required, decides the other gates too."""
    names = ["time_limit"] if arguments.require_optimal else ["time_limit", "within", "at_most"]
    return {name: value for name in names if (value := vars(arguments).get(name)) is not None}


def _gates(standing: Standing, arguments: argparse.Namespace) -> list[gates.Gate]:
    rulings = []
    if (ratio := vars(arguments).get("within")) is not None:
        rulings.append(gates.within(standing, ratio))
    if arguments.at_most is not None:
        rulings.append(gates.fitting(standing, arguments.at_most))
    if arguments.require_optimal:
        rulings.append(gates.optimality(standing))
    return rulings


def _lines(record: Record, arguments: argparse.Namespace) -> list[str]:
    if "status" not in record:
        return []
    standing = Standing.of(record)
    flags = "".join(f" ({flag})" for flag in ("skipped", "interrupted") if flag in record)
    unmet = [gate for gate in _gates(standing, arguments) if gate.ruling != "passed"]
    first, *rest = gates.around(f"{standing}{flags}", unmet)
    return [f"{record['file']}: {first}", *rest, *record.get("notes", ())]
