import itertools
import os
import subprocess
import sys

import pytest

from mcrpc_ref import InputError, __version__, solve
from mcrpc_ref.cli.exits import Exit, worst
from mcrpc_ref.cli.main import COMMANDS
from mcrpc_ref.support.errors import FalseClaim
from tests.cases import FIGURE_1
from tests.commands import MCRPC, METRO


def test_help_and_version(mcrpc):
    run = mcrpc("--help")
    assert run.code == 0
    assert all(name in run.out for name in COMMANDS)
    assert mcrpc("--version") == (0, f"mcrpc {__version__}\n", "")


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(mcrpc, command):
    run = mcrpc(command, "--help")
    assert (run.code, run.out.split()[:3]) == (0, ["usage:", "mcrpc", command])


@pytest.mark.parametrize("words", [[], ["route"], ["solve"], ["solve", METRO, "--meth", "lp"]])
def test_bad_usage_exits_2(mcrpc, words):
    run = mcrpc(*words)
    assert (run.code, run.out) == (2, "")
    assert run.err


@pytest.mark.parametrize(
    ("error", "code"),
    [(InputError("x"), 2), (FalseClaim("x"), 1), (ValueError("x"), 70), (KeyboardInterrupt(), 130)],
)
def test_whatever_is_raised_becomes_an_exit_code(mcrpc, monkeypatch, error, code):
    def run(_):
        raise error

    monkeypatch.setattr("mcrpc_ref.cli.solve.run", run)
    result = mcrpc("solve", METRO)
    assert (result.code, "Traceback" in result.err) == (code, code == 70)


def test_the_precedence_of_exits():
    order = [143, 130, 70, 141, 1, 2, 3, 0]
    for first, second in itertools.permutations(order, 2):
        assert worst([Exit(first), Exit(second)]) == min(first, second, key=order.index)


def test_words_after_two_dashes_are_files(mcrpc):
    (record,) = mcrpc("solve", "--json", "--", "--routing=+").objects
    assert record["file"] == "--routing=+"


def test_a_closed_pipe_is_quiet_and_costs_no_certificate(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [*MCRPC, "solve", METRO, "--method", "shortest", "--certificate", tmp_path / "out"]
    with open(writer, "wb") as stdout:
        process = subprocess.run(words, stdout=stdout, stderr=subprocess.PIPE)
    assert (process.returncode, process.stderr) == (141, b"")
    assert (tmp_path / "out").exists()


def test_a_terminal_without_unicode_gets_escapes():
    instance = '{"nodes": ["Łódź", "Bodø"], "demands": [{"source": "Łódź", "target": "Bodø"}]}'
    process = subprocess.run(
        [*MCRPC, "solve", "-"],
        input=instance.encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert process.returncode == 0
    assert rb"Bod\xf8" in process.stdout


def test_check_loads_no_heavy_library(tmp_path):
    solve(FIGURE_1, "shortest").certificate.write(tmp_path / "out")
    script = "import sys, mcrpc_ref.cli.main as m; m.main(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", script, "check", tmp_path / "out"]
    loaded = set(subprocess.check_output(words, text=True).split())
    assert "verified" in loaded
    heavy = {"numpy", "highspy", "z3", "openpyxl", "tqdm", "distributed", "multiprocessing"}
    assert not loaded & heavy


def test_routes_are_not_written_as_csv_under_a_workbooks_name(mcrpc, tmp_path):
    run = mcrpc("solve", METRO, "--output", tmp_path / "routes.ods")
    assert (run.code, list(tmp_path.iterdir())) == (2, [])
    assert "writes .csv or .xlsx, not .ods" in run.err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_behind_standard_output_is_no_bug():
    with open("/dev/full", "w") as full:
        run = subprocess.run([*MCRPC, "solve", METRO], stdout=full, stderr=subprocess.PIPE)
    assert run.returncode == 2
    assert b"Traceback" not in run.stderr
