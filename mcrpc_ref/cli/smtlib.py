"""`mcrpc smtlib`: export a certificate's claims for any SMT solver."""

import argparse
from pathlib import Path

from mcrpc_ref import smt
from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.report import add_certificate_argument, verified
from mcrpc_ref.cli.terminal import printable, tell
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.figures import in_figures
from mcrpc_ref.support.files import make_folder, require_writable, write_atomically
from mcrpc_ref.verification.check import read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's arguments."""
    add_certificate_argument(parser)
    parser.add_argument(
        "--output", metavar="DIR", required=True, help="the folder for the .smt2 files"
    )


def run(arguments: argparse.Namespace) -> Exit:
    """Write one file per query, and print what its `unsat` would confirm."""
    source, folder = arguments.certificate, Path(arguments.output)
    try:
        data = read(source)
    except OSError as error:
        raise InputError(f"{source}: cannot read it: {error.strerror}") from None
    if isinstance(answer := verified(arguments, data), Exit):
        return answer
    try:
        queries = smt.queries(data)  # from the file itself, so that the checker's parser has no say
    except smt.PlanTooLarge as error:
        tell(f"{source}: inconclusive, so nothing was written: {error}")
        return Exit.INCONCLUSIVE
    make_folder(folder)
    stale = set(folder.glob("*.smt2"))
    for query in queries:
        path = folder / f"{query.name}.smt2"
        require_writable(path, in_use=(source,))
        write_atomically(path, query.text)
        stale.discard(path)
        print(f"{printable(path)}: unsat if {in_figures(query.statement)}")
    for path in sorted(stale):
        tell(f"{path} was already there, and is not one of these queries")
    return Exit.OK
