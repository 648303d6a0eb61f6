"""`mcrpc report`: check a certificate, then draw it."""

import argparse
from pathlib import Path

from mcrpc_ref.cli.exits import Exit, exit_of
from mcrpc_ref.cli.options import add_cost_limit
from mcrpc_ref.cli.terminal import printable, tell
from mcrpc_ref.support.files import require_writable
from mcrpc_ref.verification.answer import VerifiedAnswer
from mcrpc_ref.verification.check import check_source


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add_certificate_argument(parser)
    parser.add_argument(
        "--output",
        metavar="FILE",
        required=True,
        help="FILE.html for an interactive page, or FILE.svg for a static picture",
    )


def add_certificate_argument(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that `verified` reads."""
    parser.add_argument("certificate", metavar="CERT", help="a certificate, or - for stdin")
    add_cost_limit(parser)


def verified(arguments: argparse.Namespace, data: bytes | None = None) -> VerifiedAnswer | Exit:
    """Check a certificate. If it fails, print why and return the exit code that `check` gives."""
    path = arguments.certificate
    verdict, answer = check_source(path if data is None else data, cost_limit=arguments.cost_limit)
    if answer is not None:
        return answer
    tell(f"{path}: {verdict.verdict}, so nothing was written: {'; '.join(verdict.findings)}")
    return exit_of({"verdict": verdict.verdict})


def run(arguments: argparse.Namespace) -> Exit:
    """Write the report, and print its headline."""
    from mcrpc_ref.report import Context, require_suffix, write_answer
    from mcrpc_ref.report.summary import headline

    require_suffix(arguments.output)
    require_writable(arguments.output, in_use=(arguments.certificate,))
    answer = verified(arguments)
    if isinstance(answer, Exit):
        return answer
    name = None if arguments.certificate == "-" else Path(arguments.certificate).name
    write_answer(answer, arguments.output, Context(name))
    print(f"{printable(arguments.output)}: {headline(answer)}")
    return Exit.OK
