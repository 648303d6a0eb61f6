"""`mcrpc vectors`: export test vectors, after the checker has confirmed each answer."""

import argparse
import json
from pathlib import Path

from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.terminal import write_out
from mcrpc_ref.crosscheck.case import TASKS
from mcrpc_ref.crosscheck.vectors import DEFAULT_VERSION, VERSIONS, certified, stored_vectors
from mcrpc_ref.support.files import make_folder, require_writable, write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command line."""
    add = parser.add_argument
    add("--task", choices=TASKS, help="default: both")
    add(
        "--version",
        type=int,
        choices=VERSIONS,
        default=DEFAULT_VERSION,
        help="the version of the vectors (default %(default)s); 2 adds harder ones",
    )
    add("--output", metavar="FILE", help="write the JSON lines here, not to standard output")
    add("--certificates", type=Path, metavar="DIR", help="also write each certificate, as ID.json")


def run(arguments: argparse.Namespace) -> Exit:
    """Certify the vectors, and print them only if every answer is confirmed."""
    if arguments.certificates is not None:
        make_folder(arguments.certificates)
    output = None if arguments.output == "-" else arguments.output
    if output is not None:
        require_writable(output)
    vectors = [v for v in stored_vectors(arguments.version) if arguments.task in (None, v["task"])]
    for vector in vectors:
        answer = certified(vector)
        if arguments.certificates is not None:
            write_atomically(arguments.certificates / f"{vector['id']}.json", answer.text)
    text = "".join(json.dumps(vector) + "\n" for vector in vectors)
    if output is None:
        write_out(text)
    else:
        write_atomically(output, text)
    return Exit.OK
