"""Recognise unsupported kinds of file, so that the error can say what the file is."""

import re
from collections.abc import Collection, Sequence

from mcrpc_ref.formats.network import Entry
from mcrpc_ref.model.ring import round_the_cycle
from mcrpc_ref.support.errors import InputError, quoted

_GRAPH = "graph, with links but no traffic"
_EXPORT = "save its demands as CSV"
_BYTES = {
    rb"\x1f\x8b": "compressed with gzip; unpack it first",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "compressed; unpack it first",
    rb"(?s:.{257})ustar[\0 ]": "a tar archive; unpack it first",
    rb"%PDF-": "a PDF, not a table",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture, not a table",
    rb"PAR1\x15": f"a Parquet table; {_EXPORT}",
    rb"ARROW1\0": f"an Arrow table; {_EXPORT}",
    rb"\x93NUMPY": "a NumPy array; save it with savetxt",
    rb"MATLAB \d\.\d MAT-file|\x89HDF": f"a MATLAB or HDF5 file; {_EXPORT}",
    rb"SQLite format 3\0": f"an SQLite database; {_EXPORT}",
    rb"\{\\rtf": f"a rich-text document; {_EXPORT}",
}
_PROLOGUE = r"\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+)*+"
_TEXTS = {
    rf"(?is){_PROLOGUE}<(?:!doctype\s+html|html)\b": (
        "a web page (the root element is 'html'); if a download failed, fetch the file again"
    ),
    rf"(?is){_PROLOGUE}<(?:head|body|div|meta|table)\b": f"part of a web page (HTML); {_EXPORT}",
    rf"(?s){_PROLOGUE}<(?:graphml|gexf)\b": f"a GraphML or GEXF {_GRAPH}",
    rf"(?s){_PROLOGUE}<(?:Workbook|office:document)\b": (
        "a spreadsheet saved as plain XML; save it as .xlsx or CSV"
    ),
    rf"(?s){_PROLOGUE}<network\b.*<(?:physicalTopology|demandSet|layer|node\s[^>]*xCoord)\b": (
        f"a Net2Plan design; {_EXPORT}"
    ),
    r"\s*+(?:(?:#|Creator\b|Version\b).*+\s*+)*+graph\s*\[": f"a GML {_GRAPH}",
    r"\s*+(?:(?:#|//).*+\s*+)*+(?:strict\s+)?(?:di)?graph\b[^\n{,;]*\s*\{": f"a Graphviz {_GRAPH}",
    r"\s*+(?:c\b.*+\s*+)*+p[ \t]+(?:edges?|col|clq|sp|max|min)\s+\d+\s+\d": f"a DIMACS {_GRAPH}",
    r"\s*NODES \d+\s+label x y": f"a Repetita {_GRAPH}; give its .demands file",
    r"(?i)\s*+(?:(?:%|\*network).*+\s*+)*+\*vertices\s+\d": f"a Pajek {_GRAPH}",
    r"\s*NAME\s*:(?s:.*)\n\s*EDGE_WEIGHT_TYPE\s*:": "a TSPLIB problem, with only distances",
    r"%%MatrixMarket": f"a Matrix Market file; {_EXPORT}",
    r"version https://git-lfs": "a Git LFS pointer; fetch its content with git lfs pull",
}
_PARTS = {
    "xl/workbook.bin": "a binary workbook (.xlsb); save it as .xlsx or CSV",
    "word/document.xml": f"a Word document; {_EXPORT}",
    "ppt/presentation.xml": f"a PowerPoint presentation; {_EXPORT}",
    "index/document.iwa": "an Apple Numbers document; export it as .xlsx or CSV",
}
_TRAFFIC = re.compile(r"(?i)traffic|demand|wavelength|lambda|channel|circuit|bps|bit/s")
_LENGTHS = re.compile(r"(?i)(?<![\d\s])\s*\b(km|miles)\b|kilomet|distance|\blength")
_LINKS = re.compile(r"(?i)\b(links?|spans?|fib(re|er)s?|edges?|topology)(\b|_)")


def refuse_other_bytes(data: bytes) -> None:
    """Refuse a file that starts with the signature of an unsupported binary format."""
    for start, kind in _BYTES.items():
        if re.match(start, data):
            raise InputError(f"the file is {kind}")


def refuse_other_text(text: str) -> None:
    """Refuse text that starts like an unsupported kind of document."""
    for start, kind in _TEXTS.items():
        if re.match(start, text[:8192]):
            raise InputError(f"the file is {kind}")


def refuse_other_archive(parts: Collection[str]) -> None:
    """Refuse a zip archive that is another kind of document. `parts` are in lower case."""
    for part, kind in _PARTS.items():
        if part in parts:
            raise InputError(f"the file is {kind}")


def refuse_links(
    titles: Sequence[str], captions: Sequence[str], others: Sequence[str], entries: Sequence[Entry]
) -> None:
    """Refuse a table of links or distances, which has the same shape as one of traffic.

    `captions` are the headings of its weights, and `others` the headings that were not read.
    """
    if any(_TRAFFIC.search(text[:200]) for text in (*titles, *captions)):
        return
    words = [text for text in (*titles, *captions) if _LENGTHS.search(text[:200])]
    if not words and (words := [text for text in (*titles, *others) if _LINKS.search(text[:200])]):
        links = [(entry.source, entry.target) for entry in entries]
        if not round_the_cycle(list({end: None for link in links for end in link}), links):
            return
    if words:
        raise InputError(
            f"{quoted(words[0])} suggests a table of links or distances, not traffic; give"
            " a list of links as --order, or give --format list or --format matrix if it is traffic"
        )
