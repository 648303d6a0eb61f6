"""From a path to text: the one place where files are opened and decoded."""

import codecs
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from mcrpc_ref.formats.assumptions import Log, Note
from mcrpc_ref.formats.foreign import refuse_other_bytes
from mcrpc_ref.formats.limits import MAX_BYTES, MAX_LINES, past
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.support.errors import FalseClaim, InputError, quoted
from mcrpc_ref.support.files import StrPath

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark is a prefix of this one
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1258), 932, 936, 949, 950)]
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]{1,40})")
_FENCE = re.compile(r"(?m)^ {0,3}(?:`{3,}+|~{3,}+)[ \t]*+[\w+-]*+[ \t]*+$")
_SYMBOL = "[¡-¬®¯±-³µ¶¹-¾\\xd7÷]"
_NOT_WESTERN = rf"[a-zß-ÿ][À-ÞŸ]|[À-ÿ]{{3}}|[A-Za-z]{_SYMBOL}|{_SYMBOL}[A-Za-zÀ-ÿ]|\ufffd"


@contextmanager
def named(path: StrPath, note: Note | None) -> Iterator[Log]:
    """Put the file's name before every error raised and every note logged inside the block."""
    name = "standard input" if path == "-" else os.fspath(path)
    try:
        yield Log(name, note)
    except FalseClaim as error:
        raise FalseClaim(f"{name}: {error}") from None
    except InputError as error:
        raise error.at(name) from None


def read_bytes(path: StrPath) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path != "-":
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
        elif sys.stdin is None:
            raise InputError("cannot read: it is closed")
        else:
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise past(MAX_BYTES // 2**20, "MiB")
    return data


def is_workbook(data: bytes) -> bool:
    """Whether `data` is a zip archive, as xlsx and ods are, or a compound file, as xls is."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def decode(data: bytes, options: Options, names: Iterable[str] = ()) -> str:
    r"""The text in `data`, with `\n` for every line end. `names` are expected to occur in it."""
    refuse_other_bytes(data)
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    encoding = (
        marked
        or options.encoding
        or _certain_encoding(data)
        or _guess_code_page(data, options, names)
    )
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line}: not valid {encoding}; the file is damaged, or needs another --encoding"
        ) from None
    if "\0" in text:
        raise InputError("not a text file or a workbook")
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").removesuffix("\x1a")
    if text.count("\n") > MAX_LINES:
        raise past(MAX_LINES, "lines")
    return text


def without_fences(text: str) -> str:
    """Empty the lines that open and close a Markdown code block around pasted text."""
    return _FENCE.sub("", text) if "```" in text or "~~~" in text else text


def lines(text: str) -> Iterator[str]:
    """The lines of `text` with their ends, lazily, so that an error is found early."""
    return (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _certain_encoding(data: bytes) -> str | None:
    """The encoding of a file without a byte-order mark, or None if it is not certain."""
    head = data[:4096]
    if b"\0" in head:  # in UTF-16, every other byte of ASCII text is zero
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > 4 * min(even, odd) + len(head) // 8:
            return "utf-16-be" if even > odd else "utf-16-le"
        raise InputError("not a text file or a workbook")
    with suppress(UnicodeDecodeError):  # first, as an XML declaration may be out of date
        if data.isascii() or data.decode():
            return "utf-8"
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared and declared[1][:3].lower() != b"utf" else None


def _guess_code_page(data: bytes, options: Options, names: Iterable[str]) -> str:
    """Guess the Windows code page. It affects only names, which the note shows."""
    start = max(0, next(re.finditer(rb"[\x80-\xff]", data)).start() - 100)
    found = re.findall(rb"[A-Za-z\x80-\xff]+", data[start : start + 2**16])
    words = list(dict.fromkeys(word for word in found if not word.isascii()))[:500]
    sample = b" ".join(words)
    if 2 * sum("\ufffd" not in word.decode(errors="replace") for word in words) >= len(words):
        return "utf-8"  # mostly UTF-8, so damaged or mixed: decoding will name the line
    readings = {page: sample.decode(page, errors="replace") for page in _CODE_PAGES}
    letters = set("".join(names))
    expected = (
        page for page, text in readings.items() if all(c.isascii() or c in letters for c in text)
    )
    page = next(expected, None)
    # Detectors are unreliable on a few short names, so try the commonest code page first.
    if page is None and re.search(_NOT_WESTERN, readings["cp1252"]):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=1.0).best()
        page = best.encoding if best else None
    page = page or "cp1252"
    shown = some(word.decode(page, errors="replace") for word in words)
    options.assume("encoding", "", f"not UTF-8; read as {page}, which gives {shown}", "--encoding")
    return page
