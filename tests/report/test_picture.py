import math
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import attrs
import pytest
from hypothesis import given, settings

from mcrpc_ref import Instance, certify, read_instance, report, solve
from mcrpc_ref.report import content as contents
from mcrpc_ref.report.text import clipped, number, text_width
from mcrpc_ref.support.errors import FalseClaim
from tests import brute, cases
from tests.report.samples import LIVE, drawn, lines, planned, report_text, routed, weighed

ROOT = Path(__file__).parents[2]


@settings(max_examples=60)
@given(routed(weights=cases.AWKWARD, max_demands=8))
def test_what_is_drawn_is_the_routing_by_the_definitions(case):
    instance, signs = case
    certificate, size = weighed(instance, signs), instance.ring.size
    svg, paths = drawn(certificate), brute.routes(instance, signs)
    weights = brute.weights(instance, signs)
    routes = {int(g.get("data-demand")): g for g in svg.iterfind(".//*[@data-demand]")}
    assert sorted(routes) == list(range(len(signs)))
    for demand, route in routes.items():
        first, length = int(route.get("data-first")), int(route.get("data-length"))
        assert {(first + step) % size + 1 for step in range(length)} == paths[demand]
        classes, asked = route.find("{*}path").get("class"), instance.demands[demand]
        assert ("fill-clique" in classes) == (demand in certificate.clique.witness)
        assert ("stroke-foreground" in classes) == (asked.pin is not None)
        onwards = asked.source in paths[demand]  # link i leaves node i clockwise
        assert route.findtext("{*}title").startswith(
            f"Demand {demand + 1}: {asked.source} → {asked.target},"
            f" {'clockwise' if onwards else 'anticlockwise'}. Weight: {number(weights[demand])}"
        )
        x, y = map(float, route.find("{*}path").get("d")[1:].split("A")[0].split())
        assert round(math.atan2(x, -y) / math.tau * size) % size + 1 == asked.source
    depth = {d: (float(g.get("data-inner")), float(g.get("data-outer"))) for d, g in routes.items()}
    for p, q in combinations(routes, 2):
        if paths[p] & paths[q]:
            assert depth[p][1] <= depth[q][0] or depth[q][1] <= depth[p][0]
    loads = [
        sum(weight for weight, path in zip(weights, paths, strict=True) if link in path)
        for link in range(1, size + 1)
    ]
    assert [bar.findtext("{*}title") for bar in svg.iterfind(".//*[@data-link]")] == [
        f"Between {link} and {link % size + 1}: load {number(load)}"
        for link, load in enumerate(loads, 1)
    ]


def test_bars_and_lines_share_one_scale():
    svg = drawn(certify(cases.FIGURE_1, "---++-").certificate)
    bars = [bar.find("{*}rect").get("width") for bar in svg.iterfind(".//*[@data-link]")]
    marks = [line.get("x1") for line in svg.iterfind(".//{*}line")]
    assert bars == [f"{20 * load}%" for load in (3, 2, 2, 4, 4, 4, 4, 4)]
    assert marks == [f"{20 * weight}%" for weight in (5, 3)]


def with_bound(result, value):
    bound = attrs.evolve(result.certificate.bound, value=value)
    return attrs.evolve(result.certificate, bound=bound)


@pytest.mark.parametrize(
    ("make", "headline"),
    [
        (lambda: solve(cases.FIGURE_1), "This routing is optimal"),
        (lambda: certify(cases.FIGURE_1, "---++-"), "This routing is not optimal"),
        (lambda: with_bound(solve(cases.FIGURE_1), 2), "Another routing could save at most 33.34%"),
        (lambda: with_bound(solve(cases.FIGURE_1), 0), "This routing is not shown to be optimal"),
        (
            lambda: with_bound(solve(cases.FIGURE_1), 3 - Fraction(1, 10**40)),
            "Another routing could save at most 3.4e-39%",
        ),
    ],
)
def test_the_verdict_claims_what_is_certified_and_no_more(make, headline):
    assert lines(make())[0] == headline


