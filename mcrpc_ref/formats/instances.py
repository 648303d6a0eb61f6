"""`read_instance`: detect the format, read the file, and place the nodes on the ring."""

import gc
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import attrs

from mcrpc_ref.formats import sndlib
from mcrpc_ref.formats.assumptions import Note, require_none
from mcrpc_ref.formats.details import Details, Input
from mcrpc_ref.formats.foreign import refuse_other_text
from mcrpc_ref.formats.given_order import GivenOrder
from mcrpc_ref.formats.json_instance import read_json_instance
from mcrpc_ref.formats.json_text import is_json, parse_json
from mcrpc_ref.formats.line_rates import parse_rates
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.node_link import is_node_link, read_node_link
from mcrpc_ref.formats.options import TABLE_FORMATS, Options, Where, parse_columns, parse_where
from mcrpc_ref.formats.order import arrange
from mcrpc_ref.formats.reshape import Reshaper
from mcrpc_ref.formats.source import decode, is_workbook, named, read_bytes, without_fences
from mcrpc_ref.formats.tables.delimited import read_delimited, split_names
from mcrpc_ref.formats.tables.layout import read_table
from mcrpc_ref.formats.tables.objects import table_in_json, table_in_memory
from mcrpc_ref.formats.tables.workbook import Workbook
from mcrpc_ref.model import Instance
from mcrpc_ref.model.grid import Grid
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
    where: Where | None = None,
    hidden: str | None = None,
    struck_out: str | None = None,
    grid: str | None = None,
    keep: StrPath | None = None,
    wavelength_column: str | None = None,
    strict: bool = False,
    note: Note | None = None,
) -> Instance:
    """Read the instance in a file, on standard input for `-`, or in a DataFrame or a matrix.

    The options are those of the command line, which docs/inputs.md explains. `order`, `columns` and
    `where` may also be lists, and `where` a mapping such as `{"Year": 2028}`. `note` is called with
    a sentence for each thing that was assumed or left out; with `as_channels`, that includes bit
    rates that count as channels because no `rate` is given. A file that is malformed, ambiguous or
    past a limit raises `InputError`. With `strict`, so does a file that needs any assumption.
    """
    return read_input(**locals()).instance


def read_input(
    path: StrPath | Array | Sequence[Sequence[Any]],
    *,
    order: StrPath | Sequence[Node] | None = None,
    columns: str | Sequence[str | int] | None = None,
    where: Where | None = None,
    rate: Number | None = None,
    split: bool = False,
    as_channels: bool = False,
    grid: str | Grid | None = None,
    keep: StrPath | None = None,
    wavelength_column: str | None = None,
    strict: bool = False,
    note: Note | None = None,
    **others: Any,
) -> Input:
    """Like `read_instance`, but also return what the file says beyond the instance."""
    grid = grid if grid is None or isinstance(grid, Grid) else Grid.parse(grid)
    file = path if isinstance(path, str | os.PathLike) else None
    with named("the table" if file is None else file, note) as log, _gc_paused():
        items = split_names(columns) if isinstance(columns, str) else columns
        options = Options(
            log=log,
            columns=parse_columns([] if items is None else list(map(label, items))),
            where=parse_where(where),
            has_rate=rate is not None,
            **others,
        )
        rates = [] if rate is None else parse_rates(rate)
        given = GivenOrder(order, options)
        if file is None:
            options = attrs.evolve(options, nodes=given.expected(None))
            network, book = read_table(table_in_memory(path, options), options), None
        else:
            network, book = _read_file(file, options, given)
        nodes = given.for_network(network, book)
        instance = arrange(network, nodes, log.note)
        span_km = given.span_km(is_needed=any(each.reach_km for each in rates))
        details = Details(headings=network.headings, span_km=span_km, grid=grid)
        reshaper = Reshaper(instance, network, details, options)
        if options.pairs in ("sum", "max"):
            reshaper.merge_pairs(options.pairs)
        reshaper.protect()
        if rates:
            reshaper.count_channels([each.measured_in(network.unit) for each in rates])
        elif network.unit is not None and (as_channels or split):
            message = f"without --rate, one channel is taken to carry 1 {network.unit}"
            log.assume("rate", "", message, "--rate")
        if split:
            reshaper.split()
    if strict:
        require_none(log.assumptions)
    details = attrs.evolve(reshaper.details(), assumptions=tuple(log.assumptions))
    found = Input(reshaper.instance, details)
    if keep is None:
        return found
    from mcrpc_ref.formats.routes.keeping import keep_plan

    return keep_plan(found, keep, wavelength_column=wavelength_column, strict=strict, note=note)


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
    title = given.other_sheets(book).of_demands(options)
    return read_table(book.table(title, options), options), book.without(title)


def _read_text(text: str, options: Options) -> Network:
    if not text or text.isspace():
        raise InputError("the file is empty")
    text = without_fences(text)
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
        options.refuse_where()
        return sndlib.read_xml(text.lstrip(), options.note)
    if format == "sndlib" or (format is None and sndlib.is_native(text)):
        options.refuse_where()
        return sndlib.read_native(text, options.note)
    return read_table(read_delimited(text, options), options)


def _read_json(document: Any, options: Options) -> Network:
    if options.format == "node-link" or (options.format is None and is_node_link(document)):
        options.refuse_where()
        return read_node_link(document, options)
    if (table := table_in_json(document)) is None:
        options.refuse_where()
        return read_json_instance(document)
    return read_table(
        table, attrs.evolve(options, format=None) if options.format == "json" else options
    )
