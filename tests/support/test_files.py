import os
import stat
import subprocess
import sys

import pytest

from mcrpc_ref import InputError
from mcrpc_ref.batch import solve_files
from mcrpc_ref.support.files import refuse_other_suffix, write_atomically
from tests.cases import FIGURE_1
from tests.commands import PATIENCE, saved, started

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs modes and a shell")


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_a_temporary_file_is_never_more_open_than_its_target(tmp_path, monkeypatch, mode):
    def spy(*arguments, real=os.open):
        descriptor = real(*arguments)
        modes.append(stat.S_IMODE(os.fstat(descriptor).st_mode))
        return descriptor

    modes, target = [], tmp_path / "out"
    target.touch()
    target.chmod(mode)
    monkeypatch.setattr(os, "open", spy)
    write_atomically(target, "secret")
    assert [created & ~mode for created in modes] == [0]
    assert (stat.S_IMODE(target.stat().st_mode), target.read_text()) == (mode, "secret")


PAUSED_WRITER = """
import os, sys
from mcrpc_ref.support.files import write_atomically
def pause(*paths, replace=os.replace):
    print(paths[0].name, flush=True)
    input()
    replace(*paths)
os.replace = pause
write_atomically(sys.argv[1], "whole")
"""


def test_a_batch_removes_only_the_temporary_files_of_killed_runs(tmp_path):
    folder, words = tmp_path / "out", (sys.executable, "-c", PAUSED_WRITER)
    others = [saved(FIGURE_1, folder / name) for name in ("a.tmp", ".notes.tmp", ".0123.tmp")]
    with (
        started(*words, folder / "killed", stdin=subprocess.PIPE) as killed,
        started(*words, folder / "live", stdin=subprocess.PIPE) as live,
    ):
        abandoned, in_use = (folder / run.stdout.readline().strip() for run in (killed, live))
        killed.kill()
        killed.wait()
        assert abandoned.is_file()
        list(solve_files([saved(FIGURE_1, tmp_path / "in.json")], certificate_dir=folder))
        assert not abandoned.exists()
        assert all(path.is_file() for path in [in_use, *others])
        live.communicate("\n", timeout=PATIENCE)
    assert (folder / "live").read_text() == "whole"


def test_a_write_survives_the_removal_of_its_temporary_file(tmp_path, monkeypatch):
    def remove_once(_):
        monkeypatch.undo()
        next(tmp_path.iterdir()).unlink()

    monkeypatch.setattr(os, "fsync", remove_once)
    write_atomically(tmp_path / "out", "whole")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["whole"]


def test_the_names_of_standard_output(tmp_path):
    same = ["-", "/dev/stdout", "/dev/fd/1", "/dev/fd/7", "link"]
    others = ["/dev/stderr", "/dev/null", "absent", "."]
    (tmp_path / "link").symlink_to("/dev/stdout")
    code = (
        "import sys, mcrpc_ref.support.files as f; print(*filter(f.is_standard_output, sys.argv))"
    )
    for redirection, also in (("7>&1", []), (">log 7>&1; cat log", ["log"])):
        words = ["sh", "-c", f'"$@" {redirection}', "sh", sys.executable, "-c", code]
        found = subprocess.check_output([*words, *same, *others, "log"], cwd=tmp_path, text=True)
        assert found.split() == same + also


@pytest.mark.parametrize("suffix", [".xlsx", ".opb", ".PDF", ".lp", ".json", ".csv.gz", ".html"])
def test_a_suffix_of_another_format_is_refused(suffix):
    with pytest.raises(InputError, match=r"writes \.csv, \.tsv or \.xml, not \."):
        refuse_other_suffix(f"x{suffix}", ".csv", ".tsv", ".xml")


@pytest.mark.parametrize(
    "name", [None, "-", "out", "x.txt", "x.CSV", "/dev/stdout", "v1.2", "x.out"]
)
def test_a_name_that_promises_no_other_format_is_accepted(name):
    assert refuse_other_suffix(name, ".csv") is None
