"""`read_instance`: detect the format, read the file, and place the nodes on the ring."""

import gc
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import attrs

from mcrpc_ref.formats import sndlib
from mcrpc_ref.formats.foreign import refuse_other_text
from mcrpc_ref.formats.given_order import GivenOrder
from mcrpc_ref.formats.json_instance import read_json_instance
from mcrpc_ref.formats.json_text import is_json, parse_json
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.node_link import is_node_link, read_node_link
from mcrpc_ref.formats.options import TABLE_FORMATS, Note, Options
from mcrpc_ref.formats.order import arrange
from mcrpc_ref.formats.reshape import Rate, in_channels, merge_pairs, split_channels
from mcrpc_ref.formats.source import decode, is_workbook, named, read_bytes
from mcrpc_ref.formats.tables.delimited import read_delimited, split_names
from mcrpc_ref.formats.tables.layout import read_table
from mcrpc_ref.formats.tables.objects import table_in_json, table_in_memory
from mcrpc_ref.formats.tables.workbook import Workbook
from mcrpc_ref.model import Instance
from mcrpc_ref.model.ring import Node, label
from mcrpc_ref.model.weight import Number
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import Array, StrPath

_XML = re.compile(r"\s*<[?!\w]")


def read_instance(
    path: StrPath | Array | Sequence[Sequence[Any]],
    *,
    format: str | None = None,
    order: StrPath | Sequence[Node] | None = None,
    pairs: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip: int = 0,
    totals: str | None = None,
    rate: Number | None = None,
    split: bool = False,
    as_channels: bool = False,
    note: Note | None = None,
) -> Instance:
    """Read the instance in a file, on standard input for `-`, or in a DataFrame or a matrix.

    The options are those of the command line, which docs/inputs.md explains; `order` and `columns`
    may also be lists. `note` is called with each thing that was assumed or left out; with
    `as_channels`, that includes bit rates that count as channels because no `rate` is given. A file
    that is malformed, ambiguous or past a limit raises `InputError`.
    """
    file = path if isinstance(path, str | os.PathLike) else None
    with named("the table" if file is None else file, note) as tell, _gc_paused():
        if isinstance(columns, str):
            columns = split_names(columns)
        options = Options(
            note=tell,
            format=format,
            pairs=pairs,
            columns=None if columns is None else tuple(map(label, columns)),
            decimal=decimal,
            encoding=encoding,
            sheet=sheet,
            skip=skip,
            totals=totals,
        )
        channel = None if rate is None else Rate.of(rate)
        given = GivenOrder(order, encoding, tell)
        if file is None:
            options = attrs.evolve(options, nodes=given.expected(None))
            network, book = read_table(table_in_memory(path, options), options), None
        else:
            network, book = _read_file(file, options, given)
        instance = arrange(network, given.for_network(network, book), tell)
        if pairs in ("sum", "max"):
            count, instance = len(instance.demands), merge_pairs(instance, pairs)
            if len(instance.demands) < count:
                tell(f"--pairs {pairs} made {len(instance.demands)} demands of {count}")
        if channel is not None:
            instance = in_channels(instance, channel.measured_in(network.unit))
        elif network.unit is not None and (as_channels or split):
            tell(f"without --rate, one channel is taken to carry 1 {network.unit}")
        return split_channels(instance) if split else instance


@contextmanager
def _gc_paused() -> Iterator[None]:
    """Pause the garbage collector, which would rescan the growing list of rows in vain."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _read_file(
    path: StrPath, options: Options, given: GivenOrder
) -> tuple[Network, Workbook | None]:
    data = read_bytes(path)
    book = Workbook.of(data) if is_workbook(data) else None
    options = attrs.evolve(options, nodes=given.expected(book))
    if book is None:
        return _read_text(decode(data, options, options.nodes), options), None
    if options.format not in (None, *TABLE_FORMATS):
        raise InputError(f"the file is a workbook, not {options.format}")
    title = book.of_demands(options)
    return read_table(book.tables[title], options), book.without(title)


def _read_text(text: str, options: Options) -> Network:
    if not text or text.isspace():
        raise InputError("the file is empty")
    if options.skip and not is_json(text):
        # The lines are emptied, so that the others keep their numbers.
        *skipped, text = (text + "\n").split("\n", options.skip)
        text = "\n" * len(skipped) + text
    refuse_other_text(text)
    format = options.format
    is_table = format in TABLE_FORMATS
    if format in ("json", "node-link") or (
        is_json(text) and (format is None or (is_table and text.rstrip().endswith(("]", "}"))))
    ):
        return _read_json(parse_json(text), options)
    if format == "sndlib-xml" or (format in (None, "sndlib") and _XML.match(text)):
        return sndlib.read_xml(text.lstrip(), options.note)
    if format == "sndlib" or (format is None and sndlib.is_native(text)):
        return sndlib.read_native(text, options.note)
    return read_table(read_delimited(text, options), options)


def _read_json(document: Any, options: Options) -> Network:
    if options.format == "node-link" or (options.format is None and is_node_link(document)):
        return read_node_link(document, options.note)
    if (table := table_in_json(document)) is None:
        return read_json_instance(document)
    return read_table(
        table, attrs.evolve(options, format=None) if options.format == "json" else options
    )
