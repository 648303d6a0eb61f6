"""Solvers' solution files and vectors of 0s and 1s, as routings."""

import json

import pytest

from mcrpc_ref import InputError, Instance
from mcrpc_ref.formats import read_routing
from mcrpc_ref.formats.routes import read_routes
from mcrpc_ref.formats.routes.solutions import instance_variable
from mcrpc_ref.mip import model_text
from tests.cases import FIGURE_3, FIGURE_5
from tests.commands import saved
from tests.mip import solvers

BEST = "-+-+"  # the only optimum of Figure 5
ONE = instance_variable(FIGURE_5)
GUROBI = "# Solution for model mcrpc\n# Objective value = 5\n"
SCIP = "solution status: optimal solution found\nobjective value:      5\n"
CBC = "Optimal - objective value 5.00000000\n"


def gurobi_json(**values):
    variables = [{"VarName": name, "X": value} for name, value in values.items()]
    return json.dumps({"SolutionInfo": {"Status": 2}, "Vars": variables})


@pytest.fixture
def read(tmp_path):
    def run(text, instance=FIGURE_5, encoding="utf-8"):
        (path := tmp_path / "routing").write_bytes(text.encode(encoding))
        run.notes = []
        return read_routing(path, instance, note=run.notes.append)

    return run


@pytest.fixture
def solved(tmp_path):
    def run(solver, *arguments, instance=FIGURE_5, change=str, **options):
        (model := tmp_path / "model.lp").write_text(change(model_text(instance, "lp")))
        solver(model, tmp_path / "model.sol", *arguments, **options)
        return (tmp_path / "model.sol").read_text()

    return run


