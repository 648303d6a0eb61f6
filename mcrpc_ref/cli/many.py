"""The options, progress bar and output that `solve`, `plan` and `check` share for many files."""

import argparse
import codecs
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from typing import Any

from mcrpc_ref.batch.records import Record
from mcrpc_ref.cli.exits import Exit, worst
from mcrpc_ref.cli.live import on_terminal
from mcrpc_ref.cli.records import print_record, refuse_shared_stdin
from mcrpc_ref.cli.stdio import stdout_error
from mcrpc_ref.cli.terminal import printable, tell
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.source import decode, named, read_bytes
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.figures import counted

_AT_MOST_CATEGORIES = {"passed": "fitting", "failed": "not fitting", "undecided": "undecided"}


def add_batch_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add the options that say which files to take and where to run them."""
    group = parser.add_argument_group("many files")
    group.add_argument(
        "--files-from", metavar="LIST", help="also read the files named in LIST, one per line"
    )
    group.add_argument("--jobs", type=_jobs, metavar="N", help="work on N files at once")
    group.add_argument("--scheduler", metavar="ADDRESS", help="work on this Dask cluster")
    return group


def listed_files(arguments: argparse.Namespace) -> list[str]:
    """The files on the command line, then those in `--files-from`."""
    files, listing = list(arguments.files), arguments.files_from
    refuse_shared_stdin(files, arguments)
    if listing is not None:
        with named(listing, tell) as log:
            files += filter(None, _listed_names(read_bytes(listing), Options(log=log)))
        refuse_shared_stdin(files, arguments)
    if not files:  # a gate that has checked nothing must not pass
        raise InputError("no files were given")
    return files


def _listed_names(data: bytes, options: Options) -> list[str]:
    """The lines of a list of files: names as the system encodes them, or text from PowerShell."""
    if b"\0" not in data:
        with suppress(UnicodeDecodeError):  # only on Windows: elsewhere any bytes are a name
            return list(map(os.fsdecode, data.removeprefix(codecs.BOM_UTF8).splitlines()))
    try:
        return decode(data, options).split("\n")
    except InputError:
        raise InputError("expected text with one file name per line, and no null bytes") from None


def run_many(
    files: list[str],
    arguments: argparse.Namespace,
    start: Callable[..., Iterable[Record]],
    lines: Callable[[Record], list[str]],
) -> Exit:
    """Print the records that `start` yields when given `executor`, `jobs` and `finished`."""
    exits: set[Exit] = set()
    totals: Counter[str] = Counter()
    with ExitStack() as stack:
        where: dict[str, Any] = {"jobs": min(arguments.jobs or 1, len(files))}
        if arguments.scheduler is not None:
            from mcrpc_ref.cli.cluster import cluster

            executor, threads = stack.enter_context(cluster(arguments.scheduler, note))
            where = {"executor": executor, "jobs": arguments.jobs or threads}
        finished = stack.enter_context(_progress_bar(len(files)))
        try:
            for record in start(**where, finished=finished):
                with _hiding_bar():
                    if not arguments.json and (text := lines(record)):
                        print(*map(printable, text), sep="\n  ", flush=True)
                    exits.add(print_record(record, arguments))
                totals[_category(record)] += 1
                if stdout_error():  # the remaining results could not be printed
                    break
        except KeyboardInterrupt:
            exits.add(Exit.INTERRUPTED)
    totals["not reached"] = len(files) - totals.total()
    if len(files) > 1 and not arguments.json:
        parts = ", ".join(f"{count} {word}" for word, count in totals.most_common() if count)
        print(f"{counted(len(files), 'file')}: {parts}")
    return worst(exits)


def _category(record: Record) -> str:
    """This file's category in the summary line. With a limit, that is whether it fits."""
    gates = record.get("gates", {})
    if ruling := gates.get("at_most") or gates.get("grid"):
        return _AT_MOST_CATEGORIES[ruling]
    return str(record.get("verdict") or record.get("status") or "with an error")


def note(message: object) -> None:
    """Print a message on standard error without disturbing the progress bar."""
    with _hiding_bar():
        tell(message)


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[Record], object] | None]:
    """Yield the callback that advances the bar, or None if no bar is shown."""
    if total < 2 or not on_terminal():
        yield None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit="file", leave=False, dynamic_ncols=True, miniters=1) as bar:
        yield lambda record: bar.update()


def _hiding_bar() -> AbstractContextManager[None]:
    """A context in which the progress bar, if there is one, is hidden so that text can print."""
    loaded = sys.modules.get("tqdm") if on_terminal() else None
    return nullcontext() if loaded is None else loaded.tqdm.external_write_mode()


def _jobs(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 7 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"expected a count from 1 to 999999, not {quoted(text)}")
    return int(text)
