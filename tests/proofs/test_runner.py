"""The command, and that it notices a definition broken on purpose."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proofs.runner import main

ROOT = Path(__file__).parents[2]


@pytest.fixture
def copy(tmp_path):
    for package in ("proofs", "mcrpc_ref"):
        shutil.copytree(ROOT / package, tmp_path / package)
    return tmp_path


def prove(root, *lemmas):
    command = [sys.executable, "-m", "proofs", *lemmas]
    environment = {**os.environ, "PYTHONPATH": str(root)}
    return subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)


def test_it_prints_the_statement_scope_and_counterexample(capsys):
    assert main(["two-approximation"]) == 0
    out = " ".join(capsys.readouterr().out.split())
    assert "proved two-approximation (all n, any number of demands; " in out
    assert "at most twice the clique weight of any routing" in out
    assert "False with 1.99 for 2: n = " in out
    assert "proved termwise" in out


def test_unknown_exits_3(capsys):
    assert main(["meeting", "--resource-limit", "1"]) == 3
    assert "Lemmas proved: 0 of 1." in capsys.readouterr().out


@pytest.mark.parametrize(
    "words", [["no-such-lemma"], ["--resource-limit", "0"], ["meeting", "--smtlib", __file__]]
)
def test_bad_usage_exits_2(words):
    with pytest.raises(SystemExit) as stop:
        main(words)
    assert stop.value.code == 2


def test_export_writes_the_base_and_the_step(tmp_path):
    assert main(["length", "--smtlib", str(tmp_path / "new")]) == 0
    names = {path.name for path in (tmp_path / "new").iterdir()}
    assert names == {"length.smt2", "links-so-far.base.smt2", "links-so-far.step.smt2"}


@pytest.mark.parametrize(
    ("file", "right", "wrong", "lemma"),
    [
        ("proofs/ring.py", "link) < length(r)", "link) <= length(r)", "meeting"),
        ("proofs/ring.py", "r != other(s)", "r != s", "collision"),
        ("proofs/ring.py", "low(q) < high(p)", "low(q) <= high(p)", "crossing"),
        ("proofs/theorems/two_approximation.py", "n / 2", "n / 3", "two-approximation"),
        ("mcrpc_ref/model/route.py", "link) < self", "link) <= self", "code-route-meets"),
        ("mcrpc_ref/model/demand.py", "a < c < b < d", "a <= c < b < d", "code-demand-crosses"),
        (
            "mcrpc_ref/model/route.py",
            "return self.holds(route.start)",
            "return self.length in {1, 2} or self.holds(route.start)",
            "code-route-meets",
        ),
    ],
)
def test_a_broken_definition_exits_1(copy, file, right, wrong, lemma):
    source = (copy / file).read_text(encoding="utf-8")
    assert right in source
    (copy / file).write_text(source.replace(right, wrong), encoding="utf-8")
    run = prove(copy, lemma)
    assert run.returncode == 1, run.stderr
    assert "\nfailed: " in run.stdout
    assert f"proved {lemma} " not in run.stdout


def test_every_stated_lemma_is_run_wherever_it_is_stated(copy):
    """One through another module's helper, and one in a module that no list names."""
    folder = copy / "proofs"
    for path in [*folder.glob("*/*.py"), folder / "model_code.py", folder / "small_rings.py"]:
        if path.parent.name != "kernel":
            path.write_text("")
    head = "from proofs.kernel import lemma\nfrom proofs.kernel.logic import n\n"
    (folder / "sums.py").write_text(head + "def claim(name): lemma(name, '', then=n < 0)")
    (folder / "small_rings.py").write_text("from proofs.sums import claim\nclaim('borrowed')")
    (folder / "theorems" / "stray.py").write_text(head + "lemma('unlisted', '', then=n < 0)")
    run = prove(copy)
    assert run.returncode == 1, run.stderr
    assert run.stdout.endswith("failed: borrowed\nfailed: unlisted\n")
