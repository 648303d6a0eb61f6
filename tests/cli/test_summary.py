import re
from itertools import pairwise

from hypothesis import given

from mcrpc_ref import Instance, certify, solve, uncross
from mcrpc_ref.cli.summary import describe
from mcrpc_ref.support.figures import figure
from tests import brute
from tests.cases import FIGURE_1, FIGURE_3, routed
from tests.commands import seeded


def text(result):
    return "\n".join(describe(result))


def test_the_verdict_comes_first():
    first, second, *_ = describe(solve(FIGURE_3))
    assert first == "optimal: clique weight 15, lower bound 15, gap 0%"
    assert second.startswith("The shortest routing would cost 20.")


def test_a_routing_with_a_gap_is_never_called_optimal():
    assert "optimal" not in text(certify(FIGURE_1, "---++-", time_limit=0)).lower()


@given(routed(max_nodes=7))
def test_each_path_runs_from_source_to_target_over_the_links_of_its_route(case):
    instance, signs = case
    size = instance.ring.size
    lines = list(describe(certify(instance, signs, time_limit=0)))
    rows = [re.split("  +", line) for line in lines[lines.index("Routes") :][1:-2]] if signs else []
    for at, (demand, sign, row) in enumerate(zip(instance.demands, signs, rows, strict=True)):
        _, name, _, way, path = row
        stops = list(map(int, path.split(" > ")))
        assert name == f"{at + 1}: {demand.source} to {demand.target}"
        assert (stops[0], stops[-1]) == (demand.source, demand.target)
        links = brute.links(size, demand.source, demand.target, sign)
        assert set(stops) == links | {link % size + 1 for link in links}
        step = {"clockwise": 1, "anticlockwise": size - 1}[way]
        assert all((b - a) % size == step for a, b in pairwise(stops))
        assert (way == "clockwise") == (demand.source in links)


def test_long_results_are_abridged():
    instance = Instance.build(10**9, [(1, 1000 + at) for at in range(500)])
    shown = text(solve(instance, "shortest"))
    assert len(shown) < 3000
    assert shown.count("... and 480 more") == 2
    assert "1 > 2 > 3 > ... > 998 > 999 > 1000" in shown


def test_names_stay_text():
    instance = Instance.build(["\x1b[2J", "a\nb", "c"], [("\x1b[2J", "a\nb", 1, "\r\u202e")])
    lines = list(describe(solve(instance)))
    assert all(line.isprintable() for line in lines)
    assert r"\r\u202e: \x1b[2J to a\nb" in lines[-3]


def test_the_lp_shows_its_optimum_and_each_step():
    results = (solve(seeded(seed), "lp") for seed in range(100))
    result = next(result for result in results if result.relaxation.steps)
    shown, lp = text(result), result.relaxation
    assert f"LP optimum: {figure(lp.value)}," in shown
    assert shown.count("  move ") == len(lp.steps)
    for demand, share in zip(result.instance.demands, lp.optimum, strict=True):
        clockwise = figure(share if demand.source < demand.target else 1 - share)
        said = re.search(rf": {demand.source} to {demand.target} +{clockwise} of it clock", shown)
        assert said or share in (0, 1)


def test_fpt_shows_k_and_min_load_its_caveat():
    result = solve(FIGURE_1, "fpt")
    assert f"k = {result.k}." in text(result)
    assert "not certified minimal" in text(solve(FIGURE_1, "min-load"))


def test_uncrossing_shows_its_flips():
    shown = text(uncross(Instance.build(["A", "B", "C", "D"], [("A", "B"), ("C", "D")]), "--"))
    assert "after 1 flip\n  1: A to B and 2: C to D\n" in shown
