"""What the report adds for a planner: live circuits, the grid, free wavelengths and assumptions."""

import re
from fractions import Fraction

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcrpc_ref import Instance, certify
from mcrpc_ref.formats.assumptions import Assumption
from mcrpc_ref.formats.details import Details
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.verification.gates import Gates
from tests import brute
from tests.report.samples import planned, routed
from tests.report.test_reading_back import body_of, numbers, written

RING = Instance.build(
    ["Oslo", "Bergen", "Bodø", "Alta"],
    [
        ("Oslo", "Bodø", 2, "old", "+", None, [(1, 2)]),
        ("Bergen", "Alta", 3, "busy", "+", None, [(5, 6)]),
        ("Alta", "Oslo", 1, "added"),
    ],
)
GRID = Grid.parse("191.35:191.80:0.05")
DETAILS = Details(
    assumptions=(Assumption("column", "<b>t.csv: row 1", "took 'Gb' as the weight", "--weight"),),
    span_km=tuple(map(Fraction, ("100", "250.5", "40", "900"))),
    rates=(("400G", "100G"), ("400G", None), ("200G", "100G")),
    grid=GRID,
)


def grown_ring(**changes):
    result = certify(RING, "++-", assignment=[[(1, 2)], [(4, 6)], [(1, 1)]])
    return attrs.evolve(result, **{"details": DETAILS, **changes})


def text_of(element):
    return " ".join("".join(element.itertext()).split())


def test_the_table_gives_each_change_length_rate_and_the_names_of_the_grid():
    page = body_of(written(grown_ring(), "a.html"))
    rows = [[cell.text for cell in row] for row in page.iterfind(".//tr")]
    assert [row[2:6] for row in rows] == [
        ["Length", "Rate", "Channels", "Wavelengths"],
        ["350.5 km", "400G", "2", "191.35 to 191.40"],
        ["290.5 km", "400G", "3", "191.50 to 191.60"],
        ["900 km", "100G", "1", "191.35"],
    ]
    notes = [row[6].split(",")[0] for row in rows[1:]]
    assert notes == ["Kept", "Grown from 191.55 to 191.60", "New"]


def test_kept_grown_and_new_circuits_have_their_own_colours():
    page = body_of(written(grown_ring(), "a.html"))
    for demand, change in enumerate(["kept", "grown", "new"]):
        blocks = page.find(f".//*[@class='mcrpc-blocks']/*/*[@data-demand='{demand}']/..")
        route = page.find(f".//*[@class='mcrpc-routes']/*[@data-demand='{demand}']/path")
        assert f"fill-{change}" in blocks.get("class")
        assert f"fill-{change}" in route.get("class")


def test_the_axis_spans_the_grid_and_uses_its_names():
    page = body_of(written(grown_ring(), "a.html"))
    ticks = page.findall(".//*[@class='mcrpc-text']//text[@class='fill-muted']")
    places = {tick.text: tick.get("x") for tick in ticks}
    assert places == {f"191.{35 + 5 * k}": f"{10 * k + 5}%" for k in range(10)}


@pytest.mark.parametrize("name", ["a.html", "a.svg"])
def test_the_page_and_the_picture_give_the_same_account(name):
    text = written(grown_ring(), name)
    for words in (
        "This plan spans 6 wavelengths (5 in use), the fewest possible",
        "that keeps the live circuits",
        "are adjacent",
        "--grid passed",
        "needed at least if planned afresh",
        "5 are free all round the ring: 191.45 and 191.65 to 191.80",
        "&lt;b&gt;t.csv: row 1: took 'Gb' as the weight (--weight overrides)",
    ):
        assert words in " ".join(re.sub("<.*?>", " ", text).split())
    assert "Pinned:" not in text


def test_a_plan_past_its_limit_shows_the_limit_and_calls_nothing_above_it_free():
    result = grown_ring(details=Details(), gates=Gates(at_most=Fraction(4)))
    page = body_of(written(result, "a.html"))
    assert page.find(".//*[@data-outcome='failed']").text.startswith("--at-most failed")
    assert page.find(".//*[@class='mcrpc-limit stroke-foreground']/line").get("x1") == "66.6667%"
    assert "Of the wavelengths 1 to 4, 1 is free all round the ring: 3." in text_of(page)


def test_split_ranges_are_not_called_adjacent():
    split = certify(Instance.build(2, [(1, 2, 2)]), "+", assignment=[[(1, 1), (3, 3)]])
    assert "The wavelengths of 1 demand are not adjacent." in written(split, "a.html")


@settings(max_examples=30)
@given(routed(weights=st.integers(1, 3)))
def test_the_free_wavelengths_of_each_link_are_those_that_no_route_uses(case):
    instance, signs = case
    assignment = planned(instance, signs).plan.assignment
    result = certify(instance, signs, assignment=assignment, time_limit=0)
    items = body_of(written(result, "a.html")).findall(".//*[@class='mcrpc-free']/li")
    assert len(items) == (instance.ring.size if signs else 0)
    for link, item in enumerate(items, 1):
        free = set(range(1, result.wavelengths + 1))
        for path, ranges in zip(brute.routes(instance, signs), assignment, strict=True):
            free -= {k for first, last in ranges for k in range(first, last + 1) if link in path}
        assert item[0].text.startswith(f"{link} to ")
        assert numbers(item[0].tail.split(".")[0].partition(":")[2]) == free
