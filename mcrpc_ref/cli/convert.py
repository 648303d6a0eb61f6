"""`mcrpc convert`: read an instance in any format, and write it as JSON or CSV."""

from argparse import ArgumentParser, Namespace

from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import add_instance_options, load_instance
from mcrpc_ref.cli.terminal import tell, write_out
from mcrpc_ref.formats import instance_csv, instance_json
from mcrpc_ref.formats.limits import MAX_BYTES, MAX_LINE
from mcrpc_ref.support.files import refuse_other_suffix, require_writable, write_atomically

_WRITERS = {"json": instance_json, "csv": instance_csv}


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", metavar="FILE", help="the instance, or - for standard input")
    parser.add_argument("--output", metavar="OUT", help="write to this file instead of printing")
    parser.add_argument(
        "--to", choices=list(_WRITERS), help="default: csv if OUT ends in .csv, else json"
    )
    add_instance_options(parser)


def run(arguments: Namespace) -> Exit:
    """Read the instance and write it."""
    output = None if arguments.output == "-" else arguments.output
    suffix = (output or "").lower().rpartition(".")[2]
    if arguments.to is None:
        refuse_other_suffix(arguments.output, ".json", ".csv")
    if output is not None:
        require_writable(output, in_use=(arguments.file, arguments.order))
    write = _WRITERS[arguments.to or ("csv" if suffix == "csv" else "json")]
    data = write(load_instance(arguments.file, arguments)).encode()
    if write is instance_csv and max(map(len, data.splitlines())) > MAX_LINE:
        tell("the node names are too long for one line of CSV, so use JSON to read it back")
    if len(data) > MAX_BYTES:
        tell(f"the output is over {MAX_BYTES // 2**20} MiB, which is too large to read back")
    if output is None:
        write_out(data.decode())
    else:
        write_atomically(output, data)
    return Exit.OK
