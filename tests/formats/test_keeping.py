"""--keep and --grid, and the routes table that carries a plan from one year to the next."""

import csv
import io
import re

import openpyxl
import pytest

from mcrpc_ref import FalseClaim, InputError, plan
from mcrpc_ref.formats.instances import read_input
from mcrpc_ref.formats.routes import read_routes
from mcrpc_ref.verification.routes_table import routes_table

ORDER = "A,B,C,D"


@pytest.fixture
def keep(read, save):
    """Each demand's id, weight, pin and kept ranges."""

    def run(traffic, live, **options):
        instance = read(traffic, order=ORDER, keep=save(live, "live"), **options)
        return [(d.id, d.weight_on(d.pin or "+"), d.pin, d.keep) for d in instance.demands]

    return run


def test_circuits_are_matched_by_id_and_one_without_a_demand_stays_lit(keep, notes):
    traffic = "id,from,to,wavelengths\nx,A,C,3\ny,A,C,1\nnew,B,D,1\n"
    live = "Circuit ID,A end,Z end,Direction,Channel\ny,C,A,cw,2\nold,B,D,cw,5\nx,A,C,cw,3-4\n"
    assert keep(traffic, live) == [
        ("x", 3, "+", ((3, 4),)),
        ("y", 1, "-", ((2, 2),)),
        ("new", 1, None, ()),
        ("old", 1, "+", ((5, 5),)),
    ]
    assert "line 3: this live circuit has no demand, and stays lit" in notes[-1]


@pytest.mark.parametrize(
    ("traffic", "rows", "expected"),
    [
        ("A,C,3\n", "A,C,cw,1\nA,C,cw,4\n", [(3, "+", ((1, 1), (4, 4)))]),
        ("A,C,1\n", "A,C,cw,1 to 2\n", [(2, "+", ((1, 2),))]),
        ("A,C,1\n", "A,C,cw,1\nB,D,cw,\n", [(1, "+", ((1, 1),))]),
        ("A,C,5\nA,C,2\n", "A,C,cw,1-2\nA,C,ccw,3\n", [(5, "-", ((3, 3),)), (2, "+", ((1, 2),))]),
        ("A,C,2\nA,C,2\n", "A,C,ccw,7\n", [(2, "-", ((7, 7),)), (2, None, ())]),
    ],
)
def test_without_ids_the_ends_and_sizes_match(keep, traffic, rows, expected):
    found = keep("from,to,wavelengths\n" + traffic, "from,to,direction,lambda\n" + rows)
    assert [row[1:] for row in found] == expected


def test_other_ids_in_the_export_do_not_stop_the_match(keep):
    found = keep("id,from,to\nx,A,C\n", "id,from,to,path,wavelength\nNMS-7,A,C,A-D-C,4\n")
    assert found == [("x", 1, "-", ((4, 4),))]


def test_a_circuit_that_becomes_protected_or_split(keep):
    live = "id,from,to,direction,wavelengths\nx,A,C,ccw,4 and 6\n"
    assert keep("id,from,to,wavelengths,pin\nx,A,C,2,both\n", live) == [
        ("x/cw", 2, "+", ()),
        ("x/ccw", 2, "-", ((4, 4), (6, 6))),
    ]
    assert keep("id,from,to,wavelengths\nx,A,C,3\n", live, split=True) == [
        ("x/1", 1, "-", ((4, 4),)),
        ("x/2", 1, "-", ((6, 6),)),
        ("x/3", 1, None, ()),
    ]


def test_ids_that_differ_after_a_slash_are_different_circuits(keep):
    live = "id,from,to,direction,channel\nK/1,A,C,cw,1\nK/2,A,C,cw,2\n"
    found = keep("id,from,to\nK/1,A,C\nK/3,A,C\n", live)
    assert [(row[0], row[3]) for row in found] == [
        ("K/1", ((1, 1),)),
        ("K/3", ()),
        ("K/2", ((2, 2),)),
    ]


