"""Running out of memory is inconclusive: it is neither a bug nor bad input."""

import errno
import json

import pytest

from mcrpc_ref import solve
from tests.cases import FIGURE_1

ERRORS = [
    MemoryError(),
    OSError(errno.ENOMEM, "Cannot allocate memory"),
    ImportError("_core.so: failed to map segment from shared object"),
    RuntimeError("std::bad_alloc"),
]


def fail_with(monkeypatch, target, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(target, fail)


def assert_out_of_memory(run):
    assert (run.code, "ran out of memory" in run.err, "Traceback" in run.err) == (3, True, False)


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("command", ["solve", "plan", "inspect", "convert"])
def test_while_reading(mcrpc, monkeypatch, figure1, command, error):
    fail_with(monkeypatch, "mcrpc_ref.formats.instances.read_bytes", error)
    assert_out_of_memory(mcrpc(command, figure1))


def test_while_reading_a_workbook(mcrpc, monkeypatch):
    fail_with(monkeypatch, "mcrpc_ref.formats.workbooks.Archive", MemoryError())
    assert_out_of_memory(mcrpc("convert", "-", stdin=b"PK\x03\x04"))


def test_while_checking(mcrpc, monkeypatch, figure1):
    data = solve(FIGURE_1).certificate.dumps().encode()
    fail_with(monkeypatch, "mcrpc_ref.checker.proved.established", MemoryError())
    checked = mcrpc("check", "-", stdin=data)
    assert (checked.code, checked.err, "ran out of memory" in checked.out) == (3, "", True)
    assert_out_of_memory(run := mcrpc("solve", figure1, figure1, "--json"))
    assert [json.loads(line)["out_of_memory"] for line in run.out.splitlines()] == [True, True]
