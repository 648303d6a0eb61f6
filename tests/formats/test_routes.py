"""Directions in words, and wavelengths, in the routes table."""

import csv
import datetime
import io
import re
from unicodedata import normalize

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcrpc_ref import InputError, Instance
from mcrpc_ref.formats import read_instance, read_routing, routes_csv
from mcrpc_ref.formats.routes import read_routes
from tests import brute
from tests.cases import constrained

RING = Instance.build(list("ABCD"), [("A", "C", 5, "x"), ("D", "B", 1, "y")])
SIGNS, WAVELENGTHS = "++", [((1, 4), (7, 7)), ((5, 5),)]
NUMBERS = st.integers(1, 40) | st.integers(1, 10**20)
RANGES = st.lists(st.tuples(NUMBERS, NUMBERS).map(sorted).map(tuple), max_size=3).map(tuple)


def table(*rows):
    csv.writer(out := io.StringIO()).writerows(rows)
    return out.getvalue()


def test_the_columns():
    assert routes_csv(RING, SIGNS, WAVELENGTHS).splitlines() == [
        "number,id,source,target,weight,direction,path,way_round,wavelengths",
        "1,x,A,C,5,+,A > B > C,clockwise,1 to 4 and 7",
        "2,y,D,B,1,+,D > C > B,anticlockwise,5",
    ]


@given(constrained(), st.data())
def test_a_plan_reads_back_by_either_column(save, instance, data):
    signs = data.draw(st.sampled_from(list(brute.routings(instance))))
    assignment = [data.draw(RANGES.filter(bool)) for _ in signs]
    rows = list(csv.DictReader(io.StringIO(routes_csv(instance, signs, assignment))))
    assert [row["weight"] for row in rows] == list(map(str, brute.weights(instance, signs)))
    for row, d, sign in zip(rows, instance.demands, signs, strict=True):
        onwards = d.source in brute.links(instance.ring.size, d.source, d.target, sign)
        assert row["way_round"] == ("clockwise" if onwards else "anticlockwise")
        # A spreadsheet leaves alone a short whole number, and text that has a word in it.
        assert re.fullmatch(r"\d{1,11}|\d+( (to|and) \d+)+", row["wavelengths"])
    for way in ("direction", "way_round"):
        kept = ["wavelengths", "number", "target", "source", way]
        text = table(kept, *([row[name] for name in kept] for row in reversed(rows)))
        assert read_routes(save(text), instance) == (signs, assignment)


def test_a_table_from_before_the_words_is_read(save):
    text = "number,id,source,target,weight,direction,path\n"
    text += "1,x,A,C,5,-,A > D > C\n2,y,D,B,1,+,D > C > B\n"
    assert read_routes(save(text), RING) == ("-+", None)


def test_a_plan_is_an_instance_too(save):
    assert read_instance(save(routes_csv(RING, SIGNS, WAVELENGTHS)), order=list("ABCD")) == RING


@pytest.mark.parametrize(
    "text",
    [
        "from,to,direction\nA,C,Clockwise\nD,B,counter-clockwise\n",
        "from;to;Way round\nD;B;CCW\nA;C;cw\n",
        "from,to,direction\nC,A,anticlockwise\nB,D,clockwise\n",  # from the row's own source
        "from,to,direction,way_round\nA,C,,clockwise\nD,B,+,\n",
        "from,to,Route\nA,C,A-B-C\nD,B,D-C-B\n",
        "from,to,Route\nA,C,CW\nD,B,CCW\n",
        "clockwise\r\nanticlockwise\r\n",
        "cw, ccw",
    ],
)
def test_directions_in_words(save, text):
    assert read_routing(save(text), RING) == SIGNS


def plan_with(cell):
    rows = ["A", "C", "cw", cell], ["D", "B", "ccw", "5.0"]
    return ["source", "target", "direction", "Wavelengths"], *rows


@pytest.mark.parametrize(
    "cell", ["1-4,7", "1 \u2013 4; 7", "1..4 7", "'1-4 & 7", "1 TO 4, and 7", "1\xa0to\xa04+7"]
)
def test_wavelengths_as_people_type_them(save, cell):
    assert read_routes(save(table(*plan_with(cell))), RING) == (SIGNS, WAVELENGTHS)


