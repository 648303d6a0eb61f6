"""A host program and this package share HiGHS. Each case needs a fresh process."""

import subprocess
import sys

import pytest

PRELUDE = """
import multiprocessing, highspy
from mcrpc_ref import generators, solve

def host(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVar(0, 1)
    assert highs.run() == highspy.HighsStatus.kOk

def ours():
    ring = generators.all_pairs(8, max_weight=50, seed=1)
    loaded = solve(ring, "min-load", time_limit=20)
    return solve(ring).clique_weight, loaded.routing

def forked():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply_async(ours).get(60)
"""


@pytest.mark.parametrize(
    "program",
    [
        "first = ours(); host(4); assert ours() == first; host(4); assert forked() == first",
        "first = ours(); assert forked() == first; host(1); assert ours() == first; host(1)",
    ],
    ids=["four threads", "one thread"],
)
def test_a_host_may_run_highs_and_fork_before_or_after_us(program):
    subprocess.run([sys.executable, "-c", PRELUDE + program], check=True, timeout=120)
