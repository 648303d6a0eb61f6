"""Parse XML within the size limits. Entities and document types are refused, never expanded."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING, Any
from xml.parsers import expat

from mcrpc_ref.formats.limits import MAX_DEPTH, past
from mcrpc_ref.support.errors import InputError

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_LONGEST_ELEMENT = 16 * 2**20

Visit = Callable[[list[str], dict[str, str], str, int], None]
"""Called as each element closes, with its path of names, attributes, text and line."""


class Parser:
    """A streaming parser for one document. It strips namespaces from element names."""

    def __init__(self) -> None:
        from defusedxml.ElementTree import DefusedXMLParser

        self._expat: Any = DefusedXMLParser(forbid_dtd=True).parser
        self.path: list[str] = []

    @property
    def line(self) -> int:
        """The current line number."""
        return int(self._expat.CurrentLineNumber)

    def run(
        self,
        chunks: Iterable[str | bytes],
        start: Callable[[str, dict[str, str]], object],
        end: Callable[[str], object],
        text: Callable[[str], object] | None,
    ) -> None:
        """Call `start` and `end` for each element, and `text` for each piece of text."""
        from defusedxml import DefusedXmlException

        parser, path = self._expat, self.path

        def opened(qualified: str, attributes: dict[str, str]) -> None:
            path.append(name := qualified.rpartition("}")[2])
            if len(path) > MAX_DEPTH:
                raise past(MAX_DEPTH, "levels of nesting")
            start(name, attributes)

        parser.ordered_attributes = False
        parser.StartElementHandler, parser.EndElementHandler = opened, lambda _: end(path.pop())
        parser.CharacterDataHandler = text
        parser.DefaultHandlerExpand = parser.CommentHandler = None
        parser.ProcessingInstructionHandler = None
        try:
            for chunk in chunks:
                parser.Parse(chunk, False)
            parser.Parse(b"", True)
        except DefusedXmlException:
            cause = "XML with a DOCTYPE or entities is not read"
            raise InputError(f"line {self.line}: {cause}") from None
        except expat.ExpatError as error:
            raise _not_xml(error.code, error.lineno, error.offset) from None


def _not_xml(code: int, line: int, offset: int) -> InputError:
    cause, errors = expat.ErrorString(code), expat.errors
    if cause in (errors.XML_ERROR_NO_ELEMENTS, errors.XML_ERROR_UNCLOSED_TOKEN):
        cause = "the file ends too soon"
    return InputError(f"line {line}, column {offset + 1}: not XML: {cause}")


def walk(chunks: Iterable[str | bytes], visit: Visit) -> None:
    """Visit each element of a document."""
    parser = Parser()
    opened: list[tuple[dict[str, str], int]] = []
    text: list[str] = []

    def start(_: str, attributes: dict[str, str]) -> None:
        opened.append((attributes, parser.line))
        text.clear()

    def end(name: str) -> None:
        attributes, line = opened.pop()
        visit([*parser.path, name], attributes, "".join(text).strip(), line)
        text.clear()

    parser.run(chunks, start, end, text.append)


def elements(chunks: Iterator[bytes], names: Collection[str]) -> Iterator["Element"]:
    """The elements with these names, each whole. Only about a chunk's worth is held at a time.

    This is twice as fast as `Parser`, since no Python runs for the elements inside them.
    """
    from xml.etree.ElementTree import ParseError, TreeBuilder, XMLParser

    first = next(chunks, b"")
    _refuse_doctype(first)
    builder = TreeBuilder()
    top, parser, held = builder.start("top", {}), XMLParser(target=builder), 0
    try:
        for chunk in chain([first], chunks):
            parser.feed(chunk)
            if (held := held + len(chunk)) > _LONGEST_ELEMENT:
                raise past(_LONGEST_ELEMENT // 2**20, "MiB without a whole row")
            for element in _take_closed(top, names):
                held = 0
                yield element
        parser.close()
    except ParseError as error:
        list(_take_closed(top, ()))  # report excessive nesting first, if that is the cause
        raise _not_xml(error.code, *error.position) from None
    yield from _named(top, names)


def _refuse_doctype(start: bytes) -> None:
    """Parse up to the root element, after which no document type can follow."""

    def stop(name: str, attributes: dict[str, str]) -> None:
        raise StopIteration

    with suppress(StopIteration):
        Parser().run([start], stop, id, None)


def _take_closed(parent: "Element", names: Collection[str]) -> Iterator["Element"]:
    """Remove the fully parsed elements (all but each last child), and yield the named ones."""
    for _ in range(MAX_DEPTH + 1):
        closed = parent[:-1]
        del parent[:-1]
        yield from _named(closed, names)
        if not len(parent) or parent[-1].tag.rpartition("}")[2] in names:
            return
        parent = parent[-1]
    raise past(MAX_DEPTH, "levels of nesting")


def _named(siblings: Iterable["Element"], names: Collection[str]) -> Iterator["Element"]:
    for element in siblings:
        if element.tag.rpartition("}")[2] in names:
            yield element
        else:
            yield from (e for e in element.iter() if e.tag.rpartition("}")[2] in names)
