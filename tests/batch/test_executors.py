import os
import pickle
import signal
import threading
import weakref
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from mcrpc_ref import InputError, Instance
from mcrpc_ref.api.proposal import Proposal
from mcrpc_ref.batch import check_files, parallel, plan_files, solve_files
from mcrpc_ref.batch.records import Job
from mcrpc_ref.batch.running import run
from tests.commands import PATIENCE


class Remote(Executor):
    """Runs each task from its pickle, in a folder where the client's relative paths are not."""

    def __init__(self, folder):
        self.folder = folder

    def submit(self, task):
        future, home = Future(), os.getcwd()
        os.chdir(self.folder)
        future.set_result(pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(task))())))
        os.chdir(home)
        return future


def test_threads_give_the_serial_results(files):
    files = [*files[:2], "absent", *files[2:]]
    with ThreadPoolExecutor(3) as executor:
        assert list(solve_files(files, executor=executor)) == list(solve_files(files))


def test_workers_need_none_of_the_clients_files(files, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, elsewhere = [os.path.relpath(file) for file in files], tmp_path / "elsewhere"
    elsewhere.mkdir()
    options = {"certificate_dir": "out", "executor": Remote(elsewhere)}
    first = list(solve_files(names, **options))
    assert list(solve_files(names, **options)) == [record | {"skipped": True} for record in first]
    verdicts = check_files([r["certificate"] for r in first], executor=Remote(elsewhere))
    assert [record["verdict"] for record in verdicts] == ["verified"] * len(files)
    assert not list(elsewhere.iterdir())


def test_a_bug_on_one_file_stops_nothing(files, monkeypatch):
    monkeypatch.setattr("mcrpc_ref.Result.to_json", lambda r: {"n": 1 / (r.instance.ring.size - 2)})
    options = {"read": lambda file: Instance.build(int(file))}
    with ThreadPoolExecutor(2) as executor:
        for where in (None, executor):
            before, broken, after = solve_files(["3", "2", "4"], executor=where, **options)
            assert (before["n"], set(broken), after["n"]) == (1, {"file", "error", "bug"}, 0.5)
            assert "ZeroDivisionError" in broken["bug"]


def test_a_broken_executor_loses_nothing(files):
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        executor.submit(os._exit, 1)
        with pytest.warns(RuntimeWarning, match="executor has broken"):
            records = list(solve_files(files, executor=executor))
    assert records == list(solve_files(files))


def test_ctrl_c_reaches_a_search_that_a_broken_executor_has_left_to_us(monkeypatch):
    def search(start, budget, targets):
        signal.raise_signal(signal.SIGINT)
        assert budget.spent
        return Proposal(start)

    monkeypatch.setattr("mcrpc_ref.api.methods.optimise", search)
    (executor := ThreadPoolExecutor()).shutdown()
    records = solve_files(
        ["2", "3"], read=lambda size: Instance.build(int(size)), executor=executor
    )
    heeded = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.warns(RuntimeWarning, match="executor has broken"):
            assert next(records).keys() >= {"routing", "interrupted"}
        with pytest.raises(KeyboardInterrupt):
            next(records)
    finally:
        signal.signal(signal.SIGINT, heeded)


def test_a_slow_file_holds_up_nothing_but_the_printing(monkeypatch):
    monkeypatch.setattr(parallel, "BACKLOG", 50)
    read, finished, release = [], [], threading.Event()

    def prepare(file):
        read.append(file)
        return Job(lambda: {"waited": file == "0" and release.wait(PATIENCE), "read": len(read)})

    def note(record):
        finished.append(record["file"])
        if len(finished) == 53:
            release.set()

    names = [str(number) for number in range(200)]
    with ThreadPoolExecutor(2) as executor:
        records = list(run(names, prepare, executor, 2, note))
    assert [record["file"] for record in records] == names
    assert records[0] == {"file": "0", "waited": True, "read": 54}
    assert finished.index("0") == 53


def test_only_a_few_instances_are_in_memory_at_once():
    alive, most = weakref.WeakSet(), 0

    def read(file):
        nonlocal most
        alive.add(instance := Instance.build(int(file)))
        most = max(most, len(alive))
        return instance

    with ThreadPoolExecutor(2) as executor:
        names = map(str, range(2, 1002))
        records = solve_files(names, "shortest", read=read, executor=executor, jobs=2)
        assert sum(record["status"] == "optimal" for record in records) == 1000
    assert most <= 10


@pytest.mark.parametrize(
    "call",
    [
        lambda: solve_files("one.json"),
        lambda: solve_files([], "best"),
        lambda: solve_files([], time_limit=-1),
        lambda: solve_files([], jobs=0),
        lambda: solve_files([], within="0.9"),
        lambda: solve_files([], at_most="x"),
        lambda: plan_files([], at_most=-1),
        lambda: solve_files([], certificate_dir=__file__),
        lambda: check_files(["-", "-"]),
    ],
)
def test_bad_options_are_refused_at_the_call(call):
    with pytest.raises(InputError):
        call()