@pytest.mark.parametrize(
    ("traffic", "rows", "error", "message"),
    [
        ("x,A,C,1,ccw", "x,A,C,cw,2", FalseClaim, "line 2: demand 'x' ('A' to 'C') is live"),
        ("x,A,C,2,", "x,A,C,cw,3\nx,A,C,cw,3", FalseClaim, "line 2 and line 3 both use wavel"),
        ("x,A,C,1,", "x,B,D,cw,2", InputError, "line 2: the circuit 'x' has other ends"),
        ("x,A,C,3,", "x,A,C,cw,1\nx,A,C,ccw,1", InputError, "go both ways round"),
        (",A,C,3,\n,A,C,4,", ",A,C,cw,1", InputError, "give matching ids"),
        ("x,A,C,1,", "x,A,Z,cw,2", InputError, "line 2: unknown node 'Z'"),
        ("x,A,C,1,", "x,A,C,cw,", InputError, "the column of wavelengths is blank"),
        ("x,A,C,3,\ny,B,D,2,", "x,A,C,cw,3\ny,B,D,cw,2", InputError, "as in a traffic list"),
        ("x,A,C,1,", "x,A,C,cw,193.1", InputError, "give the system's --grid"),
    ],
)
def test_what_cannot_be_kept_is_refused(keep, traffic, rows, error, message):
    with pytest.raises(InputError, match=re.escape(message)) as raised:
        keep(
            f"id,from,to,wavelengths,pin\n{traffic}\n", f"id,from,to,direction,wavelengths\n{rows}"
        )
    assert raised.type is error


def test_a_traffic_list_is_not_a_plan(keep):
    traffic = "from,to,wavelengths\nA,C,2\n"
    with pytest.raises(InputError, match="looks like a list of traffic"):
        keep(traffic, traffic)


@pytest.mark.parametrize(
    ("grid", "cell", "ranges"),
    [
        ("21:60", "C21 to C23", ((1, 3),)),
        ("21:60", "ch 22, ch 61", ((2, 2), (41, 41))),
        ("191.35:196.10:0.05", "191.4 THz", ((2, 2),)),
        ("191.35:196.10:0.05", "191,35-191,45", ((1, 3),)),
        ("191.35:196.10:0.05", "191.35,192", ((1, 1), (14, 14))),
    ],
)
def test_wavelengths_by_the_names_of_the_grid(keep, grid, cell, ranges):
    live = f'from,to,direction,frequency\nA,C,cw,"{cell}"\n'
    assert keep("from,to\nA,C\n", live, grid=grid)[0][3] == ranges


@pytest.mark.parametrize("cell", ["20", "21.5"])
def test_a_wavelength_off_the_grid_is_refused(keep, cell):
    with pytest.raises(InputError, match=f"line 2: {cell} is not a wavelength of the grid"):
        keep("from,to\nA,C\n", f"from,to,direction,channel\nA,C,cw,{cell}\n", grid="21:60")


FIRST_YEAR = (
    "Ref,From,To,Gbps,Pin,Customer,Path,Floor\n"
    "a,A,C,500,both,=Acme,north,3\nb,B,D,100,,,,4\nc,A,B,800,,Łódź Ltd,,5\n"
)
SPANS = "From,To,km\nA,B,100\nC,B,150\nD,A,400\nC,D,50.5\n"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_a_plan_is_kept_from_one_year_to_the_next(save, suffix):
    options = {"order": save(SPANS, "spans"), "rate": "400G:300km,100G:600km", "grid": "21:60"}
    first = read_input(save(FIRST_YEAR), **options)
    result = plan(first.instance)
    live = save(routes_table(result.answer, first.details, suffix), "live")
    assignment = list(result.answer.plan.assignment)
    assert read_routes(live, first.instance, details=first.details, strict=True) == (
        result.routing,
        assignment,
    )
    if suffix == ".json":
        result.certificate.write(live)
    text = "Ref,From,To,Gbps,Pin,Customer\nc,A,B,1200,,Łódź Ltd\nd,C,D,10,,New\nb,B,D,100,,\n"
    second = read_input(save(text), keep=live, **options)
    kept = {demand.id: demand.keep for demand in second.instance.demands}
    assert kept == {"d": (), **dict(zip(("a/cw", "a/ccw", "b", "c"), assignment, strict=True))}
    table = routes_table(plan(second.instance).answer, second.details, ".csv").decode("utf-8-sig")
    rows = {row["id"]: row for row in csv.DictReader(io.StringIO(table))}
    assert [row["status"] for row in rows.values()] == ["grown", "new", "kept", "kept", "kept"]
    assert [rows["c"][name] for name in ("km", "rate", "Customer")] == ["100", "400G", "Łódź Ltd"]
    assert rows["a/ccw"]["Customer"] == ("" if suffix == ".json" else "'=Acme")


def test_the_workbook_holds_text_and_renames_a_heading_of_ours(save):
    given = read_input(save(FIRST_YEAR), order=ORDER, rate="100G")
    data = routes_table(plan(given.instance).answer, given.details, ".xlsx")
    header, first, *_ = openpyxl.load_workbook(io.BytesIO(data)).worksheets[0].rows
    assert [cell.value for cell in header[-3:]] == ["Customer", "input Path", "Floor"]
    assert [cell.data_type for cell in first[-4:]] == ["s"] * 4
