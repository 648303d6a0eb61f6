"""Parse the command line, run one command, and turn its outcome into an exit code."""

import argparse
import errno
import importlib
import sys
import traceback
from collections.abc import Sequence

from mcrpc_ref import __version__
from mcrpc_ref.cli.exits import Exit, worst
from mcrpc_ref.cli.signals import handling_sigterm
from mcrpc_ref.cli.stdio import recording_write_errors, stdout_error
from mcrpc_ref.cli.terminal import tell
from mcrpc_ref.cli.wildcards import expand_wildcards
from mcrpc_ref.support.errors import FalseClaim, InputError
from mcrpc_ref.support.memory import OUT_OF_MEMORY, is_out_of_memory

COMMANDS = {
    "solve": "route the demands, with a certificate",
    "plan": "give each demand a route and wavelengths, using the fewest",
    "certify": "check your own routing or plan, and bound its distance from the optimum",
    "uncross": "remove every collision from a routing of equal weights",
    "check": "verify certificates",
    "report": "check a certificate and draw it",
    "inspect": "describe an instance and say which methods apply",
    "convert": "write an instance as JSON or CSV, or as a model for a MIP solver",
    "generate": "make an instance of a known family",
    "crosscheck": "test another implementation against this one",
    "vectors": "export test vectors with certified answers",
    "smtlib": "export a certificate's claims as SMT-LIB 2 queries",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run `mcrpc` and return its exit code."""
    with recording_write_errors(), handling_sigterm() as terminated:
        try:
            code = _run_reporting_errors(list(sys.argv[1:] if argv is None else argv))
            code = worst([code, _stdout_exit_code()])
        except KeyboardInterrupt:
            code = Exit.INTERRUPTED
        return Exit.TERMINATED if terminated.is_set() else code


def _run_reporting_errors(argv: list[str]) -> Exit:
    try:
        return _run(argv)
    except SystemExit as stop:  # argparse: --help, --version or bad usage
        return Exit.BAD_INPUT if stop.code else Exit.OK
    except InputError as error:
        tell(error)
        return Exit.FALSE_CLAIM if isinstance(error, FalseClaim) else Exit.BAD_INPUT
    except Exception as error:
        if is_out_of_memory(error):
            tell(OUT_OF_MEMORY)
            return Exit.INCONCLUSIVE
        if isinstance(error, OSError):
            tell(f"{error.filename or 'input or output failed'}: {error.strerror or error}")
            return Exit.BAD_INPUT
        traceback.print_exc()
        tell("this is a bug in mcrpc, not a verdict on your input")
        return Exit.BUG


def _stdout_exit_code() -> Exit:
    """The exit code for a failed write to standard output. One to standard error is ignored."""
    if (error := stdout_error()) is None:
        return Exit.OK
    if isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL:  # a closed Windows pipe
        return Exit.READER_GONE  # with no message, like a tool that SIGPIPE has killed
    cause = "it is closed" if error.errno == errno.EBADF else error.strerror
    tell(f"standard output: cannot write: {cause}")
    return Exit.BAD_INPUT


def _run(argv: list[str]) -> Exit:
    parser = argparse.ArgumentParser(
        prog="mcrpc", description="Certified minimum clique routing on a ring.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"mcrpc {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if argv[:1] == [name]:  # only the command in use is imported, so that start-up is quick
            module = importlib.import_module(f"mcrpc_ref.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(_escape_routing(argv))
    expand_wildcards(arguments)
    code: Exit = arguments.run(arguments)
    return code


def _escape_routing(argv: list[str]) -> list[str]:
    """Put a space before the value of --routing: argparse drops `--` and takes `-+` for a flag."""
    escaped: list[str] = []
    words = iter(argv)
    for word in words:
        if word == "--":
            return [*escaped, word, *words]
        if word == "--routing" and (value := next(words, None)) is not None:
            word = f"--routing={value}"
        escaped.append(word.replace("=", "= ", 1) if word.startswith("--routing=") else word)
    return escaped
