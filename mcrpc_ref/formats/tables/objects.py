"""Build a `Table` from values instead of text: JSON, DataFrames and arrays."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from mcrpc_ref.formats.json_text import Numeral
from mcrpc_ref.formats.limits import MAX_VALUES, limit_demands, past
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.header import roles
from mcrpc_ref.formats.tables.numbers import is_missing
from mcrpc_ref.formats.tables.table import TOP, Row, Stored, Table, TableError
from mcrpc_ref.model.limits import MAX_DIGITS, TOO_LARGE
from mcrpc_ref.support.errors import quoted

_CORNER = "from/to"
_OF_INSTANCE = {"nodes", "demands", "format"}


def table_in_json(document: Any) -> Table | None:
    """The table in parsed JSON: rows, records, or columns or rows by name."""
    if type(document) is list:
        return _of_list(document)
    if type(document) is not dict or not document:
        return None
    if (labelled := _beside_labels(document)) is not None:
        return labelled
    if _OF_INSTANCE & document.keys():
        return None
    parts = list(document.values())
    if all(type(part) is list for part in parts) and roles(list(document)):
        if len(set(map(len, parts))) > 1:
            raise TableError("top level", "the lists, one for each column, differ in length")
        return _table(list(document), zip(*parts, strict=True))
    if not all(type(part) is dict for part in parts):
        return None
    keys = _keys(parts)
    if roles(list(document)):
        return _table(list(document), ([part.get(key) for part in parts] for key in keys))
    if roles(keys):
        return _table(["id", *keys], ([id, *map(row.get, keys)] for id, row in document.items()))
    if any(isinstance(value, dict | list) for part in parts for value in part.values()):
        return None
    # Each row lacks its own node, so the order in which the columns first occur means nothing.
    keys = list(dict.fromkeys([*document, *keys]))
    _limit_cells(len(document) * len(keys))
    return _table([_CORNER, *keys], ([name, *map(row.get, keys)] for name, row in document.items()))


def table_in_memory(given: Any, options: Options) -> Table:
    """The table in a DataFrame, a Series, an array, or a list of rows or records."""
    if hasattr(given, "to_frame") and hasattr(given, "index"):
        return _of_series(given)
    if hasattr(given, "itertuples"):
        return _of_frame(given, options)
    if getattr(given, "ndim", None) == 2:
        _limit_cells(given.size)
        return _table(None, given.__array__())
    if isinstance(given, list | tuple) and (table := _of_list(given)) is not None:
        return table
    raise TableError(f"expected a path, a DataFrame or a matrix, not {quoted(given)}")


def _of_list(items: Sequence[Any]) -> Table | None:
    if not items:
        return None
    if all(isinstance(item, list | tuple) for item in items):
        return _table(None, items)
    if all(isinstance(item, Mapping) for item in items):
        keys = _keys(items)
        return _table(keys, (map(item.get, keys) for item in items))
    return None


def _beside_labels(document: dict[str, Any]) -> Table | None:
    """A `matrix` beside its `nodes` or `labels`, or `data` beside its `columns` and `index`."""
    if not all(type(part) is list for part in document.values()):
        return None
    if document.keys() in ({"nodes", "matrix"}, {"labels", "matrix"}):
        across = down = document["nodes" if "nodes" in document else "labels"]
    elif document.keys() - {"index"} == {"columns", "data"}:
        across, down = document["columns"], document.get("index")
    else:
        return None
    rows = document["matrix" if "matrix" in document else "data"]
    if any(type(row) is not list or len(row) != len(across) for row in rows):
        raise TableError("top level", f"expected rows of {len(across)} values, one for each label")
    if down is None:
        return _table(across, rows)
    if len(down) != len(rows):
        raise TableError(
            "top level", f"there are {len(rows)} rows, but {len(down)} labels for them"
        )
    corner = _CORNER if down is across else ""
    return _table([corner, *across], ([name, *row] for name, row in zip(down, rows, strict=True)))


def _of_series(series: Any) -> Table:
    """A weight for each pair of nodes, as `stack` and `groupby` give it."""
    if series.index.nlevels != 2:
        raise TableError("a Series needs the source and the target as its index")
    ends = [_text(name) for name in series.index.names]
    header = [*(ends if roles(ends) else ["source", "target"]), "weight"]
    _limit_cells(3 * series.size)
    return _table(header, ([*pair, w] for pair, w in zip(series.index, series.array, strict=True)))


def _of_frame(frame: Any, options: Options) -> Table:
    """The cells that `to_csv` would write, without the default index and column numbers."""
    _limit_cells(frame.size)
    height, width = frame.shape
    columns = [frame.iloc[:, at].array for at in range(width)]
    header = list(frame.columns.get_level_values(-1))
    if _is_default(frame.columns):
        could_be_list = width <= 3 and "matrix" not in (options.format or "")
        if height != width or (could_be_list and _is_default(frame.index)):
            return _table(None, zip(*columns, strict=True))
    elif _is_default(frame.index):
        return _table(header, zip(*columns, strict=True))
    index = [frame.index.get_level_values(at) for at in range(frame.index.nlevels)]
    corner = list(frame.index.names)
    if corner == [None] and not roles([_text(heading) for heading in header]):
        corner = [_CORNER]
    return _table([*corner, *header], zip(*index, *columns, strict=True))


def _is_default(index: Any) -> bool:
    is_range = getattr(index, "start", None) == 0 and getattr(index, "step", None) == 1
    return is_range and index.name is None


def _keys(objects: Sequence[Mapping[Any, Any]]) -> list[Any]:
    keys = list(dict.fromkeys(key for found in objects for key in found))
    _limit_cells(len(keys) * len(objects))
    return keys


def _limit_cells(count: int) -> None:
    if count > MAX_VALUES:
        raise past(MAX_VALUES, "cells")


def _table(header: Iterable[Any] | None, rows: Iterable[Iterable[Any]]) -> Table:
    """The header is row 0."""
    table = [] if header is None else [Row(0, [_text(value) for value in header])]
    count = 0
    for number, values in enumerate(rows, 1):
        table.append(Row(number, [_text(value) for value in values]))
        _limit_cells(count := count + len(table[-1].cells))
        limit_demands(number - TOP)
    if header is None and all(type(cell) is Stored for row in table for cell in row.filled):
        # In a table of only numbers, keep empty rows, and do not take an empty corner for labels.
        table = [Row(row.number, [cell or "-" for cell in row.cells]) for row in table]
    return Table([row for row in table if any(row.cells)], None)


def _text(value: Any) -> str:
    if isinstance(value, str) and type(value) is not Numeral:
        return "'" + value.strip() if value.startswith("'") else str(value).strip()
    if isinstance(value, numbers.Rational) and max(map(abs, _parts(value))) >= TOO_LARGE:
        raise past(MAX_DIGITS, "digits")
    if value is None or is_missing(text := str(value)):
        return ""
    if isinstance(value, numbers.Real | Decimal | Numeral) and text[-1].isdigit():
        return Stored(text.removesuffix(".0"))
    return text


def _parts(number: numbers.Rational) -> tuple[int, int]:
    return int(number.numerator), int(number.denominator)
