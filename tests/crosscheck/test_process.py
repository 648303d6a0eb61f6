"""Commands that misbehave, and what is left of them afterwards."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from mcrpc_ref.crosscheck.process import STDERR_BYTES, Process, ReplyTimeout
from mcrpc_ref.crosscheck.tester import MAX_RESTARTS, MAX_TIMEOUTS

# Leaves a child in its group and an orphan in another session, then writes down all three ids.
FAMILY = """
import subprocess
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
    signal.signal(number, signal.SIG_IGN)
child = subprocess.Popen(["sleep", "100"])
daemon = subprocess.check_output(
    ["sh", "-c", "sleep 100 >/dev/null & echo $!"], start_new_session=True
)
with open("pids", "a") as file:
    print(os.getpid(), child.pid, int(daemon), file=file)
"""
linux = pytest.mark.skipif(
    sys.platform != "linux", reason="only Linux hands orphans to the supervisor"
)


def survivors():
    pids = Path("pids").read_text().split()
    assert len(pids) >= 3
    return [pid for pid in pids if Path("/proc", pid).exists()]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("sys.exit(7)", "exited with status 7"),
        ("pass", "exited with status 0"),
        ("os.kill(os.getpid(), signal.SIGKILL)", "killed by signal 9"),
        ("print(end='{\"id\"')", "after writing '{\"id\"'"),
        ("print('Welcome!', flush=True); time.sleep(100)", "'Welcome!', not a JSON object"),
        ("os.write(1, b'\\xff\\x00\\n')", "not a JSON object"),
        ("print('[' * 100000)", "not a JSON object"),
        ("print('{\"id\": 1e9999999999999999999999}')", "not a JSON object"),
        ("print('[1]')", "not a JSON object"),
        ("for r in requests: reply(r, id=0, routing='')", "lacks the request's id"),
        ("while True: os.write(1, b'y\\n' * 9999)", "not a JSON object"),
        ("while True: os.write(1, b'y' * 9999)", "flooded"),
        ("while True: os.write(1, b'\\n' * 9999)", "flooded"),
    ],
)
def test_a_breakdown_is_reported_and_restarts_are_bounded(crosscheck, script, code, reason):
    start = "open('starts', 'a').write('.'); print('last words', file=sys.stderr, flush=True)\n"
    exit, summary = crosscheck("--task solve --timeout 60", script(start + code))
    assert (exit, summary["errored"], summary["gave_up"]) == (1, MAX_RESTARTS + 1, True)
    assert (summary["passed"], summary["wrong"], summary["counterexample"]) == (0, 0, None)
    assert reason in summary["errors"][0]["reason"]
    assert summary["errors"][0]["stderr"] == "last words\n"
    assert len(Path("starts").read_text()) == MAX_RESTARTS + 1


@pytest.mark.parametrize(
    "code",
    ["time.sleep(100)", "input(); time.sleep(100)", "while True: os.write(2, b'e' * 9999)"],
)
def test_a_hang_costs_few_time_outs(crosscheck, script, code):
    exit, summary = crosscheck("--task solve --timeout 0.2", script(code))
    assert (exit, summary["errored"], summary["gave_up"]) == (1, MAX_TIMEOUTS, True)
    assert "no reply within 0.2 s" in summary["failure"]["reason"]
    assert len(summary["failure"]["stderr"]) <= STDERR_BYTES


def test_a_request_larger_than_the_pipe_does_not_block(script):
    process = Process(script("time.sleep(100)"))
    try:
        process.await_start()
        with pytest.raises(ReplyTimeout, match="does not read"):
            process.exchange(b"x" * 2**22, 0.2)
    finally:
        process.stop()


def test_a_command_that_closes_its_output_but_lives_on(crosscheck, script):
    _, summary = crosscheck("--task solve --cases 1", script("os.close(1); time.sleep(100)"))
    assert summary["failure"]["reason"] == "it closed its output before it replied"


def test_the_run_goes_on_after_a_crash_and_the_crash_is_shrunk(crosscheck, script):
    code = """
for request in requests:
    weights = [demand["weight"] for demand in request["instance"]["demands"]]
    assert weights != [7]
    reply(request, skip="no")
"""
    exit, summary = crosscheck("--task solve --cases 30", script(code))
    assert (exit, summary["errored"], summary["skipped"], summary["gave_up"]) == (1, 1, 29, False)
    assert summary["failure"]["stderr"].endswith("AssertionError\n")
    assert summary["failure"]["minimal"]
    saved = json.loads(Path(summary["failure"]["file"]).read_text())
    assert saved == {"nodes": 2, "demands": [{"source": 1, "target": 2, "weight": 7}]}


def test_a_chatty_command_is_started_once_and_may_finish(crosscheck, script):
    code = """
for request in requests:
    os.write(2, b"log" * 100000)
    print(end="\\r\\n")
    reply(request, skip="no")
open("ends", "a").write(".")
"""
    exit, summary = crosscheck("--task clique --cases 5", script(code))
    assert (exit, summary["skipped"], Path("ends").read_text()) == (3, 5, ".")


def test_the_words_reach_the_command_as_they_are(crosscheck, script):
    words = ["$HOME", "a b", "; touch made", "*", "--", "--routing", "--json", ""]
    code = "for r in requests: reply(r, skip=''); json.dump(sys.argv[1:], open('argv', 'w'))"
    crosscheck("--task solve --cases 2", script(code, *words))
    assert json.loads(Path("argv").read_text()) == words


@pytest.mark.parametrize("command", ["./missing", "echo hi", ".", ""])
def test_a_command_that_cannot_start_is_bad_usage(mcrpc, command):
    done = mcrpc("crosscheck", "--task", "solve", "--", command)
    assert (done.code, done.out) == (2, "")
    assert f"cannot start {command!r}" in done.err


@linux
@pytest.mark.parametrize(
    "then",
    [
        "for r in requests: reply(r, skip='')",
        "for r in requests: reply(r, skip='')\ntime.sleep(100)",
        "sys.exit(1)",
        "print('garbage', flush=True); time.sleep(100)",
    ],
)
def test_nothing_outlives_the_run(crosscheck, script, then):
    _, summary = crosscheck("--task solve --cases 1 --timeout 60", script(FAMILY + then))
    assert survivors() == []
    assert "no reply" not in str(summary["errors"])


@linux
@pytest.mark.parametrize(
    ("number", "exit"),
    [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGHUP, -1), (signal.SIGKILL, -9)],
)
def test_nothing_outlives_a_signal(script, number, exit):
    wrong_then_stuck = """
reply(next(requests), clique_weight=99)
next(requests)
open("stuck", "w")
time.sleep(100)
"""
    launch = (
        "import signal, sys; from mcrpc_ref.cli.main import main\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL)\n"
        "sys.exit(main())"
    )
    options = ["crosscheck", "--task", "clique", "--json", "--timeout", "100", "--"]
    words = [sys.executable, "-c", launch, *options, *script(FAMILY + wrong_then_stuck)]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as harness:
        try:
            wait_until(lambda: os.path.exists("stuck"))
        finally:
            harness.send_signal(number)
        out, _ = harness.communicate(timeout=60)
    assert harness.returncode == exit
    if number == signal.SIGKILL:
        wait_until(lambda: not survivors())
        return
    assert survivors() == []
    summary = json.loads(out)
    assert (summary["wrong"], summary["interrupted"]) == (1, True)
    assert Path(summary["failure"]["certificate"]).is_file()
