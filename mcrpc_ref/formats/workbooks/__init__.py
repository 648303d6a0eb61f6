"""The cells of xlsx, ods and xls workbooks.

A cell that holds an error, or a formula that was never calculated, must not be read as empty,
because an empty cell in a matrix means no traffic. Libraries that give only values, such as
python-calamine, cannot tell these apart. So the two XML formats are parsed here.
"""

from mcrpc_ref.formats.foreign import refuse_other_archive
from mcrpc_ref.formats.workbooks.archive import Archive
from mcrpc_ref.formats.workbooks.ods import read_ods
from mcrpc_ref.formats.workbooks.sheet import Sheet
from mcrpc_ref.formats.workbooks.xls import read_xls
from mcrpc_ref.formats.workbooks.xlsx import read_xlsx
from mcrpc_ref.support.errors import InputError, quoted


def read_sheets(data: bytes) -> list[Sheet]:
    """Every sheet of a workbook."""
    try:
        if not data.startswith(b"PK"):
            return read_xls(data)
        archive = Archive(data)
        refuse_other_archive(archive.names)
        return read_ods(archive) if "content.xml" in archive.names else read_xlsx(archive)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook fails in too many ways to list
        kind = "xlsx" if data.startswith(b"PK") else ".xls"
        raise InputError(f"not a readable {kind} workbook: {quoted(str(error))}") from None
