"""What `solve`, `plan`, `certify` and `uncross` do alike with one instance."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence

from mcrpc_ref import formats
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.api.result import Result
from mcrpc_ref.batch.records import Record, failure
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.gates import Gate, gated
from mcrpc_ref.cli.inputs import add_instance_options, load_instance
from mcrpc_ref.cli.options import add_json
from mcrpc_ref.cli.streams import conclude, input_paths, refuse_shared_stdin
from mcrpc_ref.cli.summary import describe
from mcrpc_ref.cli.terminal import write_out
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import refuse_other_suffix, require_writable, write_atomically

Work = Callable[[Instance, argparse.Namespace], tuple[Result, Sequence[Gate]]]

_OUTPUTS = ("certificate", "output", "report")


def add_result_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that say where the result goes, and how to read the instance."""
    parser.add_argument("--certificate", metavar="OUT", help="write the certificate to OUT")
    parser.add_argument("--output", metavar="CSV", help="write a row per demand, with its path")
    parser.add_argument(
        "--report", metavar="FILE", help="write a page (FILE.html) or a picture (FILE.svg)"
    )
    add_json(parser)
    add_instance_options(parser)


def run_single(file: str, arguments: argparse.Namespace, work: Work) -> Exit:
    """Do `work` on the instance in `file`, write what was asked for, and print the result."""
    outputs = {name: path for name in _OUTPUTS if (path := getattr(arguments, name)) is not None}
    try:
        _refuse_clashes(file, list(outputs.values()), arguments)
        result, gates = work(load_instance(file, arguments), arguments)
    except Exception as error:
        return conclude({"file": file, **failure(error)}, arguments)
    late = Budget()
    with late.catching_ctrl_c():  # the work is done, so a first Ctrl-C waits for it to be saved
        record = gated({"file": file, **result.to_json()}, *gates)
        for name, path in outputs.items():
            record |= _save(name, path, result, record)
        if not arguments.json:
            stream = sys.stderr if "-" in outputs.values() else sys.stdout
            print(*describe(result, gates), sep="\n", file=stream)
        code = conclude(record, arguments)
    return Exit.INTERRUPTED if late.interrupted else code


def _refuse_clashes(file: str, outputs: list[str], arguments: argparse.Namespace) -> None:
    refuse_shared_stdin([file], arguments)
    refuse_other_suffix(arguments.output, ".csv")
    if arguments.report is not None:
        from mcrpc_ref.report import require_suffix

        require_suffix(arguments.report)
    if outputs.count("-") + arguments.json > 1:
        raise InputError("only one of --json, --certificate and --output can use standard output")
    used = input_paths([file], arguments)
    for path in outputs:
        if path != "-":
            require_writable(path, sparing=tuple(used))
            used.append(path)


def _save(name: str, path: str, result: Result, record: Record) -> Record:
    """What to add to the record. A failed write costs neither the result nor the other files."""
    try:
        if name == "report":
            file = record["file"]
            result.write_report(path, name=None if file == "-" else os.path.basename(file))
        elif path == "-":
            write_out(_text(name, result))
        else:
            write_atomically(path, _text(name, result))
    except Exception as error:
        fault = failure(error)
        if "error" in record:
            fault["error"] = f"{record['error']}; {fault['error']}"
        return fault
    return {name: path}


def _text(name: str, result: Result) -> str:
    if name == "certificate":
        return result.certificate.dumps()
    return formats.routes_csv(result.instance, result.routing, result.assignment)
