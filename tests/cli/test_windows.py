"""Faults that occur on Windows, each tested by simulating its cause."""

import errno
import io
import json
import ntpath
import os
import subprocess
import sys
from pathlib import Path

import pytest

from mcrpc_ref import Instance, check, solve
from mcrpc_ref.cli.main import main
from tests.cases import FIGURE_1
from tests.commands import PATIENCE, saved


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.json", "a.json", "old [1]/c.json", "Zürich.txt", "東京.txt"):
        saved(FIGURE_1, Path(name))


def files_of(run):
    return [json.loads(line)["file"] for line in run.out.splitlines()]


def test_files_with_inode_0_are_not_taken_for_standard_output(mcrpc, monkeypatch):
    def without_inode(function):
        def call(*arguments, **keywords):
            mode, _, _, *rest = function(*arguments, **keywords)
            return os.stat_result((mode, 0, 0, *rest))

        return call

    Path("out.json").write_text("stale")
    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", without_inode(os.stat))
        patch.setattr(os, "fstat", without_inode(os.fstat))
        assert mcrpc("solve", "a.json", "--certificate", "out.json", "--json").code == 0
    assert check("out.json")


def test_a_certificate_folder_on_another_drive(mcrpc, monkeypatch):
    monkeypatch.setattr(os.path, "relpath", lambda *_: ntpath.relpath("C:/in", "D:/out"))
    words = "solve", "a.json", "b.json", "--certificate-dir", "out", "--json"
    assert mcrpc(*words).code == 0
    assert len(os.listdir("out")) == 2
    assert mcrpc(*words).out.count('"skipped": true') == 2


@pytest.fixture
def _cmd(monkeypatch):
    monkeypatch.setattr("mcrpc_ref.cli.wildcards.SHELL_EXPANDS", False)


@pytest.mark.usefixtures("_cmd")
@pytest.mark.parametrize("command", ["solve", "inspect"])
def test_wildcards_are_expanded(mcrpc, command):
    run = mcrpc(command, "?.json", "old [1]/*.json", "--json")
    assert files_of(run) == ["a.json", "b.json", "old [1]/c.json"]
    run = mcrpc(command, "a.json", "*.csv")
    assert (run.code, "*.csv: no file matches" in run.err) == (2, True)


@pytest.mark.usefixtures("_cmd")
def test_a_command_that_reads_one_file_takes_one_match(mcrpc):
    assert mcrpc("convert", "a*").out == mcrpc("convert", "a.json").out != ""
    assert "2 files match" in mcrpc("convert", "*.json").err


@pytest.mark.usefixtures("_cmd")
def test_a_literal_name_comes_before_a_pattern(mcrpc):
    saved(FIGURE_1, Path("*.json"))
    assert files_of(mcrpc("solve", "*.json", "--json")) == ["*.json"]


def test_a_pattern_that_a_shell_left_alone_is_not_expanded(mcrpc, monkeypatch):
    monkeypatch.setattr("mcrpc_ref.cli.wildcards.SHELL_EXPANDS", True)
    assert mcrpc("solve", "a*").code == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_list_of_files_from_powershell(mcrpc, encoding):
    names = ["a.json", "Zürich.txt", "東京.txt"]
    data = "\r\n".join([*names, "", ""]).encode(encoding)
    assert files_of(mcrpc("solve", "--files-from", "-", "--json", stdin=data)) == names


def test_a_list_of_files_in_a_code_page(mcrpc, monkeypatch):
    monkeypatch.setattr(os, "fsdecode", lambda name: os.fsencode(name).decode())
    run = mcrpc("solve", "--files-from", "-", "--json", stdin="Zürich.txt".encode("cp1252"))
    assert files_of(run) == ["Zürich.txt"]


def test_a_list_that_is_separated_by_null_bytes_is_refused(mcrpc):
    run = mcrpc("solve", "--files-from", "-", stdin=b"a.json\0b.json\0")
    assert (run.code, "null bytes" in run.err) == (2, True)


@pytest.mark.parametrize("option", ["--output", "--certificate"])
def test_an_output_that_is_open_in_excel_is_refused_before_the_search(mcrpc, monkeypatch, option):
    def locked(path, *arguments, real=os.open):
        if Path(path).name == "out":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, *arguments)

    Path("out").write_text("mine")
    monkeypatch.setattr(os, "open", locked)
    monkeypatch.setattr("mcrpc_ref.api.answering.two_approximation", lambda _: 1 / 0)
    run = mcrpc("solve", "a.json", option, "out")
    assert (run.code, Path("out").read_text()) == (2, "mine")
    assert "open in another program" in run.err


def test_an_output_that_a_viewer_keeps_from_being_renamed_is_overwritten(mcrpc, monkeypatch):
    def denied(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    Path("out").write_text("stale")
    monkeypatch.setattr(os, "replace", denied)
    assert mcrpc("solve", "a.json", "--certificate", "out").code == 0
    assert check("out")


def test_a_cp1252_stream_gets_escapes_for_what_it_lacks(monkeypatch):
    saved(Instance.build(["Łódź", "Zürich"], [("Łódź", "Zürich")]), Path("names.json"))
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    assert (main(["plan", "names.json"]), main(["plan", "東.json"])) == (0, 2)
    stream.seek(0)
    text = stream.read()
    assert ("\\u0141ód\\u017a to Zürich" in text, "\\u6771.json" in text) == (True, True)
    assert stream.errors == "strict"


def test_einval_from_a_closed_pipe_exits_141_quietly():
    solve(FIGURE_1, "shortest").certificate.write("good.json")
    script = """
import errno, sys
from mcrpc_ref.cli import main, stdio
def write_all(file, data, real=stdio.write_all):
    if file.fileno() == 1:
        raise OSError(errno.EINVAL, "Invalid argument")
    real(file, data)
stdio.write_all = write_all
sys.exit(main.main(["check", "good.json"]))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=PATIENCE)
    assert (run.returncode, run.stderr) == (141, b"")
