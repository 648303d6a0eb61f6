"""The limit on what a check may cost, and running out of memory."""

import json
import re

import pytest

from benchmarks import checking
from mcrpc_ref import checker
from mcrpc_ref.checker import cost, ordinary, proved
from mcrpc_ref.checker.__main__ import main
from tests.checker import stored

COSTLY = {
    "idle forces": 3000,
    "idle forces, 999 digits": 1500,
    "forced branches": 3000,
    "deep branches": 3000,
    "deep splits": 2000,
    "long rows": 1400,
    "one price of 3,990 digits": 2000,
    "wide gaps": 4000,
    "short priced rows": 3000,
    "many caps": 2000,
}


@pytest.mark.parametrize("family", checking.FAMILIES)
def test_a_small_member_of_each_costly_family_is_verified(family):
    assert checker.check_text(checking.text_of(family, 12))


@pytest.mark.parametrize("family", COSTLY)
def test_a_large_one_is_refused_before_any_claim_is_checked(family, monkeypatch):
    monkeypatch.delattr(ordinary, "findings")
    verdict = checker.check_text(checking.text_of(family, COSTLY[family]))
    assert (verdict.verdict, verdict.rule, bool(verdict)) == ("inconclusive", "cost", False)
    assert re.search(r"past the limit of \d+ .*--cost-limit \d+", verdict.findings[0])


@pytest.mark.parametrize(("limit", "unit"), [("_STEPS", "steps"), ("_MEMORY", "MiB")])
def test_the_advised_limit_is_the_least_that_admits_the_file(limit, unit, monkeypatch):
    monkeypatch.setattr(cost, limit, 10_000)
    text = checking.text_of("idle forces", 100)
    (finding,) = checker.check_text(text).findings
    needed = int(re.search(r"--cost-limit (\d+)", finding)[1])
    assert unit in finding
    assert checker.check_text(text, cost_limit=needed - 1).verdict == "inconclusive"
    assert checker.check_text(text, cost_limit=needed)
    assert checker.check_text(text, cost_limit=None)


def test_the_limit_grows_with_a_file_of_more_than_one_mebibyte(monkeypatch):
    monkeypatch.setattr(cost, "_STEPS", 1000)
    text = checking.text_of("idle forces", 100)
    assert not checker.check_text(text.ljust(2**20))
    assert checker.check_text(text.ljust(2**20 + 100_000))


def test_the_comparison_of_a_plans_blocks_counts_too(monkeypatch):
    text = checking.text_of("nested frames", 100)
    monkeypatch.setattr(checker, "estimate", lambda *_: (0, 0))
    monkeypatch.setattr(cost, "_STEPS", 8 * len(text) + 1000)
    assert checker.check_text(text).rule == "cost"


def test_a_large_plan_that_clashes_is_rejected_and_not_refused():
    demands = [checking.demand(1, 2, 1)] * 7000
    clique = {"clique_weight": "7000", "witness": list(range(7000))}
    document = checking.planned(demands, [[(1, 1)]] * 7000, nodes=2, **clique)
    assert checker.check_text(json.dumps(document)).rule == "clash"


@pytest.mark.parametrize("cost_limit", [0, -1, 1.5, True, "2"])
def test_a_limit_is_a_whole_number_from_one(cost_limit):
    with pytest.raises(ValueError, match="cost_limit"):
        checker.check_text("{}", cost_limit=cost_limit)


def test_the_standalone_checker_exits_3_and_takes_the_option(monkeypatch, capfd):
    monkeypatch.setattr(cost, "_STEPS", 1000)
    path = str(stored.FOLDER / "worked/example.json")
    assert main([path]) == 3
    assert "inconclusive" in capfd.readouterr().out
    assert main([path, "--cost-limit", "100"]) == 0
    assert main([path, str(stored.FOLDER / "forged/version.json")]) == 2


@pytest.mark.parametrize(
    ("module", "name"),
    [(checker, "read"), (checker, "load"), (ordinary, "findings"), (proved, "_CHECK")],
)
def test_running_out_of_memory_is_inconclusive(module, name, monkeypatch, capfd):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(module, name, fail)
    assert main([str(stored.FOLDER / "worked/example.json")]) == 3
    output = capfd.readouterr()
    assert ("ran out of memory" in output.out, output.err) == (True, "")
