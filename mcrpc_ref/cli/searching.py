"""The part that `solve` and `plan` share: running on one file, or on a batch."""

import argparse
import time
from collections.abc import Iterator
from typing import Any

import attrs

from mcrpc_ref.api.result import Result
from mcrpc_ref.batch.records import Record
from mcrpc_ref.batch.request import Request
from mcrpc_ref.batch.solving import answer_files
from mcrpc_ref.certificate import checking_time
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import load_input
from mcrpc_ref.cli.live import live_bounds
from mcrpc_ref.cli.many import add_batch_options, listed_files, note, run_many
from mcrpc_ref.cli.options import add_require_optimal, add_time_limit
from mcrpc_ref.cli.single import add_result_options, run_single
from mcrpc_ref.formats.details import Input
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.figures import bounds, plan_bounds
from mcrpc_ref.verification.gates import status_lines

_ONE_FILE_ONLY = {
    "certificate": "a batch takes --certificate-dir",
    "output": "for a batch, --json gives every routing",
    "report": "for a batch, give --certificate-dir, and then each certificate to mcrpc report",
}


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that both commands have."""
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


def run_search(arguments: argparse.Namespace, request: Request) -> Exit:
    """Describe the result for one file, or print a line for each file of a batch."""
    files, started = listed_files(arguments), time.process_time()

    def work(given: Input) -> Result:
        # The limit covers reading the file, but not waiting for it, and writing the outputs.
        outputs = arguments.output is not None, arguments.report is not None
        writing = checking_time.of_outputs(len(given.instance.demands), *outputs)
        seconds = max(0, request.time_limit - (time.process_time() - started) - writing)
        with live_bounds(plan_bounds if request.method == "plan" else bounds) as progress:
            return attrs.evolve(request, time_limit=seconds).run(given, progress)

    def start(**where: Any) -> Iterator[Record]:
        def read(file: str) -> Input:
            return load_input(file, arguments, note)

        batch = attrs.evolve(request, for_printing=not arguments.json)
        return answer_files(files, batch, arguments.certificate_dir, read, **where)

    batch_options = arguments.files_from, arguments.certificate_dir, arguments.scheduler
    if len(files) == 1 and all(option is None for option in batch_options):
        return run_single(files[0], arguments, work, request.gates)
    for option, advice in _ONE_FILE_ONLY.items():
        if getattr(arguments, option) is not None:
            raise InputError(f"--{option} names one file; {advice}")
    return run_many(files, arguments, start, _lines)


def _lines(record: Record) -> list[str]:
    if "bounds" not in record:
        return []
    flags = "".join(f" ({flag})" for flag in ("skipped", "interrupted") if flag in record)
    unmet = [ruling for ruling in record["rulings"] if ruling.outcome != "passed"]
    first, *rest = status_lines(f"{record['bounds']}{flags}", unmet)
    return [f"{record['file']}: {first}", *rest, *record.get("notes", ())]
