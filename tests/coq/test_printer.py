"""The printed Python against Coq's own evaluation of the same calls."""

import contextlib
import json
from collections import defaultdict
from itertools import product
from random import Random

import pytest

from mcrpc_ref import checker
from mcrpc_ref.checker import extracted, proved
from proofs.coq.printer import Printer
from tests.checker import stored

SMALL = 12
KEYS = range(2 * SMALL)
"""A function is written out as its table on these. They cover the unrolled ring's nodes."""
PRELUDE = """Require Import Checker.
Fixpoint insert (x : Z * Z) l :=
  match l with [] => [x] | y :: t => if fst x <=? fst y then x :: l else y :: insert x t end.
Definition sorter_by_insertion (l : list (Z * Z)) :=
  map snd (fold_right insert [] (combine (map fst l) (numbers 0 (length l)))).
"""
COQ_NAMES = {"Nil": "nil", "Cons": "cons", "Pair": "pair"}
COQ_NAMES |= {name.lower(): name for name in ("Qplus", "Qmult", "Qle_bool")}


class Writer:
    """Writes a Python value as a Coq term, by the types that Coq gave for it."""

    def __init__(self, module):
        self.declared = {d["name"]: d for d in module["declarations"] if "name" in d}
        self.types = {d["name"]: d["type"] for d in self.declared.values() if "type" in d}
        self.types |= {
            f["name"]: f["type"] for d in module["declarations"] for f in d.get("fixlist", ())
        }

    def term(self, value, kind, variables=None):
        if kind["what"] == "type:var":
            return variables[kind["name"]](value)
        if kind["what"] == "type:arrow":
            return self.table(value, kind)
        name = kind["name"]
        if name in ("z", "positive", "bool"):
            return str(value).lower() if name == "bool" else f"({value:d})"
        declared = self.declared[name]
        if declared["what"] == "decl:type":
            return self.term(value, declared["value"])
        known = {
            variable: lambda value, argument=argument: self.term(value, argument, variables)
            for variable, argument in zip(declared["argnames"], kind["args"], strict=True)
        }
        cases = [c for c in declared["constructors"] if bool(c["argtypes"]) == (value is not None)]
        (case,) = cases if len(cases) == 1 else [c for c in cases if c["name"] == value[-1]]
        parts = [
            self.term(v, k, known) for v, k in zip(value or (), case["argtypes"], strict=False)
        ]
        return f"({' '.join([COQ_NAMES.get(case['name'], case['name']), *parts])})"

    def table(self, function, kind):
        if kind["left"]["name"] == "list":
            return "sorter_by_insertion"
        values = []
        with contextlib.suppress(IndexError):  # a row ends with the demands
            values.extend(self.term(function(key), kind["right"]) for key in KEYS)
        return f"(entry [{'; '.join(values)}] {values[0] if values else '(false, false)'})"

    def goal(self, name, arguments, result):
        kind, terms = self.types[name], []
        for argument in arguments:
            terms.append(self.term(argument, kind["left"]))
            kind = kind["right"]
        return equal(" ".join([COQ_NAMES.get(name, name), *terms]), self.term(result, kind))


def equal(one, other):
    return f"Goal {one} = {other}. Proof. vm_compute. reflexivity. Qed.\n"


def holds_function(value):
    return callable(value) or (type(value) is tuple and any(map(holds_function, value)))


@pytest.fixture
def writer(built):
    return Writer(json.loads((built / "checker.json").read_text()))


def record_calls(monkeypatch, writer):
    """Each call of a printed function with plain types, while it checks the small stored files."""
    calls = defaultdict(list)

    def spy(name, function):
        def call(*arguments):
            if not holds_function(result := function(*arguments)):
                calls[name].append((arguments, result))
            return result

        return call

    for name, kind in writer.types.items():
        plain = "type:varidx" not in json.dumps(kind) and name not in ("within_capacity", "ordered")
        if hasattr(extracted, name) and plain:  # the others are compared through their callers
            monkeypatch.setattr(extracted, name, spy(name, getattr(extracted, name)))
    monkeypatch.setattr(proved, "_CHECK", extracted.check)
    for entry in stored.INDEX:
        text = stored.text(entry["file"])
        if entry["verdict"] != "malformed" and entry["rule"] not in ("index", "length", "signs"):
            ring = json.loads(text)["instance"]
            size = ring["nodes"] if type(ring["nodes"]) is int else len(ring["nodes"])
            if size < SMALL and 0 < len(ring["demands"]) <= SMALL:
                checker.accepts(text)
    monkeypatch.undo()
    return calls


def test_coq_gives_the_same_result_for_the_calls_of_real_checks(writer, coqc, monkeypatch):
    calls, rng = record_calls(monkeypatch, writer), Random(0)
    assert len(calls) >= 45
    assert {result for _, result in calls["check"]} == {True, False}
    goals = [
        writer.goal(name, *call)
        for name, made in calls.items()
        for call in (made if name == "check" else rng.sample(made, min(len(made), 8)))
    ]
    assert coqc(PRELUDE + "".join(goals)) is None
    arguments, result = calls["check"][0]
    assert "Unable to unify" in coqc(PRELUDE + writer.goal("check", arguments, not result))


def test_coq_gives_the_same_result_for_each_primitive(built, coqc):
    source = (built / "Extract.v").read_text().split("Extract Inlined Constant ")[1:]
    templates = {text.split()[0]: text.split('"')[1] for text in source}
    numbers = [-(10**30) - 1, -7, -2, -1, 0, 1, 2, 7, 2**64]
    calls = [("negb", [False]), ("negb", [True]), ("fst", [(1, 2)]), ("snd", [(1, 2)])]
    for name in (name for name in templates if name.startswith("Z.")):
        for values in product(numbers, repeat=templates[name].count("{}")):
            if values[-1] or name not in ("Z.div", "Z.modulo"):  # Python raises there
                calls.append((name, values))
    goals = [
        equal(
            f"{name} {' '.join(f'({value})'.lower() for value in values)}",
            f"({eval(templates[name].format(*(f'({value})' for value in values)))})".lower(),
        )
        for name, values in calls
    ]
    goals.append(equal("Pos.mul 6 7", f"{eval(templates['Pos.mul'].format(6, 7))}%positive"))
    table = extracted._entry((5, (6, None)), 9)
    goals += [equal(f"entry [5; 6] 9 ({at})", table(at)) for at in range(-3, 4)]
    assert {name for name, _ in calls} | {"Pos.mul", "Spec.entry"} == set(templates)
    assert coqc(PRELUDE + "".join(goals)) is None


@pytest.mark.parametrize(
    "definition",
    [
        "Definition check (x : Z) := match x with Z0 => true | _ => false end.",
        "Definition check (x : Z) := (let y := x + 1 in y * y) + 1.",
        "Definition check (x : Z) := match x ?= 0 with Eq => 1 | Lt => 2 | Gt => 3 end.",
        "Fixpoint check (l : list Z) (f : Z -> Z) :="
        " match l with nil => f | cons x rest => check rest (fun y => x) end.",
    ],
    ids=["a match on a number", "a let in an expression", "three constants", "a closure in a loop"],
)
def test_it_refuses_what_it_could_get_wrong(definition, coqc, built, tmp_path):
    settings = (built / "Extract.v").read_text().partition("Import BinInt BinPos.")[2]
    text = f"Require Import Spec Extraction. {definition} {settings.replace('Checker.', '')}"
    assert coqc(text) is None
    with pytest.raises((SystemExit, KeyError)):
        Printer(json.loads((tmp_path / "checker.json").read_text())).module()