def test_the_figures_say_what_is_proved_and_what_is_only_compared():
    shown = lines(solve(cases.FIGURE_3).certificate, name="figure 3.csv")
    assert shown[1] == "figure 3.csv · 12 nodes, 6 demands"
    assert shown[3:13] == [
        "Proved by the certificate",
        *("15", "clique weight", "15", "needed at least"),
        "Computed for comparison, not proved",
        *("20", "with shortest routes", "5", "saved by this routing (25%)"),
    ]


def test_a_routing_heavier_than_the_shortest_shows_no_saving():
    assert lines(weighed(cases.FIGURE_1, "---++-")).count("more with this routing") == 1


@pytest.mark.parametrize("make", [weighed, planned])
def test_a_bound_under_pins_says_so(make):
    shown = " ".join(lines(make(LIVE)))
    assert "3 demands, 1 pinned" in shown
    assert "that keeps the pins" in shown


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (Instance.build(2), "There are no demands"),
        (Instance.build(10**9), "1\u202f000\u202f000\u202f000 nodes, 0 demands"),
        (Instance.build(3, [(1, 2, 0), (2, 3, 0)]), "weighs 0, and no routing has a lighter one"),
        (Instance.build(10**999, [(5, 10**998, 10**999)]), "weighs 1e+999"),
        (Instance.build(2, [(1, 2, Fraction(1, 10**999 + 1))]), "weighs ≈1e-999"),
        (Instance.build(["", " "], [("", " ", "7/3")]), "weighs 7/3"),
    ],
)
def test_extreme_instances_are_drawn(instance, words):
    assert words in " ".join(lines(weighed(instance)))
    assert words in report_text(weighed(instance), ".html")


def test_a_crowd_is_thinned_and_the_picture_says_so(monkeypatch):
    monkeypatch.setattr(contents, "MAX_ROUTES_ON_RING", 40)
    result = solve(Instance.build(10**9, [(k, k + 900, k) for k in range(1, 2000, 11)]), "shortest")
    svg = drawn(result.certificate)
    assert len(svg.findall(".//*[@data-demand]")) == 40
    assert "Only 40 routes are drawn" in " ".join(lines(result.certificate))
    titles = [bar.findtext("{*}title") for bar in svg.iterfind(".//*[@data-link]")]
    assert len(titles) <= 300
    assert any(title.endswith(f"load {number(result.load)}") for title in titles)


def test_names_stay_text_in_a_well_formed_file():
    names = ["</svg><script>x()</script>", "]]>&amp;\"'", "nul\0 \ud800 \uffff \u202e"]
    svg = drawn(planned(Instance.build(names, [(*names[:2], 1, "<b>\x1b")])), name=names[2])
    titles = [title.text for title in svg.iterfind(".//{*}title")]
    assert {*names[:2], r"nul\x00 \ud800 \uffff \u202e"} <= set(titles)
    assert titles[0].startswith(r"Demand <b>\x1b: ")
    assert svg.find(".//{*}script") is None


@pytest.mark.parametrize("name", ["x" * 100_000, "東" * 40, "W" * 9, "i" * 40])
def test_a_clipped_name_fits(name):
    assert "…" in clipped(name, 8)
    assert 6 < text_width(clipped(name, 8)) <= 8


def test_a_false_certificate_is_not_written(tmp_path):
    with pytest.raises(FalseClaim, match="rejected"):
        report.write_report(with_bound(solve(cases.FIGURE_1), 4), tmp_path / "a.html")
    assert list(tmp_path.iterdir()) == []


def test_the_picture_in_the_readme_is_current():
    """Any optimal routing will do. docs/report.md has the command that draws it again."""
    metro = read_instance(ROOT / "examples/metro.json")
    optimum = brute.optimum(metro)
    optima = (s for s in brute.routings(metro) if brute.clique_weight(metro, s) == optimum)
    certificates = (certify(metro, signs).certificate for signs in optima)
    current = (report_text(each, ".svg", name="metro.json") for each in certificates)
    assert (ROOT / "docs/ring.svg").read_text(encoding="utf-8") in current
