"""Printing documents on standard output, and messages on standard error."""

import sys

from mcrpc_ref.support.errors import printable
from mcrpc_ref.support.files import write_to_stream

__all__ = ["printable", "tell", "write_out"]


def write_out(text: str) -> None:
    """Write a whole document to standard output, as UTF-8 whatever the locale.

    A failed write needs no handling: `main` turns it into the exit code.
    """
    if hasattr(sys.stdout, "buffer"):
        write_to_stream(sys.stdout, text.encode(errors="backslashreplace"))
    else:  # a calling program captures the text
        sys.stdout.write(text)


def tell(message: object) -> None:
    """Print a message on standard error, with its control characters escaped."""
    print(f"mcrpc: {printable(message)}", file=sys.stderr)
