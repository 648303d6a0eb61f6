"""The chart of a plan, read back from the picture as a person would read it."""

import re
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings

from mcrpc_ref import Instance, certify, read_input
from mcrpc_ref.report import content as contents
from mcrpc_ref.report import wavelengths
from tests import brute
from tests.report.samples import drawn, lines, planned, report_text, routed

ROOT = Path(__file__).parents[2]
RECTANGLE = re.compile(r"M(\S+) ([\d.]+)H([\d.]+)v([\d.]+)H\1z")
TWINS = Instance.build(4, [(1, 2, 3), (1, 2, 3)])


def cells(svg, links, count):
    """Every (demand, link, wavelength) whose middle is painted."""
    canvas = svg.find(".//*[@class='mcrpc-blocks']")
    *_, width, height = map(float, canvas.get("viewBox").split())
    for path in canvas.iterfind(".//{*}path"):
        for corners in RECTANGLE.findall(path.get("d")):
            left, top, right, depth = map(float, corners)
            for link, k in product(range(1, links + 1), range(1, count + 1)):
                x, y = (k - 0.5) * width / count, (link - 0.5) * height / links
                if left < x < right and top < y < top + depth:
                    yield int(path.get("data-demand")), link, k


@settings(max_examples=60)
@given(routed())
def test_the_painted_cells_are_the_plan(case):
    instance, signs = case
    certificate = planned(instance, signs)
    plan, svg = certificate.plan, drawn(certificate)
    held = [
        (demand, link, k)
        for demand, path in enumerate(brute.routes(instance, signs))
        for link in path
        for first, last in plan.assignment[demand]
        for k in range(first, last + 1)
    ]
    if not held:
        assert svg.find(".//*[@class='mcrpc-blocks']") is None
        return
    assert sorted(cells(svg, instance.ring.size, plan.wavelengths)) == sorted(held)


@pytest.mark.parametrize("count", [1, 22, 461, 3 * 10**9])
def test_each_number_on_the_axis_stands_over_its_wavelength(count):
    svg = drawn(planned(Instance.build(2, [(1, 2, count)])))
    ticks = svg.findall(".//*[@class='mcrpc-text']//{*}text[@class='fill-muted']")
    assert len(ticks) >= min(count, 5)
    for tick in ticks:
        share = (int("".join(tick.text.split())) - 0.5) / count
        assert float(tick.get("x").rstrip("%")) == pytest.approx(100 * share, abs=0.001)


@pytest.mark.parametrize(
    ("signs", "assignment", "headline", "saving"),
    [
        (
            "+-",
            None,
            "uses 3 wavelengths, the fewest possible",
            ["3", "or more saved by this plan (50%)"],
        ),
        ("++", None, "uses 6 wavelengths, at most 3 more than needed", []),
        # The routing is the lightest there is, but that does not make the plan the best.
        (
            "+-",
            (((1, 3),), ((5, 7),)),
            "spans 7 wavelengths (6 in use), at most 4 more than needed",
            [],
        ),
    ],
)
def test_the_verdict_and_the_saving_are_about_wavelengths(signs, assignment, headline, saving):
    shown = lines(planned(TWINS, signs, assignment))
    assert " ".join(shown).startswith(f"This plan {headline} ")
    start = shown.index("needed at least") + 1
    assert shown[start : shown.index("Wavelengths on each link")] == [
        "Computed for comparison, not proved",
        *("6", "needed at least on shortest routes"),
        *saving,
    ]


def test_a_plan_that_clashes_is_not_drawn():
    with pytest.raises(ValueError, match="rejected"):
        report_text(planned(TWINS, "++", (((1, 3),), ((3, 5),))), ".html")


def test_the_size_follows_the_demands_and_not_the_channels():
    few, many = (
        len(report_text(planned(Instance.build(9, [(1, 5, w), (3, 8, w + 1)])), ".html"))
        for w in (1000, 10**900)
    )
    assert many < 2 * few


def test_a_thinned_chart_does_not_call_a_blank_free(monkeypatch):
    comb = (tuple((k, k) for k in range(1, 40, 2)),)
    combed = planned(Instance.build(2, [(1, 2, 20)]), assignment=comb)
    assert "a blank is free" in " ".join(lines(combed))
    assert "21 and 23 and 8 more ranges" in report_text(combed, ".html")
    monkeypatch.setattr(wavelengths, "MAX_BLOCKS", 5)
    assert len(list(cells(drawn(combed), 2, 39))) == 5
    assert "a blank may be in use" in " ".join(lines(combed))

    monkeypatch.setattr(contents, "MAX_ROUTES_ON_RING", 1)
    monkeypatch.setattr(contents, "MAX_ROUTES_IN_PLAN", 1)
    page = report_text(planned(TWINS), ".html")
    assert "a blank may be in use" in page
    assert "Routes of 1 of the 2 demands" in page


def test_the_picture_in_the_guide_is_current(monkeypatch, tmp_path):
    """Any best plan will do. To draw it again, give the guide's `plan` --report docs/plan.svg."""
    monkeypatch.chdir(ROOT)
    given = read_input("examples/traffic.csv", order="examples/ring.txt", rate=100)
    stored = (ROOT / "docs/plan.svg").read_text(encoding="utf-8")
    signs, assignment = "", []
    for demand in given.instance.demands:
        way, held = re.search(rf"Demand {demand.id}: .*?, (\w+)\..*?ths: (.*?)\.", stored).groups()
        signs += "+" if demand.direction("+") == way else "-"
        ranges = (part.split(" to ") for part in held.split(" and "))
        assignment.append([(int(ends[0]), int(ends[-1])) for ends in ranges])
    best = certify(given, signs, assignment=assignment)
    assert best.status == "optimal"
    best.write_report(path := tmp_path / "plan.svg", name="traffic.csv")
    assert path.read_text(encoding="utf-8") == stored
