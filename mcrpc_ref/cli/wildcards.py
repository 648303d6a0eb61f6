"""Expanding `*` and `?` in file names on Windows, whose shells leave that to each program."""

import argparse
import glob
import os
import sys

from mcrpc_ref.support.errors import InputError

SHELL_EXPANDS = sys.platform != "win32"


def expand_wildcards(arguments: argparse.Namespace) -> None:
    """Replace each pattern among a command's input files by the files that it matches."""
    if SHELL_EXPANDS:
        return
    if hasattr(arguments, "files"):
        arguments.files = [match for name in arguments.files for match in _matches(name)]
    elif getattr(arguments, "file", None):
        matches = _matches(arguments.file)
        if len(matches) > 1:
            raise InputError(f"{arguments.file}: {len(matches)} files match, but only one is read")
        arguments.file = matches[0]


def _matches(name: str) -> list[str]:
    if not {"*", "?"} & set(name) or os.path.lexists(name):
        return [name]
    pattern = name.replace("[", "[[]")  # brackets are ordinary characters on Windows
    if matches := sorted(glob.glob(pattern)):
        return matches
    raise InputError(f"{name}: no file matches")
