"""Ordinary files with two plausible readings are refused, and an option gives the right one."""

import re
from pathlib import Path

import pytest

from mcrpc_ref import InputError
from mcrpc_ref.formats import tables


def weights(instance):
    return [demand.weight for demand in instance.demands]


FORECAST = "Scenario,From,To,Gbps\nLow,1,3,10\nLow,2,4,20\nHigh,1,3,30\nHigh,2,4,40\nHigh,1,2,5\n"
HUB = "from,to,load\nP,Q,1\nP,R,6\nP,Hub,7\nQ,R,2\nQ,S,2\nQ,Hub,4\nR,P,5\nR,S,3\nR,Hub,8\n"
CASES = [
    (
        "From,To,Amount,Lambdas\n1,3,900,4\n",
        {},
        "each of 'Amount', 'Lambdas'",
        {"columns": "1,2,4"},
        [4],
    ),
    ("From,To,Traffic,Wavelengths\n1,3,900,4\n", {}, "could be the weight", {"rate": 100}, [9]),
    ("From,To,Value,100G waves\n1,3,900,4\n", {}, "'Value' may not be", {"columns": "1,2,4"}, [4]),
    ("From,To,Value,Qty\n1,3,900,4\n", {}, "may or may not multiply", {"columns": "1,2,4"}, [4]),
    ("Flow,From,To,Kanäle\n10,1,3,4\n30,2,4,1\n", {}, "'Flow' seems", {"columns": "2,3,4"}, [4, 1]),
    (
        "Demand,From,To,Capacity\n7,1,3,4\n2,2,4,1\n3,1,2,9\n",
        {},
        "'Demand' seems",
        {"columns": "2,3,4"},
        [4, 1, 9],
    ),
    ("Demand,From,To\n1,1,3\n2,2,4\n4,1,2\n", {}, "'Demand' seems", {"columns": "2,3"}, [1, 1, 1]),
    ("From,To,Freq\n1,3,194\n", {}, "'Freq' holds numbers", {"columns": "From,To"}, [1]),
    ("From,To,Lambdas\n1,3,1550.12\n", {}, "'Lambdas' seems to name", {"columns": "From,To"}, [1]),
    ("From,To,No. of lambdas\n1,3,40\n", {"rate": 10}, "leave out --rate", {"rate": None}, [40]),
    ("From,To,Slots\n1,3,40\n", {"rate": 10}, "already count", {"columns": "1,2,3"}, [4]),
    ("Wavelengths,A,B\nA,0,40\nB,0,0\n", {"rate": 10}, "already count", {"format": "matrix"}, [4]),
    ("From,To,Load\n,,channels\n1,3,40\n", {"rate": 10}, "already count", {"rate": None}, [40]),
    ("From,To,Route,Wavelengths\n1,3,1-2-3,7\n", {}, "beside routes", {"columns": "weight=4"}, [7]),
    ("From,To,Direction,Channels\n1,3,cw,7\n", {}, "--routing-file", {"columns": "weight=4"}, [7]),
    (FORECAST, {}, "listed for 'Low', 'High'", {"where": "scenario=high"}, [30, 40, 5]),
    (FORECAST, {}, "--where 'Scenario=Low'", {"pairs": "max"}, [30, 40, 5]),
    ("Jahr,From,To,Gbps\n2030,1,3,1\n2031,1,3,2\n", {}, "'2031'", {"where": {"Jahr": 2031}}, [2]),
    (HUB, {"order": "listed"}, "'Hub' could be a total", {"totals": "yes"}, [1, 6, 2, 2, 5, 3]),
    ("from,to\nOSL,SUM\n", {"order": "listed"}, "'SUM'", {"order": "SUM,OSL"}, [1]),
    (
        "from,to,load\nOSL,BGO,1\nOSL,TRD,2\nOSL,SUM,3\n",
        {"order": "listed"},
        "'SUM' could be a total",
        {"totals": "no"},
        [1, 2, 3],
    ),
    (
        "nan 1 2 3\n1 nan 4 0\n2 4 nan 0\n3 0 0 nan\n",
        {},
        "labels or",
        {"format": "bare-matrix"},
        [1, 2, 3, 4],
    ),
    (
        "Span lengths\n1 2 30\n2 3 45\n3 4 9\n4 1 7\n",
        {},
        "links",
        {"format": "list"},
        [30, 45, 9, 7],
    ),
    ("Von;Nach;km\nP;Q;30\nQ;R;45\n", {"order": "P,Q,R"}, "links", {"format": "list"}, [30, 45]),
    (
        "Link,From,To,Capacity\na,1,2,8\nb,2,3,8\nc,3,1,8\n",
        {},
        "links",
        {"format": "list"},
        [8] * 3,
    ),
    ("km,A,B\nA,0,40\nB,40,0\n", {}, "distances", {"format": "matrix"}, [40]),
    (
        ",P,Q,R,Hub\nP,0,1,2,3\nQ,3,0,4,7\nR,5,6,0,11\n",
        {},
        "'Hub' could be",
        {"totals": "yes"},
        [1, 2, 3, 4, 5, 6],
    ),
    ("From,To,Length\n1,2,30\n", {}, "links belong in --order", {"columns": "1,2"}, [1]),
]


