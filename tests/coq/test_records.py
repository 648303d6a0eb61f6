"""Python builds Coq's records by position, so a change to one must be made on both sides."""

import re
from pathlib import Path

import pytest

from mcrpc_ref.checker import statement

FOLDER = Path(__file__).parents[2] / "proofs" / "coq"
SOURCE = re.sub(
    r"\(\*.*?\*\)", "", "".join(path.read_text() for path in FOLDER.glob("*.v")), flags=re.DOTALL
)
# If one of these changes, change checker/proved.py, and statement.py or hints.py, to match.
MIRRORED = {
    "demand": (
        "{ source : Z; target : Z; plus_weight : Q; minus_weight : Q; pin : option bool; keep :"
        " list (Z * Z) }"
    ),
    "instance": "{ size : Z; demands : list demand }",
    "weighed": "{ signs : list bool; heaviest : Q }",
    "planned": "{ assignment : list (list (Z * Z)); wavelengths : Z; wavelength_bound : Z }",
    "claims": (
        "{ main : weighed; lower_bound : Q; ratio : option Q; rounding : option (Q * list "
        "bool); uncrossing : option (list bool * list (Z * Z)); better : option weighed; plan :"
        " option planned }"
    ),
    "evidence": (
        "{ hint : sorter; common_unit : Q; of_main : weighing; short_units : Z; groups : list "
        "group; bound_rows : list bound_row; bound_tree : list step; of_rounding : list (Z * "
        "row); of_uncrossing : uncrossing_evidence; of_better : weighing; of_plan : "
        "plan_evidence }"
    ),
    "weighing": "{ witness : Z -> bool; cover : list piece }",
    "piece": "{ inner : Z; outer : Z; since : Z; until : Z; amount : Z }",
    "row": "Z -> bool * bool",
    "step": (
        "| Branch (i : Z) | Split (terms : Z -> Z) (at_most : Z) | Force (on_rows on_splits : "
        "list (Z * Z)) (listed : Z -> bool) | Leaf (on_rows on_splits : list (Z * Z)) | Fold"
    ),
    "group": (
        "{ members : list Z; place : Z -> Z; group_bound : Z; group_rows : list row; group_tree"
        " : list step }"
    ),
    "bound_row": (
        "| PlainRow (routes : row) | GroupRow (routes : row) (indices : list Z) (group_of : Z -> Z)"
    ),
    "uncrossing_evidence": (
        "{ original_clique : Z -> bool; representatives : Z -> Z; complements : row }"
    ),
    "plan_evidence": "{ cuts : list cut; plan_rows : list plan_row; plan_tree : list step }",
    "cut": "AtLink (link : Z) | AtWave (wave : Z) | Compare",
    "plan_row": "CliqueRow (routes : row) | PricedRow (priced : priced_row)",
    "priced_row": (
        "{ on_routes : prices; cap : Z; own_caps : list own_cap; all_gaps : list gaps; "
        "potentials : Z -> Z -> Z; after_minus : Z -> Z }"
    ),
    "own_cap": "{ cap_from : Z; cap_to : Z; own_limit : Z; keepers : list (Z * Z) }",
    "gaps": "(Z * list Z)%type",
    "prices": "Z -> Z * Z",
    "sorter": "list (Z * Z) -> list Z",
}


def declaration(name):
    (body,) = re.findall(
        rf"^(?:Record|Inductive|Definition) {name} :=(.*?)\.\s", SOURCE, re.MULTILINE | re.DOTALL
    )
    return " ".join(body.split())


@pytest.mark.parametrize("name", MIRRORED)
def test_the_coq_type_is_the_one_that_python_builds(name):
    assert declaration(name) == MIRRORED[name]


def test_every_type_within_those_is_listed():
    declared = set(re.findall(r"^(?:Record|Inductive) (\w+) :=", SOURCE, re.MULTILINE))
    types = " ".join(re.findall(r" : ([^;|}]*)", " ".join(MIRRORED.values())))
    assert declared & set(re.findall(r"\w+", re.sub(r"\([\w ]+ :", "", types))) <= set(MIRRORED)


@pytest.mark.parametrize("name", ["demand", "instance", "weighed", "planned", "claims"])
def test_the_statement_has_the_fields_of_the_specification(name):
    fields = re.findall(r"(\w+) :", declaration(name))
    assert getattr(statement, name.capitalize())._fields == tuple(fields)