@pytest.mark.parametrize(
    "cell", ["04-Jan", "1/4/2025", "2025-01-04", "1.4", "1.23457E+11", "0-4", "4-1", "-3", "red"]
)
def test_wavelengths_that_could_be_misread_are_refused(save, cell):
    path = save(table(*plan_with(cell)))
    with pytest.raises(InputError, match=f"line 2: the wavelengths are '{re.escape(cell)}'"):
        read_routes(path, RING)
    assert read_routing(path, RING) == SIGNS


def test_a_range_that_a_workbook_made_a_date_is_refused(save, workbook):
    with pytest.raises(InputError, match=r"row 2: .*into a date"):
        read_routes(save(workbook(Plan=plan_with(datetime.date(2025, 1, 4)))), RING)


def test_a_blank_column_is_no_plan_and_an_unknown_one_is_noted(save, notes):
    text = "source,target,direction,wavelengths,colour\nA,C,+,,1\nD,B,+,,2\n"
    assert read_routes(save(text), RING, note=notes.append) == (SIGNS, None)
    assert "left out the column 'colour'" in notes[0]
    assert "only the routes are judged" in notes[1]


def test_a_path_survives_an_editor(save):
    instance = Instance.build(["Łódź", "Old Town", "C"], [("Łódź", "C")])
    text = normalize("NFD", routes_csv(instance, "+")).replace(" ", "\xa0")
    assert read_routing(save(text), instance) == "+"


def test_demands_that_differ_only_by_a_pin_do_not_trade_places(save):
    twins = Instance.build(3, [(1, 2, 1, "free"), (1, 2, 1, "live", "+")])
    rows = [["id", "source", "target", "direction"], ["live", 1, 2, "+"], ["free", 1, 2, "-"]]
    assert read_routing(save(table(*rows)), twins) == "-+"
    with pytest.raises(InputError, match="add the column `number`"):
        read_routing(save(table(*(row[1:] for row in rows))), twins)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",clockwise", ",anticlockwise", "line 2: the direction '+' is clockwise on this ring"),
        ("+,A > B > C,clockwise", ",A > B > C,ccw", "line 2: going anticlockwise is the path"),
        ("+,A > B > C,clockwise", ",,", "line 2: the direction is missing"),
        ("path", "Wavelength", "column 9: a second column holds the wavelengths"),
    ],
)
def test_a_table_that_contradicts_itself_is_refused(save, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_routes(save(routes_csv(RING, SIGNS, WAVELENGTHS).replace(old, new)), RING)


@pytest.mark.parametrize("heading", ["Channel", "Assigned λ", "Ch. no", "ITU channel", "Slots"])
def test_wavelengths_under_another_heading_are_read(save, heading):
    text = f"from,to,Wavelengths,direction,{heading}\nA,C,5,cw,1-4 7\nD,B,1,ccw,5\n"
    assert read_routes(save(text), RING) == (SIGNS, WAVELENGTHS)


@pytest.mark.parametrize(
    ("heading", "cells", "message"),
    [
        ("Kanal", ("1-4 7", "5"), "'Kanal' may hold wavelengths"),
        ("", ("C1", "C5"), "4 may hold wavelengths"),
        ("Colour ID", ("red", "blue"), "'Colour ID' may hold wavelengths"),
        ("Freq (THz)", ("193.1", "193.2"), "--grid"),
        ("Wavelengths", ("5", "1"), "as in a traffic list"),
    ],
)
def test_a_column_that_may_hold_wavelengths_is_never_ignored(save, heading, cells, message):
    path = save("from,to,direction,{}\nA,C,cw,{}\nD,B,ccw,{}\n".format(heading, *cells))
    with pytest.raises(InputError, match=message):
        read_routes(path, RING)
    assert read_routes(path, RING, wavelength_column="none") == (SIGNS, None)


def test_the_option_names_the_column_and_known_figures_are_no_wavelengths(save):
    text = "from,to,direction,hops,km,Channels{}\nA,C,cw,2,70,5{}\nD,B,ccw,2,90,1{}\n"
    assert read_routes(save(text.format("", "", "")), RING) == (SIGNS, None)
    path = save(text.format(",Kanal", ",1-4 7", ",5"))
    assert read_routes(path, RING, wavelength_column="kanal") == (SIGNS, WAVELENGTHS)