WRITERS = {
    **{f"highs-{name}": (solvers.highs, style) for name, style in solvers.HIGHS_STYLES.items()},
    "scip": (solvers.scip,),
    "cbc": (solvers.cbc,),
    "cbc-all": (solvers.cbc, "printingOptions", "all"),
    "cbc-csv": (solvers.cbc, "printingOptions", "csv"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_each_solvers_own_file(read, solved, writer):
    text = solved(*WRITERS[writer])
    assert (read(text), read.notes) == (BEST, [])
    assert read(text.replace("\n", "\r\n"), encoding="utf-16") == BEST
    reweighted = Instance.build(8, [(1, 4, 2), (2, 3, 4), (5, 8, 1), (6, 7, 9)])
    for other in (FIGURE_3, reweighted, Instance(FIGURE_5.ring, FIGURE_5.demands[::-1])):
        with pytest.raises(InputError, match="for another instance"):
            read(text, other)


@pytest.mark.parametrize("writer", WRITERS)
def test_every_demand_going_minus(read, solved, writer):
    instance = Instance.build(9, [(1, 9, 3, None, None, 1), (2, 8, 0, None, "-")])
    assert (read(solved(*WRITERS[writer], instance=instance), instance), read.notes) == ("--", [])


@pytest.mark.parametrize("writer", WRITERS)
def test_a_file_cut_short_is_never_misread_silently(read, solved, writer):
    lines = solved(*WRITERS[writer]).splitlines(keepends=True)
    for end in range(len(lines)):
        try:
            assert read("".join(lines[:end])) == BEST or read.notes
        except InputError:
            continue


@pytest.mark.parametrize("style", solvers.HIGHS_STYLES.values())
def test_dual_values_and_bases_are_not_read(read, solved, style):
    pinned = Instance.build(4, [(1, 3, 2, None, "+"), (2, 4, 3, None, "-")])
    assert (
        read(solved(solvers.highs, style, instance=pinned, solve_relaxation=True), pinned) == "+-"
    )
    free = Instance.build(2, [(1, 2, 2)])
    halves = solved(solvers.highs, style, instance=free, solve_relaxation=True)
    with pytest.raises(InputError, match=r"x0 is '0\.5'.* LP relaxation is no routing"):
        read(halves, free)


@pytest.mark.parametrize("style", solvers.HIGHS_STYLES.values())
def test_highs_without_a_solution(read, solved, style):
    def impossible(text):
        return text.replace("clique_weight <= 10", "clique_weight <= 4")

    with pytest.raises(InputError, match="found no feasible solution"):
        read(solved(solvers.highs, style, change=impossible))


@pytest.mark.parametrize("style", [-1, 2])
def test_styles_without_names_are_refused(read, solved, style):
    with pytest.raises(InputError, match="does not name its variables"):
        read(solved(solvers.highs, style))


@pytest.mark.parametrize(
    "text",
    [
        "0101",
        "0 1 0 1\n",
        "0\n1\n0\n1\n",
        "[0, 1, 0, 1]",
        "[-0.  1.  0.  1.]",
        "0.000e+00\n1.000e+00\n1e-9\n0.9999999\n",
        '"0";"1";"0";"1"',
        "x3,1\nx2,0\nx1,1\nx0,0\n",
        '"name";"value";\n"x0";"0";\n"x1";"1";\n"x2";"0";\n"x3";"1";\n',
        "x0 = 0\nx1 = 1\nx2 = 0\nx3 = 1",
        GUROBI + "x0 -0\nx1 9.9999999999999889e-01\nx2 1.1102230246251565e-16\nx3 1.000001\n",
        f"=obj= 5\nx1 1\nx3 1\n{ONE} 1\n",
        SCIP + f"x3  1 \t(obj:0)\nx1  0.999999999 \t(obj:0)\n{ONE} 1 \t(obj:0)\n",
        "Stopped on time - objective value 5\n 2 x1 1 0\n** 4 x3 1.0000001 -2\n" + f" 5 {ONE} 1 0",
        gurobi_json(x1=1, x3=0.9999999, **{ONE: 1}),
        gurobi_json(x0="0", x1="1", x2="-0", x3="1"),
    ],
)
def test_forms_that_need_no_note(read, text):
    assert (read(text), read.notes) == (BEST, [])


@pytest.mark.parametrize(
    "text",
    ["x1 1\nx3 1", SCIP + "x1 1\nx3 1", CBC + "1 x1 1 0\n3 x3 1 0", gurobi_json(x1=1, x3=1)],
)
def test_omitted_zeros_get_a_note_if_the_instance_is_not_named(read, text):
    assert read(text) == BEST
    (note,) = read.notes
    assert "took x0 and 1 more as 0" in note


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("010", "each of the 4 demands, but found 3"),
        ("0 1 0 1 5", "each of the 4 demands, but found 5"),
        ("1 -1 1 -1", "x1 is '-1', but must be 0 or 1"),
        ("0 1 0 0.999", "x3 is '0.999', but must be 0 or 1"),
        ("0 1 0 1e999", "must be 0 or 1"),
        ("x1 1\nx2 0\nx3 1\nx4 0\n", "line 4: there is x4, but only 4 demands, counted from x0"),
        ("x1 1\nx1 0\n", "line 2: x1 is given a second time"),
        ("x0 0\nx1 nan\n", "line 2: x1 is 'nan', which is not a number"),
        ("x0 0\nx1\n", "line 2: cannot read 'x1'"),
        (GUROBI + f"x0 0\nx1 1\nx3 1\n{ONE} 1\n", "no value for x2;"),
        (SCIP + "route_1 1 (obj:0)\n", "no value for x0 and 3 more"),
        (CBC + "0 clique_weight 5 1\n2 x1 1 0\n", "the file is incomplete"),
        ("solution status: infeasible\nno solution available\n", "SCIP found no feasible"),
        ("Infeasible - objective value 4\n1 x1 1 0\n", "CBC found no feasible"),
        ("Integer infeasible - objective value 4\n1 x1 1 0\n", "CBC found no feasible"),
        (
            "Stopped on time (no integer solution - continuous used) - objective value 4\n",
            "CBC found no feasible",
        ),
        ('{"SolutionInfo": {"Status": 3}}', "Gurobi found no feasible"),
        ('{"SolutionInfo": {}, "Vars": [{"VTag": ["a"], "X": 1}]}', r"Vars\[0\]: expected"),
        (gurobi_json(x0=[1]), "not a number"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_routes_table_whose_ids_look_like_variables_is_still_a_table(read):
    instance = Instance.build(4, [(1, 3, 1, "x0"), (2, 4, 1, "x1")])
    table = "id,source,target,direction\nx1,2,4,clockwise\nx0,1,3,anticlockwise\n"
    assert read(table, instance) == "-+"


def test_a_solution_that_breaks_a_pin_is_a_false_claim(mcrpc, tmp_path):
    source = saved(Instance.build(2, [(1, 2, 1, None, "-")]), tmp_path / "ring.json")
    assert mcrpc("certify", source, "--routing-file", "-", stdin=b"0").code == 0
    assert mcrpc("certify", source, "--routing-file", "-", stdin=b"1").code == 1


def test_strict_refuses_omitted_zeros_unless_the_instance_is_named(tmp_path):
    (path := tmp_path / "model.sol").write_text("x1 1\nx3 1\n")
    with pytest.raises(InputError, match="--strict refuses"):
        read_routes(path, FIGURE_5, strict=True)
    path.write_text(f"x1 1\nx3 1\n{ONE} 1\n")
    assert read_routes(path, FIGURE_5, strict=True) == (BEST, None)