@pytest.mark.parametrize(("text", "options", "message", "settling", "expected"), CASES)
def test_the_doubt_is_named_and_an_option_settles_it(
    read, text, options, message, settling, expected
):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text, **options)
    assert weights(read(text, **{**options, **settling})) == expected


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Wavelengths,Contract value\n1,3,4,900\n1,3,2,700\n",
        "Customer,From,To,Wavelengths\nAcme,1,3,4\nBolt,1,3,2\n",
        "From,To,Wavelengths,Direction\n1,3,4,bidirectional\n2,4,2,bidirectional\n",
        "Traffic on the 120 km ring\n1,3,4\n2,4,2\n",
        "Var1,Var2,Freq\n1,3,4\n2,4,2\n",
        "```csv\nfrom,to,traffic\n1,3,4\n2,4,2\n```\n",
        "```\n| from | to | traffic |\n|:---|---|---:|\n| 1 | 3 | 4 |\n| 2 | 4 | 2 |\n```\n",
        "from,to,traffic\nsite,site,[Gbit/s]\n1,3,4\n2,4,2\n",
        "from,to,traffic\n,,peak\n1,3,4\n2,4,2\n",
        "from,to,demand,km\n,,wavelengths,km\n1,3,4,9\n2,4,2,7\n",
        ",1,2,3\n,Gbps,Gbps,Gbps\n1,0,4,2\n2,0,0,0\n3,0,0,0\n",
    ],
)
def test_what_is_clear_is_still_read(read, text):
    assert weights(read(text)) == [4, 2]


def test_where_combines_conditions(read):
    assert weights(read(FORECAST, where=["Scenario=High", "To!=3"])) == [40, 5]
    assert weights(read(FORECAST, where={"1": ["Low", "High"], "From": "01"})) == [10, 30, 5]


@pytest.mark.parametrize(
    ("text", "where", "message"),
    [
        (FORECAST, "Scenario=Mid", "no row has 'Mid' in that column, only 'Low', 'High'"),
        (FORECAST, "Senario=Low", "did you mean 'Scenario'?"),
        (FORECAST, "Low", "--where takes COLUMN=VALUE"),
        (FORECAST, "From=1", "the same pairs are listed for 'Low', 'High'"),
        (FORECAST, ["Scenario=Low", "To=2"], "no row meets"),
        (",A,B\nA,0,1\nB,2,0\n", "A=1", "this is not one"),
        ('{"nodes": 2, "demands": []}', "id=1", "this is not one"),
    ],
)
def test_where_never_selects_in_vain(read, text, where, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text, where=where)


def test_every_refusal_of_a_table_is_a_table_error():
    modules = Path(tables.__file__).parent.glob("*.py")
    others = {m.name for m in modules if "raise InputError" in m.read_text(encoding="utf-8")}
    assert others <= {"workbook.py", "writing.py"}
