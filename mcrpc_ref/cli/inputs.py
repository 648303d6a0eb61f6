"""The options that every command shares for reading an instance or a routing."""

from argparse import ArgumentParser, Namespace
from typing import Any

import attrs

from mcrpc_ref.cli.terminal import tell
from mcrpc_ref.formats.assumptions import Note
from mcrpc_ref.formats.details import Details, Input
from mcrpc_ref.formats.options import DECIMALS, FORMATS, KEEP_OR_DROP, PAIRS, TOTALS
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath

_READING_OPTIONS = (
    *("format", "order", "pairs", "columns", "skip", "totals", "decimal", "sheet", "encoding"),
    *("where", "hidden", "struck_out", "rate", "split", "keep", "grid", "strict"),
)


def add_instance_options(parser: ArgumentParser) -> None:
    """Add the options that say how to read an instance, but not the file itself."""
    group = parser.add_argument_group("reading the instance")
    group.add_argument("--format", choices=FORMATS, help="default: detected from the content")
    group.add_argument(
        "--order",
        help="the ring order: geographic, listed, the nodes as A,B,C, or a file or sheet of"
        " nodes or of spans",
    )
    group.add_argument(
        "--pairs",
        choices=PAIRS,
        help="keep each demand between the same two nodes, or merge them into their sum or max",
    )
    group.add_argument(
        "--columns",
        metavar="SOURCE,TARGET[,WEIGHT[,ID]]",
        help="the columns of a list, by heading or number from 1; others as quantity=COLUMN",
    )
    group.add_argument(
        "--skip", type=int, default=0, metavar="N", help="leave out the first N lines or rows"
    )
    group.add_argument(
        "--totals", choices=TOTALS, help="whether to leave out rows and columns that look like sums"
    )
    group.add_argument("--decimal", choices=DECIMALS, help="the decimal mark of a table's weights")
    group.add_argument("--sheet", metavar="NAME", help="the sheet that holds the demands")
    group.add_argument("--encoding", help="the encoding of a text file, such as cp1250")
    group.add_argument(
        "--where",
        action="append",
        metavar="COLUMN=VALUE",
        help="read only the rows of a list with this value (or with != another); may be repeated",
    )
    group.add_argument(
        "--hidden",
        choices=KEEP_OR_DROP,
        help="read a workbook's hidden or filtered rows and columns, or treat their cells as empty",
    )
    group.add_argument(
        "--struck-out",
        choices=KEEP_OR_DROP,
        help="read a workbook's struck-out cells, or treat them as empty",
    )
    group.add_argument(
        "--rate",
        metavar="R",
        help="what one channel carries, such as 2.5 or 100G, or a reach for each rate, such as"
        " 400G:300km,100G:1000km; weights become whole channels",
    )
    group.add_argument(
        "--split", action="store_true", help="let each channel of a demand pick its own way round"
    )
    group.add_argument(
        "--keep",
        metavar="PLAN",
        help="today's plan, as a routes table or a certificate: its circuits keep their routes and"
        " wavelengths",
    )
    group.add_argument(
        "--grid",
        metavar="FIRST:LAST[:STEP]",
        help="the system's names for its wavelengths, such as 21:60 or 191.35:196.10:0.05",
    )
    group.add_argument(
        "--wavelength-column",
        metavar="COLUMN",
        help="the column of wavelengths in --routing-file, or else in --keep: a heading, a number"
        " from 1, or none",
    )
    group.add_argument(
        "--strict", action="store_true", help="exit 2 if reading a file needs any assumption"
    )


def load_input(path: StrPath, arguments: Namespace, note: Note | None = tell) -> Input:
    """The instance at `path`, read as the options say, and what else its file says."""
    from mcrpc_ref.formats.instances import read_input

    options = {name: getattr(arguments, name) for name in _READING_OPTIONS}
    if getattr(arguments, "routing_file", None) is None:
        options["wavelength_column"] = arguments.wavelength_column
    as_channels = getattr(arguments, "as_channels", False)
    return read_input(path, as_channels=as_channels, note=note, **options)


def load_instance(path: StrPath, arguments: Namespace, note: Note | None = tell) -> Instance:
    """The instance at `path`, read as the options say."""
    return load_input(path, arguments, note).instance


def add_routing_options(parser: ArgumentParser) -> None:
    """Add --routing and --routing-file, of which exactly one must be given."""
    group = parser.add_mutually_exclusive_group(required=True)
    group.add_argument("--routing", metavar="SIGNS", help="one + or - per demand, in input order")
    group.add_argument(
        "--routing-file",
        metavar="PATH",
        help="a file of signs or directions, the table that --output writes, a MIP solver's"
        " solution file, or a vector of 0s and 1s with 1 for +",
    )


def load_routes(
    arguments: Namespace, instance: Instance, details: Details, *, wavelengths: bool = True
) -> tuple[str, list[Any] | None, Details]:
    """The given signs, the wavelengths if it is a plan, and `details` with any new assumptions."""
    if arguments.routing_file is None:
        return Routing(instance, arguments.routing.strip()).signs, None, details
    if arguments.routing_file == "-" == getattr(arguments, "file", None):
        raise InputError("standard input cannot hold both the instance and the routing")
    from mcrpc_ref.formats.routes import read_routes

    assumptions = list(details.assumptions)
    signs, assignment = read_routes(
        arguments.routing_file,
        instance,
        note=tell,
        wavelengths=wavelengths,
        wavelength_column=arguments.wavelength_column,
        details=details,
        assumed=assumptions.append,
        strict=arguments.strict,
    )
    return signs, assignment, attrs.evolve(details, assumptions=tuple(assumptions))
