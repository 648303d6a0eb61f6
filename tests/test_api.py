import ast
import importlib
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import mcrpc_ref
from mcrpc_ref import METHODS, InputError, Instance, certify, check, solve
from mcrpc_ref.certificate import document
from tests.cases import FIGURE_1, FIGURE_3
from tests.commands import HOPELESS

LAYERS = [
    "support checker",
    "model",
    "certificate formats smt",
    "algorithms verification mip",
    "engine",
    "planning",
    "report",
    "api",
    "theory",
    "generators",
    "batch crosscheck",
    "testing",
    "cli",
]


def test_imports_run_one_way():
    level = {name: at for at, names in enumerate(LAYERS) for name in names.split()}
    root = Path(mcrpc_ref.__file__).parent
    for path in root.rglob("*.py"):
        owner = path.relative_to(root).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            if owner in level and isinstance(node, ast.ImportFrom) and not node.level:
                for alias in node.names:
                    package, used, *_ = f"{node.module}.{alias.name}".split(".")
                    if package == "mcrpc_ref" and used not in (owner, "__version__"):
                        assert level[used] < level[owner], f"{path} imports {used}"


def test_solvers_load_only_when_they_are_used():
    code = (
        "import sys, mcrpc_ref as m, mcrpc_ref.cli.check;"
        "assert m.check(m.solve(m.Instance.build(2, [(1, 2)] * 2), 'shortest').certificate);"
        "print(*{'numpy', 'highspy', 'z3', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (Instance.build(5), 0),
        (Instance.build(5, [(1, 3, 0), (2, 4, 0)]), 0),
        (Instance.build(10**9, [(1, 10**8, 10**30), (5, 10**9 - 5, 10**30)]), 2 * 10**30),
    ],
)
def test_every_method_answers_the_extremes(method, instance, optimum):
    verdict = check(solve(instance, method).certificate, instance=instance)
    assert verdict.clique_weight == optimum


def test_check_takes_a_certificate_in_any_form(tmp_path):
    certificate = solve(FIGURE_1).certificate
    certificate.write(path := tmp_path / "c.json")
    forms = [certificate, path, str(path), path.read_bytes(), json.loads(path.read_text())]
    assert [check(form).clique_weight for form in forms] == [3] * 5
    assert check(tmp_path / "missing.json").verdict == "malformed"
    assert check({"format": object()}).verdict == "malformed"


def test_check_compares_ring_ends_and_weights_but_not_ids():
    certificate = solve(Instance.build(3, [(1, 2, 2, "x")])).certificate
    assert check(certificate, instance=Instance.build(["1", "2", "3"], [(2, 1, "4/2")]))
    for nodes, rows in [
        (4, [(1, 2, 2)]),
        (3, []),
        (3, [(1, 3, 2)]),
        (3, [(1, 2, 3)]),
        ([1, 2, 4], [(1, 2, 2)]),
    ]:
        assert check(certificate, instance=Instance.build(nodes, rows)).verdict == "rejected"


@pytest.mark.parametrize(
    ("pin", "minus_weight", "words"),
    [
        (None, 3, "is pinned anticlockwise in the certificate, but free in the instance"),
        ("-", 3, "is pinned anticlockwise in the certificate, but pinned clockwise in the"),
        ("+", None, "weighs 3 clockwise in the certificate, not 2"),
    ],
)
def test_check_compares_pins_and_both_weights_in_the_instances_words(pin, minus_weight, words):
    result = solve(Instance.build(3, [(1, 2, 2, None, "+", 3)]))
    verdict = check(result, instance=Instance.build(3, [(2, 1, 2, "live", pin, minus_weight)]))
    assert (verdict.verdict, words in verdict.findings[0]) == ("rejected", True)
    assert verdict.findings[0].endswith("that is demand 'live' (2 to 1)")


def test_a_gap_is_inconclusive_when_the_optimum_is_required():
    verdict = check(solve(FIGURE_3, "shortest").certificate, require_optimal=True)
    assert (verdict.verdict, bool(verdict), verdict.optimal) == ("inconclusive", False, False)


def test_ctrl_c_returns_the_best_so_far_and_restores_the_handler():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        signals = iter([signal.SIGINT])
        result = solve(HOPELESS, progress=lambda *_: [os.kill(os.getpid(), s) for s in signals])
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert (result.interrupted, result.status) == (True, "feasible")
    assert check(result.certificate)


def test_a_certificate_past_the_size_limit_is_not_written(tmp_path, monkeypatch):
    (path := tmp_path / "c.json").write_text("old")
    monkeypatch.setattr(document, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="past the limit"):
        solve(FIGURE_1).certificate.write(path)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("c.json", "old")]


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "c.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        solve(FIGURE_1).certificate.write(path)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("c.json", "old")]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve(FIGURE_1, "best"), "unknown method"),
        (lambda: solve(FIGURE_1, time_limit=-1), "time limit"),
        (lambda: solve(FIGURE_1, time_limit=float("nan")), "time limit"),
        (lambda: certify(FIGURE_1, "++++++", within="1/2"), "at least 1"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_within_is_exact_for_a_float():
    worse = certify(Instance.build(2, [(1, 2, 20), (1, 2, 3)]), "++")
    assert (worse.clique_weight, worse.lower_bound) == (23, 20)
    assert worse.is_within(1.15)
    assert worse.is_within("23/20")


def test_the_docs_name_everything_that_the_package_exports():
    page = (Path(mcrpc_ref.__file__).parents[1] / "docs" / "python-api.md").read_text()
    for module in ("", ".batch", ".checker", ".formats"):
        names = importlib.import_module(f"mcrpc_ref{module}").__all__
        assert [name for name in names if not re.search(rf"`{name}\b", page)] == []


@pytest.mark.parametrize(
    "call",
    [
        mcrpc_ref.formats.instance_json,
        mcrpc_ref.formats.instance_csv,
        lambda instance: mcrpc_ref.formats.routes_csv(instance, "+"),
        lambda instance: mcrpc_ref.formats.read_routing("routes.csv", instance),
        lambda instance: mcrpc_ref.Routing(instance, "+"),
    ],
)
def test_a_path_is_refused_where_only_an_instance_will_do(call):
    with pytest.raises(mcrpc_ref.InputError, match="expected an Instance, not str"):
        call("metro.json")
