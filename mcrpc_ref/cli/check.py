"""`mcrpc check`: verify certificates."""

import argparse
from functools import partial

from mcrpc_ref.batch import check_files
from mcrpc_ref.batch.records import Record
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import add_instance_options, load_input
from mcrpc_ref.cli.many import add_batch_options, listed_files, run_many
from mcrpc_ref.cli.options import add_cost_limit, add_json, add_require_optimal, add_time_limit
from mcrpc_ref.cli.records import print_record
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.figures import in_figures


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command line."""
    parser.add_argument(
        "files", nargs="*", metavar="CERT", help="a certificate, or - for standard input"
    )
    parser.add_argument(
        "--instance", metavar="FILE", help="reject a certificate about any other instance"
    )
    add_require_optimal(parser)
    parser.add_argument("--z3", action="store_true", help="have Z3 confirm each claim as well")
    add_time_limit(parser, "seconds that Z3 may spend on each certificate")
    add_cost_limit(parser)
    add_json(parser)
    add_instance_options(parser)
    add_batch_options(parser)


def run(arguments: argparse.Namespace) -> Exit:
    """Print a verdict on each certificate."""
    files, path = listed_files(arguments), arguments.instance
    try:
        instance = None if path is None else load_input(path, arguments)
    except InputError as error:  # no certificate is checked, so this is the only record
        return print_record({"file": path, "error": str(error)}, arguments)
    start = partial(
        check_files,
        files,
        instance=instance,
        require_optimal=arguments.require_optimal,
        z3=arguments.z3,
        cost_limit=arguments.cost_limit,
        time_limit=arguments.time_limit,
    )
    return run_many(files, arguments, start, _lines)


def _lines(record: Record) -> list[str]:
    if "verdict" not in record:
        return []
    findings = record["findings"]
    if record["verdict"] != "malformed":  # its message quotes the file, so leave that alone
        findings = map(in_figures, findings)
    return [f"{record['file']}: {record['verdict']}", *findings]
