"""The ring order and lengths from spans; reach, protection and whole circuits."""

import itertools
import re
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcrpc_ref import FalseClaim, InputError, Instance
from mcrpc_ref.formats import instance_csv, instance_json
from mcrpc_ref.formats.circuits import pack
from mcrpc_ref.formats.instances import read_input

SPANS = "From,To,Length (km)\nA,B,100\nD,C,250\nC,B,150\nA,D,600\n"
RATES = "400G:250km,100G:850km"


@given(
    sites=st.permutations(["Ash", "Old Oak", "Elm", "Fir", "Yew"]),
    rows=st.permutations(range(5)),
    flips=st.lists(st.booleans(), min_size=5, max_size=5),
    header=st.sampled_from(["A end;Z end;km\n", "Von;Nach;Distance\n", "Our spans\n", ""]),
)
def test_spans_in_any_order_and_direction(save, sites, rows, flips, header):
    links = [(sites[k], sites[(k + 1) % 5])[:: -1 if flips[k] else 1] for k in rows]
    text = header + "".join(f"{a};{b};{k},5\n" for k, (a, b) in zip(rows, links, strict=True))
    instance, details = read_input(save("from,to\nAsh,Elm\n"), order=save(text, "spans"))
    names = instance.ring.names
    assert names[:2] == links[0]
    found = {frozenset((names[k], names[(k + 1) % 5])): details.span_km[k] for k in range(5)}
    assert found == {
        frozenset(link): k + Fraction(1, 2) for k, link in zip(rows, links, strict=True)
    }


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,B\nC,D\nB,C\nD,AA", "'A', 'AA' have only one span each"),
        ("A,B\nB,C\nC,A\nC,D", "'C' has spans to 'A', 'B', 'D'"),
        ("A,B\nB,C\nC,A\nD,E\nE,F\nF,D", "'A' and 'D' are on separate rings"),
        ("A,B\nB,B\nB,A", "line 3: the span joins 'B' to itself"),
    ],
)
def test_spans_that_are_no_ring_name_the_site(read, save, rows, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read("from,to\nA,B\n", order=save("from,to\n" + rows, "spans"))


def test_spans_on_a_sheet_and_in_miles(save, workbook):
    spans = [["From", "To", "Miles"], ["A", "C", 10], ["B", "C", 20], ["A", "B", "3 km"]]
    path = save(workbook(Traffic=[["From", "To"], ["A", "B"]], Fibre=spans))
    instance, details = read_input(path, order="Fibre")
    assert instance.ring.names == ("A", "C", "B")
    assert details.span_km == (Fraction("16.09344"), Fraction("32.18688"), 3)


def test_bad_lengths_stop_only_what_needs_them(read, save, notes):
    order = save(SPANS.replace("250", "tbc"), "spans")
    assert read("from,to,Gbps\nA,B,5\n", order=order).ring.names == tuple("ABCD")
    assert "left out the lengths" in notes[-1]
    with pytest.raises(InputError, match="line 3, column 3: 'tbc'"):
        read("from,to,Gbps\nA,B,5\n", order=order, rate=RATES)


@pytest.mark.parametrize(
    "text",
    [",01,02,03\n01,0,1,2\n02,0,0,3\n03,0,0,0\n", "from,to,load\n01,02,1\n01,03,2\n02,03,3\n"],
)
@pytest.mark.parametrize("order", ["1,3,2", "001\n003\n002\n", "from,to\n1,3\n02,03\n2,1\n"])
def test_padded_numbers_match(read, save, text, order):
    instance = read(text, order=save(order, "order") if "\n" in order else order)
    assert [(d.ends, d.weight) for d in instance.demands] == [((1, 3), 1), ((1, 2), 2), ((2, 3), 3)]


def test_each_route_uses_the_highest_rate_that_reaches(save):
    traffic = "id,from,to,Gbps,pin,for\nx,A,C,800,,p\ny,B,A,800,,q\nz,D,C,500,both,r\n"
    instance, details = read_input(save(traffic), order=save(SPANS, "spans"), rate=RATES)
    assert instance == Instance.build(
        list("ABCD"),
        [
            ("A", "C", 2, "x", None, 8),
            ("B", "A", 2, "y", "+"),
            ("D", "C", 2, "z/cw", "-", 5),
            ("D", "C", 2, "z/ccw", "+", 5),
        ],
    )
    assert [details.route_km(instance, 0, sign) for sign in "+-"] == [250, 850]
    assert details.rates[:2] == (("400G", "100G"), ("400G", None))
    assert (details.headings, details.cells) == (("for",), (("p",), ("q",), ("r",), ("r",)))


@pytest.mark.parametrize(
    ("row", "rate", "message"),
    [
        (
            "B,D,1,",
            "1G:300km",
            "demand 1 ('B' to 'D') is out of reach of every --rate: it must go 400 km",
        ),
        ("A,B,1,ccw", RATES, "must go 1000 km anticlockwise"),
        ("A,B,1,both", RATES, "must go 1000 km anticlockwise"),
    ],
)
def test_a_demand_out_of_reach_is_named(mcrpc, save, row, rate, message):
    path, order = save(f"from,to,Gbps,pin\n{row}\n"), save(SPANS, "spans")
    with pytest.raises(FalseClaim, match=re.escape(message)):
        read_input(path, order=order, rate=rate)
    assert mcrpc("plan", path, "--order", order, "--rate", rate).code == 1


@pytest.mark.parametrize("rate", ["100G:1,200km", "2,5G:80km", "100G:far", "100G:0km", RATES])
def test_a_reach_that_is_unclear_or_has_no_spans(read, rate):
    with pytest.raises(InputError, match="--rate"):
        read("from,to,Gbps\n1,2,5\n", rate=rate)


@pytest.mark.parametrize(
    ("text", "pairs", "channels"),
    [
        ("from,to,speed,qty\n1,2,60G,5\n", None, 5),
        ("from,to,traffic\n1,2,7 x 40G\n", None, 4),
        (",1,2\n1,0,7 x 40G\n2,0,0\n", None, 4),
        ("from,to,rate,qty\n1,2,150G,2\n", None, 4),
        ("from,to,traffic\n1,2,280G\n", None, 3),
        ("from,to,rate,qty\n1,2,40G,3\n2,1,40G,2\n1,2,10G,6\n", "sum", 3),
        ("from,to,rate,qty\n1,2,60G,3\n2,1,100G,2\n", "max", 3),
    ],
)
def test_a_circuit_is_never_cut_in_two(read, text, pairs, channels):
    assert [d.weight for d in read(text, rate="100G", pairs=pairs).demands] == [channels]


@given(st.lists(st.integers(1, 10), min_size=1, max_size=5))
def test_packing_is_possible_and_says_if_it_is_the_fewest(sizes):
    def fits(bins):
        return all(sum(s for s, b in zip(sizes, bins, strict=True) if b == k) <= 10 for k in bins)

    every = itertools.product(*(range(at + 1) for at in range(len(sizes))))
    fewest = min(len(set(bins)) for bins in every if fits(bins))
    used, is_fewest = pack(Counter(map(Fraction, sizes)), Fraction(0), Fraction(10))
    assert used == fewest if is_fewest else used >= fewest


def test_kept_wavelengths_in_json_are_never_lost(read):
    live = Instance.build(list("ABC"), [("A", "B", 3, "x", "+", None, [(1, 1), (4, 4)])])
    text = instance_json(live)
    assert read(text) == live
    assert read(text, order="C,B,A").demands[0].keep == ((1, 1), (4, 4))
    assert [d.keep for d in read(text, split=True).demands] == [((1, 1),), ((4, 4),), ()]
    with pytest.raises(InputError, match="write JSON"):
        instance_csv(live)
    with pytest.raises(InputError, match=r"demands\[0\]: keep: it needs a pin"):
        read(text.replace('"pin": "+", ', ""))
