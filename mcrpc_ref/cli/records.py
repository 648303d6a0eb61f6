"""Printing the record of an input file, and listing the paths that a command reads."""

import argparse
import json
import sys

from mcrpc_ref.batch.records import Record
from mcrpc_ref.cli.exits import Exit, exit_of
from mcrpc_ref.cli.terminal import printable, tell
from mcrpc_ref.support.errors import InputError


def print_record(record: Record, arguments: argparse.Namespace) -> Exit:
    """Print the record for `--json`, and any error on standard error. Return its exit code."""
    if arguments.json:
        print(json.dumps(record), flush=True)
    if "bug" in record:
        print(*map(printable, record["bug"].splitlines()), sep="\n", file=sys.stderr)
    if "error" in record and "findings" not in record:  # `check` prints its own errors
        file, error = record["file"], record["error"]
        named = any(error.startswith((f"{p}:", f"{p},")) for p in _all_paths(file, arguments))
        tell(error if named or file == "-" else f"{file}: {error}")
    return exit_of(record)


def _all_paths(file: str, arguments: argparse.Namespace) -> list[str]:
    """The files that an error may be about, as messages name them."""
    outputs = (getattr(arguments, option, None) for option in ("certificate", "output", "report"))
    return [*input_paths([file], arguments), *filter(None, outputs), "standard input"]


def refuse_shared_stdin(files: list[str], arguments: argparse.Namespace) -> None:
    """Raise `InputError` if two inputs are `-`: the second would find standard input empty."""
    if input_paths(files, arguments).count("-") > 1:
        raise InputError("only one input can come from standard input")


def input_paths(files: list[str], arguments: argparse.Namespace) -> list[str]:
    """Every path that the command reads."""
    options = ("routing_file", "order", "keep", "instance", "files_from")
    named = (getattr(arguments, option, None) for option in options)
    return [*files, *(path for path in named if path is not None)]
