"""`mcrpc convert`: write an instance as JSON or CSV, or its mixed-integer model as LP or MPS."""

from argparse import ArgumentParser, Namespace

from mcrpc_ref.cli.exits import Exit
from mcrpc_ref.cli.inputs import add_instance_options, load_instance
from mcrpc_ref.cli.terminal import tell, write_out
from mcrpc_ref.formats import instance_csv, instance_json
from mcrpc_ref.formats.limits import MAX_BYTES, MAX_LINE
from mcrpc_ref.model import Instance
from mcrpc_ref.support.files import refuse_other_suffix, require_writable, write_atomically

_FORMATS = ("json", "csv", "lp", "mps")


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", metavar="FILE", help="the instance, or - for standard input")
    parser.add_argument("--output", metavar="OUT", help="write to this file instead of printing")
    parser.add_argument(
        "--to",
        choices=_FORMATS,
        help="lp and mps are a mixed-integer model for any MIP solver (default: the suffix of OUT,"
        " or else json)",
    )
    add_instance_options(parser)


def run(arguments: Namespace) -> Exit:
    """Read the instance and write it."""
    output = None if arguments.output == "-" else arguments.output
    suffix = (output or "").lower().rpartition(".")[2]
    if arguments.to is None:
        refuse_other_suffix(output, *(f".{name}" for name in _FORMATS))
    if output is not None:
        require_writable(output, in_use=(arguments.file, arguments.order))
    chosen = arguments.to or (suffix if suffix in _FORMATS else "json")
    instance = load_instance(arguments.file, arguments)
    text = (
        _instance_text(instance, chosen) if chosen in ("json", "csv") else _model(instance, chosen)
    )
    if output is None:
        write_out(text)
    else:
        write_atomically(output, text)
    return Exit.OK


def _model(instance: Instance, format: str) -> str:
    from mcrpc_ref.mip import model_text  # it loads NumPy and HiGHS

    return model_text(instance, format)


def _instance_text(instance: Instance, format: str) -> str:
    """The instance as JSON or CSV, with a note if the text is too large to read back."""
    text = instance_csv(instance) if format == "csv" else instance_json(instance)
    data = text.encode()
    if format == "csv" and max(map(len, data.splitlines())) > MAX_LINE:
        tell("the node names are too long for one line of CSV, so use JSON to read it back")
    if len(data) > MAX_BYTES:
        tell(f"the output is over {MAX_BYTES // 2**20} MiB, which is too large to read back")
    return text
