"""What the releases 4a826c1 and e301161 offered still works, and what they stored still opens.

The files in released/ were written by those two releases, and are never edited.
"""

import importlib
import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.commands import METRO

HERE = Path(__file__).parent
BATCH = "time_limit certificate_dir read executor jobs finished"
ADDED_CALLS = {
    "mcrpc_ref": """
        FalseClaim() Method() Status() Demand(source target weight id pin minus_weight)
        Result(* certificate shortest_weight interrupted inconclusive relaxation k notes)
        solve(instance method * within at_most) plan(instance * at_most time_limit progress)
        certify(instance routing * assignment)
        read_instance(path * skip totals rate split as_channels)""",
    "mcrpc_ref.theory": "pin_extreme(instance)",
    "mcrpc_ref.generators": "with_long_way(instance factor) with_pins(instance share * seed)",
    "mcrpc_ref.testing": "crosscheck(command task) routed_instances(* pins two_sided_weights)",
    "mcrpc_ref.formats": "routes_csv(instance routing assignment)",
    "mcrpc_ref.batch": f"""
        solve_files(files method * within at_most {BATCH}) plan_files(files * at_most {BATCH})""",
    "mcrpc_ref.report": "write_report(certificate path * name)",
    "mcrpc_ref.checker": "accepts(data)",
}
READING = "columns decimal encoding format order pairs rate sheet skip split totals"
OUTPUTS = "certificate json output report"
SEARCH = "at-most certificate-dir files-from jobs require-optimal scheduler time-limit"
ADDED_FLAGS = {
    "solve": f"{READING} {OUTPUTS} {SEARCH} within",
    "plan": f"{READING} {OUTPUTS} {SEARCH}",
    "certify": f"{READING} {OUTPUTS} require-optimal",
    "uncross": f"{READING} {OUTPUTS}",
    **dict.fromkeys(("check", "inspect", "convert"), READING),
}
TRAFFIC = "traffic.csv --order ring.txt --rate 100"


def test_a_program_for_the_first_release_still_runs(tmp_path):
    shutil.copytree(METRO.parent, tmp_path / "examples")
    words = [sys.executable, HERE / "first_release.py"]
    run = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout == "all is as it was\n", run.stderr


@pytest.mark.parametrize("module", ADDED_CALLS)
def test_the_calls_that_the_second_release_added_take_the_same_arguments(module):
    for name, words in re.findall(r"(\w+)\((.*?)\)", ADDED_CALLS[module]):
        call = getattr(importlib.import_module(module), name)
        if words:
            in_order, _, by_name = (part.split() for part in words.partition("*"))
            bound = inspect.signature(call).bind(*in_order, **{word: word for word in by_name})
            assert all(key == value for key, value in bound.arguments.items()), name


@pytest.mark.parametrize("command", ADDED_FLAGS)
def test_the_flags_that_the_second_release_added_are_still_there(mcrpc, command):
    offered = re.findall(r"--([\w-]+)", mcrpc(command, "--help").out)
    assert set(ADDED_FLAGS[command].split()) <= set(offered)


@pytest.mark.parametrize(
    ("line", "code", "expected"),
    [
        ("solve metro.json --certificate-dir first-batch", 0, {"clique_weight": "22"}),
        ("solve metro.json --certificate-dir first-batch --method lp", 0, {"method": "lp"}),
        ("solve metro.json --certificate-dir first-batch --method min-load", 0, {"load": "21"}),
        ("solve metro.json --certificate-dir second-batch --at-most 25 --time-limit 0", 3, {}),
        (f"plan {TRAFFIC} --certificate-dir second-batch", 0, {"wavelengths": 13}),
        ("certify metro.json --routing-file first-routes.csv", 0, {"clique_weight": "22"}),
        (f"certify {TRAFFIC} --routing-file second-plan.csv", 0, {"wavelengths": 13}),
    ],
)
def test_released_batches_and_tables_open(mcrpc, tmp_path, monkeypatch, line, code, expected):
    monkeypatch.chdir(shutil.copytree(HERE / "released", tmp_path / "released"))
    run = mcrpc(*line.split(), "--json")
    (record,) = run.objects
    assert (run.code, "skipped" in record) == (code, "--certificate-dir" in line)
    assert {key: record[key] for key in expected} == expected
