"""The part that `solve`, `plan`, `certify` and `uncross` share: one instance and its outputs."""

import argparse
import os
import sys
from collections.abc import Callable
from contextlib import ExitStack

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.api.result import Result
from mcrpc_ref.batch.records import Record, failure
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import add_instance_options, load_input
from mcrpc_ref.cli.options import add_json
from mcrpc_ref.cli.records import input_paths, print_record, refuse_shared_stdin
from mcrpc_ref.cli.summary import describe
from mcrpc_ref.cli.terminal import write_out
from mcrpc_ref.formats.details import Input
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import (
    is_standard_output,
    refuse_other_suffix,
    require_writable,
    write_atomically,
)
from mcrpc_ref.verification.gates import Gates, as_json
from mcrpc_ref.verification.routes_table import SUFFIXES, routes_table

_OUTPUTS = ("certificate", "output", "report")


def add_result_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that say where the result goes, and how to read the instance."""
    parser.add_argument("--certificate", metavar="OUT", help="write the certificate to OUT")
    parser.add_argument(
        "--output", metavar="FILE", help="write a row per demand, as FILE.csv or FILE.xlsx"
    )
    parser.add_argument(
        "--report", metavar="FILE", help="write a page (FILE.html) or a picture (FILE.svg)"
    )
    add_json(parser)
    add_instance_options(parser)


def run_single(
    file: str, arguments: argparse.Namespace, work: Callable[[Input], Result], gates: Gates
) -> Exit:
    """Do `work` on the instance in `file`, write the output files, and print the result."""
    outputs = {name: path for name in _OUTPUTS if (path := getattr(arguments, name)) is not None}
    ctrl_c = Budget()
    with ExitStack() as stack:
        try:
            _refuse_clashes(file, list(outputs.values()), arguments)
            result = attrs.evolve(work(load_input(file, arguments)), gates=gates)
            stack.enter_context(ctrl_c.catching_ctrl_c())  # a first Ctrl-C waits for the files
            # The table is compared with the answer before any file is written.
            suffix = os.path.splitext(outputs.get("output", ""))[1]
            table = (
                routes_table(result.answer, result.details, suffix) if "output" in outputs else b""
            )
        except Exception as error:
            return print_record({"file": file, **failure(error)}, arguments)
        record = {"file": file, **result.to_json(), **as_json(result.rulings)}
        for name, path in outputs.items():
            record |= _save(name, path, result, table, record)
        if not arguments.json:
            stream = sys.stderr if any(map(is_standard_output, outputs.values())) else sys.stdout
            print(*describe(result), sep="\n", file=stream)
        code = print_record(record, arguments)
    return Exit.INTERRUPTED if ctrl_c.interrupted else code


def _refuse_clashes(file: str, outputs: list[str], arguments: argparse.Namespace) -> None:
    refuse_shared_stdin([file], arguments)
    if arguments.report is not None:
        from mcrpc_ref.report import require_suffix

        require_suffix(arguments.report)
    if sum(map(is_standard_output, outputs)) + arguments.json > 1:
        raise InputError("only one of --json, --certificate and --output can use standard output")
    used = input_paths([file], arguments)
    for path in outputs:
        if path != "-":
            require_writable(path, in_use=tuple(used))
            used.append(path)
    refuse_other_suffix(arguments.output, *SUFFIXES)


def _save(name: str, path: str, result: Result, table: bytes, record: Record) -> Record:
    """Write one output, and return what to add to the record. A failure loses no other output."""
    try:
        if name == "report":
            file = record["file"]
            result.write_report(path, name=None if file == "-" else os.path.basename(file))
        else:
            data = result.certificate.dumps().encode() if name == "certificate" else table
            if path == "-":
                write_out(data.decode())
            else:
                write_atomically(path, data)
    except Exception as error:
        fault = failure(error)
        if "error" in record:
            fault["error"] = f"{record['error']}; {fault['error']}"
        return fault
    return {name: path}
