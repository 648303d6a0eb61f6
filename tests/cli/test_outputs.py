"""Whatever becomes of an output, nothing else is lost and the exit code is true."""

import errno
import io
import json
import os
import subprocess
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from mcrpc_ref import check, solve
from mcrpc_ref.cli.main import main
from mcrpc_ref.support.files import write_atomically
from tests.cases import FIGURE_1
from tests.commands import HOPELESS, MCRPC, METRO, PATIENCE, eventually, forged, saved

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's devices")

QUICK = "solve metro.json --method shortest"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("metro.json").write_bytes(METRO.read_bytes())
    saved(HOPELESS, Path("big.json"))
    solve(FIGURE_1, "shortest").certificate.write("good.json")


def shell(line, **options):
    """Runs a line of bash in which `mcrpc` is the command."""
    script = f'mcrpc() {{ "$0" -m mcrpc_ref "$@"; }}; {line}'
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run(["bash", "-c", script, MCRPC[0]], text=True, timeout=PATIENCE, **options)


@pytest.mark.parametrize(
    ("command", "unbuffered"),
    [
        ("solve big.json --method shortest --certificate -", "1"),
        ("solve big.json --method shortest --output /dev/stdout", "1"),
        ("convert big.json", "1"),
        ("convert big.json", ""),
        ("generate all-pairs --nodes 12", "1"),
        ("vectors --task clique", "1"),
        ("solve --help", "1"),
    ],
)
def test_an_output_that_is_cut_short_exits_2(command, unbuffered):
    done = shell(f"ulimit -f 1; PYTHONUNBUFFERED={unbuffered} mcrpc {command} >out")
    assert (done.returncode, Path("out").stat().st_size) == (2, 1024)
    assert done.stderr.count("standard output: cannot write: File too large") == 1


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("mcrpc check good.json >/dev/full 2>&1", 2),
        ("PYTHONUNBUFFERED=1 mcrpc check good.json >/dev/full 2>&1", 2),
        ("mcrpc check forged.json >/dev/full 2>&1", 1),
        ("mcrpc check good.json >&-", 2),
        ("mcrpc check good.json <&- >&- 2>&-", 2),
        ("mcrpc --version >/dev/full", 2),
        ("mcrpc convert metro.json --output out.json >&-", 0),
        ("mcrpc solve absent 2>/dev/full", 2),
        (f"mcrpc {QUICK} --certificate - 2>/dev/full", 0),
    ],
)
def test_a_stream_that_takes_nothing(line, code):
    forged(Path("good.json"), Path("forged.json"), clique_weight="1")
    done = shell(line)
    assert (done.returncode, "Traceback" in done.stderr) == (code, False)


def test_without_standard_error_json_stays_json():
    done = shell(f"mcrpc {QUICK.replace('solve', 'solve absent')} --json 2>&-")
    assert [json.loads(line)["file"] for line in done.stdout.splitlines()] == [
        "absent",
        "metro.json",
    ]


@pytest.fixture
def no_reader():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        yield pipe


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_a_reader_that_has_gone_exits_141_and_costs_no_other_file(no_reader, name):
    done = shell(f"mcrpc {QUICK} --certificate {name} --output routes.csv", stdout=no_reader)
    assert (done.returncode, "mcrpc:" in done.stderr) == (141, False)
    assert Path("routes.csv").exists()


def test_a_batch_stops_when_its_reader_has_gone(no_reader):
    line = "mcrpc solve metro.json big.json --method shortest --certificate-dir out"
    assert shell(line, stdout=no_reader).returncode == 141
    (only,) = Path("out").glob("*.json")
    assert check(only)


def test_a_slow_reader_of_a_non_blocking_pipe_gets_everything():
    import fcntl
    import select

    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    words = [*MCRPC, "generate", "all-pairs", "--nodes", "70"]
    with subprocess.Popen(words, stdout=writer) as process, open(reader) as pipe:
        eventually(lambda: not select.select([], [writer], [], 0)[1] or process.poll())
        os.close(writer)
        assert len(json.load(pipe)["demands"]) == 70 * 69 // 2
    assert process.returncode == 0


@pytest.mark.parametrize(
    "output",
    ["/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/7 7>>log", "link >>log", "log >>log"],
)
def test_a_log_is_added_to_and_never_replaced(output):
    Path("log").write_text("yesterday\n")
    Path("link").symlink_to("/dev/stdout")
    assert (
        shell(f"mcrpc {QUICK} --output routes.csv; mcrpc {QUICK} --output {output}").returncode == 0
    )
    assert Path("log").read_text().startswith("yesterday\n" + Path("routes.csv").read_text())


def test_a_descriptor_that_is_only_for_reading_is_refused_before_the_search():
    done = shell("mcrpc solve big.json --time-limit inf --output /dev/fd/7 7<good.json")
    assert (done.returncode, bool(check("good.json"))) == (2, True)


def test_a_writable_file_in_a_read_only_folder_is_refused_before_the_search():
    Path("shut").mkdir()
    Path("shut/out").write_text("mine")
    Path("shut").chmod(0o555)
    # Root may write anywhere, so it gives that right up.
    plain = "setpriv --bounding-set=-dac_override --inh-caps=-dac_override" * (os.geteuid() == 0)
    if shell(f"{plain} test ! -w shut").returncode:
        pytest.skip("cannot make a folder that this user may not write in")
    done = shell(f'{plain} "$0" -m mcrpc_ref solve big.json --time-limit inf --output shut/out')
    assert (done.returncode, Path("shut/out").read_text()) == (2, "mine")
    assert "shut/out: cannot write: no file can be created in its folder" in done.stderr


def test_a_file_that_is_mounted_into_a_container_is_overwritten(monkeypatch):
    def busy(*_):
        raise OSError(errno.EBUSY, "Device or resource busy")

    before = set(os.listdir())
    monkeypatch.setattr(os, "replace", busy)
    write_atomically("good.json", "new")
    assert (Path("good.json").read_text(), set(os.listdir())) == ("new", before)


def test_a_host_program_may_collect_the_output():
    with redirect_stdout(io.StringIO()) as text:
        assert main(["convert", "metro.json"]) == 0
    assert json.loads(text.getvalue())["demands"]


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("streams", [">/dev/full", ">/dev/full 2>&1", ">&-", ">&- 2>&-"])
def test_the_checker_alone_exits_2_when_its_verdict_is_lost(streams, unbuffered):
    run = shell(f'PYTHONUNBUFFERED={unbuffered} "$0" -m mcrpc_ref.checker good.json {streams}')
    assert (run.returncode, "Traceback" in run.stderr) == (2, False)
