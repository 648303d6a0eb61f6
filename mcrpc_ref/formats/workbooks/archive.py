"""The zip archive of an xlsx or ods file, checked against the limits before it is parsed."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from mcrpc_ref.formats.limits import MAX_ROWS, MAX_UNPACKED_BYTES, MAX_VALUES, past
from mcrpc_ref.support.errors import InputError, quoted

HAS_PASSWORD = "the workbook has a password; save a copy without one"

_MAX_PARTS = 10_000
_MAX_ELEMENTS = 3 * MAX_VALUES


class Archive:
    """Only the parts that are asked for are parsed, so the others may hold anything."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > _MAX_PARTS:
            raise past(_MAX_PARTS, "parts in a workbook")
        self._zip = ZipFile(io.BytesIO(data))
        parts = self._zip.infolist()
        # zipfile never gives more of a part than the size that is stated here.
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise past(MAX_UNPACKED_BYTES // 2**20, "MiB for a workbook when unpacked")
        if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in parts):
            raise InputError("a zip archive but no workbook; save it as .xlsx or CSV")
        self.names = {part.filename.lower(): part.filename for part in parts}
        self._parsed: set[str] = set()
        self._elements = 0
        manifest = "meta-inf/manifest.xml"
        if manifest in self.names and b"encryption-data" in b"".join(self._chunks(manifest)):
            raise InputError(HAS_PASSWORD)
        self._check_sheet_sizes()

    @contextmanager
    def part(self, name: str) -> Iterator[Iterator[bytes]]:
        """The chunks of a part. Each part is read only once, so the file size bounds the work."""
        key = name.lower()
        if key not in self.names or key in self._parsed:
            raise LookupError(f"{name} is missing, or used twice")
        self._parsed.add(key)
        for chunk in self._chunks(key):
            self._elements += chunk.count(b"<") - chunk.count(b"</")
        if self._elements > _MAX_ELEMENTS:
            raise past(MAX_VALUES, "cells")
        try:
            yield self._chunks(key)
        except InputError as error:
            raise error.at(quoted(name)) from None

    def _check_sheet_sizes(self) -> None:
        """Count cells and rows without parsing, which would take seconds to reach the limit."""
        cells = 0
        for name in (name for name in self.names if name.startswith("xl/worksheets/")):
            rows, rest = 0, b""
            for chunk in self._chunks(name):
                cells += sum(map(chunk.count, (b"<c ", b"<c>", b"<c/")))
                *closed, rest = (rest[-4096:] + chunk).split(b"</row>")
                rows += sum(b"</v>" in row or b"</is>" in row for row in closed)
                if rows > MAX_ROWS:
                    raise past(MAX_ROWS - 1, "demands, or rows below the first of a sheet")
                if cells > MAX_VALUES:
                    raise past(MAX_VALUES, "cells")

    def _chunks(self, name: str) -> Iterator[bytes]:
        with self._zip.open(self.names[name]) as file:
            yield from iter(lambda: file.read(2**20), b"")
