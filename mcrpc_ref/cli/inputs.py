"""The options that every command shares for reading an instance or a routing."""

from argparse import ArgumentParser, Namespace

from mcrpc_ref import formats
from mcrpc_ref.cli.terminal import tell
from mcrpc_ref.formats.options import DECIMALS, FORMATS, PAIRS, TOTALS, Note
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath


def add_instance_options(parser: ArgumentParser) -> None:
    """Add the options that say how to read an instance, but not the file itself."""
    group = parser.add_argument_group("reading the instance")
    group.add_argument("--format", choices=FORMATS, help="default: detected from the content")
    group.add_argument(
        "--order",
        help="the ring order: geographic, listed, the nodes as A,B,C, or a file or sheet of them",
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
        "--rate",
        metavar="R",
        help="what one channel carries, such as 2.5 or 100G: weights become whole channels",
    )
    group.add_argument(
        "--split", action="store_true", help="let each channel of a demand pick its own way round"
    )


def load_instance(path: StrPath, arguments: Namespace, note: Note | None = tell) -> Instance:
    """The instance at `path`, read as the options say."""
    return formats.read_instance(
        path,
        format=arguments.format,
        order=arguments.order,
        pairs=arguments.pairs,
        columns=arguments.columns,
        decimal=arguments.decimal,
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        skip=arguments.skip,
        totals=arguments.totals,
        rate=arguments.rate,
        split=arguments.split,
        as_channels=getattr(arguments, "as_channels", False),
        note=note,
    )


def add_routing_options(parser: ArgumentParser) -> None:
    """Add --routing and --routing-file, of which exactly one must be given."""
    group = parser.add_mutually_exclusive_group(required=True)
    group.add_argument("--routing", metavar="SIGNS", help="one + or - per demand, in input order")
    group.add_argument(
        "--routing-file",
        metavar="PATH",
        help="a file of signs or directions, or the table that --output writes",
    )


def load_routing(arguments: Namespace, instance: Instance) -> str:
    """The signs from --routing or --routing-file, checked against `instance`."""
    if arguments.routing_file == "-" == getattr(arguments, "file", None):
        raise InputError("standard input cannot hold both the instance and the routing")
    if arguments.routing_file is not None:
        return formats.read_routing(arguments.routing_file, instance, note=tell)
    return Routing(instance, arguments.routing.strip()).signs
