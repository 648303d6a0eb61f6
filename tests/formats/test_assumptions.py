"""Every guess is one typed value, which its option settles and --strict refuses."""

import json
import re
from pathlib import Path
from typing import get_args

import pytest

from mcrpc_ref import InputError
from mcrpc_ref.formats.assumptions import Kind
from mcrpc_ref.formats.instances import read_input

LIST = "from,to,traffic\n1,3,2\n2,4,5\n"
YEARS = "Plan,from,to,traffic\nlow,1,3,2\nlow,2,4,5\nhigh,1,3,4\nhigh,2,4,6\n"
SETTLED = [
    ("column", "from,to,traffic,owner\n1,3,2,Acme\n", {"columns": "from,to,traffic"}),
    ("columns", "1,3,2\n2,4,5\n", {"columns": "1,2,3"}),
    ("decimal", "from;to;traffic\n1;3;1,234\n2;4;0,5\n", {"decimal": "comma"}),
    ("encoding", "id,from,to\nBodé,1,2\n".encode("cp1252"), {"encoding": "cp1252"}),
    ("labels", "0 1 2 3\n4 0 5 6\n7 8 0 9\n1 2 3 0\n", {"format": "bare-matrix"}),
    ("labels", "A,B,C,D\n0,1,2,3\n4,0,5,6\n7,8,0,9\n1,2,3,0\n", {"format": "bare-matrix"}),
    ("labels", "-,1,2,3\n1,0,1,2\n2,4,0,5\n3,7,8,0\n", {"format": "labelled-matrix"}),
    ("row", "Draft for review\n" + LIST, {"skip": 1}),
    ("symmetry", ",A,B\nA,0,5\nB,5,0\n", {"pairs": "max"}),
    ("totals", LIST + "Total,,7\n", {"totals": "yes"}),
    ("totals", ",A,B,C,Sum\nA,0,1,2,3\nB,4,0,5,9\nC,7,8,0,15\n", {"totals": "yes"}),
]


@pytest.mark.parametrize(("kind", "text", "options"), SETTLED)
def test_the_named_option_settles_the_assumption(save, notes, kind, text, options):
    path = save(text)
    instance, details = read_input(path, note=notes.append)
    [assumption] = details.assumptions
    assert (assumption.kind, assumption.option) == (kind, f"--{next(iter(options))}")
    assert assumption.place.startswith(str(path))
    assert str(assumption) in notes
    assert all(type(note) is str for note in notes)
    with pytest.raises(InputError, match=re.escape(assumption.message) + ".*--strict"):
        read_input(path, strict=True)
    assert read_input(path, strict=True, **options).instance == instance


@pytest.mark.parametrize(
    "text",
    [
        LIST,
        "from,to\n1,2\n",
        "id,from,to,rate,qty,pin\nx,1,3,10G,2,cw\n",
        "from,to,traffic\n-,-,Gbit/s\n1,3,2\n",
        '{"nodes": 3, "demands": [{"source": 1, "target": 2}]}',
        ",A,B\nA,0,5\nB,4,0\n",
    ],
)
def test_a_clear_file_needs_none(save, text):
    assert read_input(save(text), strict=True).details.assumptions == ()


def test_the_order_and_the_routing_file_count_too(mcrpc, save):
    order = save("site,region\n1,n\n2,n\n3,s\n4,s\n", "order")
    routes = save("from,to,direction,owner\n1,3,cw,Acme\n2,4,cw,Acme\n", "routes")
    command = "certify", save(LIST), "--routing-file", routes
    found = json.loads(mcrpc(*command, "--order", order, "--json").out)["assumptions"]
    assert [(a["kind"], a["place"]) for a in found] == [
        ("order", str(order)),
        ("column", str(routes)),
    ]
    assert mcrpc(*command, "--strict").code == 2
    assert mcrpc(*command, "--strict", "--wavelength-column", "none").code == 0


def test_inspect_lists_them(mcrpc):
    found = json.loads(mcrpc("inspect", "-", "--json", stdin=YEARS.encode()).out)["assumptions"]
    assert [a["kind"] for a in found] == ["column", "periods"]
    assert list(found[1]) == ["kind", "place", "message", "option"]
    assert (found[1]["place"], found[1]["option"]) == (
        "standard input: line 1, column 1",
        "--where",
    )


def test_the_manual_lists_every_kind():
    manual = (Path(__file__).parents[2] / "docs/inputs.md").read_text(encoding="utf-8")
    table = manual.partition("| Kind |")[2].partition("\n\n")[0]
    assert re.findall(r"(?m)^\| `([\w-]+)`", table) == sorted(get_args(Kind))
