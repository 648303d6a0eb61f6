"""Run one measurement in a process of its own, under a time-out and a memory cap."""

import json
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from tqdm import tqdm

_MEMORY_CAP = 8 * 2**30
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}


class Run(NamedTuple):
    """Wall-clock seconds and peak memory of the whole process."""

    code: int
    output: str
    seconds: float
    megabytes: float


def python(*words, timeout, folder=None):
    """Run this interpreter with `words`, in `folder`. It is killed after `timeout` seconds."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        command = [sys.executable, *map(str, words)]
        child = subprocess.Popen(command, stdout=output, cwd=folder, env=os.environ | _ONE_THREAD)
        resource.prlimit(child.pid, resource.RLIMIT_AS, (_MEMORY_CAP, _MEMORY_CAP))
        alarm = threading.Timer(timeout, child.kill)
        alarm.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        alarm.cancel()
        output.seek(0)
        return Run(child.returncode, output.read(), seconds, usage.ru_maxrss / 1024)


def record(module, *words, timeout, may_die=False):
    """The JSON that a module prints, or an empty dict if it runs out of time.

    A crash raises `RuntimeError`, unless `may_die` is set and a signal ended the process.
    """
    run = python("-m", module, *words, timeout=timeout)
    if run.code and run.seconds < timeout and not (may_die and run.code < 0):
        raise RuntimeError(f"{module} failed on {words}")
    return {} if run.code else json.loads(run.output) or {}


def each(measure, work, jobs):
    """`measure(*item)` for each item, `jobs` at a time."""
    with ThreadPoolExecutor(jobs) as pool:
        return list(tqdm(pool.map(lambda item: measure(*item), work), total=len(work)))
