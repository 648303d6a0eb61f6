"""Copies of the ordinary checker, each with one thing taken out of its syntax tree."""

import ast
import builtins
import copy
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

from mcrpc_ref import checker

FOLDER = Path(checker.__file__).parent
PACKAGE = {path.stem: ast.parse(path.read_text()) for path in sorted(FOLDER.glob("*.py"))}
OTHERS = {
    "__init__",
    "__main__",
    "statement",
    "verdict",
    "proved",
    "extracted",
    "hints",
    "cost",
    "cuts",
}
TREES = {name: tree for name, tree in PACKAGE.items() if name not in OTHERS}
NUDGED = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}


class Mutant(NamedTuple):
    kind: str
    module: str
    node: ast.AST
    replacement: ast.AST

    def __str__(self):
        old, new = (ast.unparse(node)[:70] for node in (self.node, self.replacement))
        return f"{self.module}.py:{self.node.lineno}: {old} -> {new}"


def nodes(root, kind):
    return [node for node in ast.walk(root) if isinstance(node, kind)]


def is_rule(statement):
    return isinstance(statement, ast.Raise) and callee(statement.exc) in ("Rejected", "Malformed")


def rule_of(statement):
    return statement.exc.args[0].value


def callee(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", None)


def checking_functions():
    """The functions that raise, and those that call one. A class stands for its `__init__`."""
    bodies = [(f.name, f) for tree in TREES.values() for f in nodes(tree, ast.FunctionDef)]
    for owner in (c for tree in TREES.values() for c in nodes(tree, ast.ClassDef)):
        bodies += [(owner.name, f) for f in nodes(owner, ast.FunctionDef) if f.name == "__init__"]
    bodies = [(name, f) for name, f in bodies if name != "__init__"]
    found = {name for name, f in bodies if nodes(f, ast.Raise)}
    for _ in bodies:
        found |= {name for name, f in bodies if found & set(map(callee, nodes(f, ast.Call)))}
    return found


def without(items, at):
    return items[:at] + items[at + 1 :]


def weakenings(node):
    """The expression with one of its separate conditions left out."""
    if isinstance(node, ast.BoolOp):
        for at in range(len(node.values)):
            rest = without(node.values, at)
            yield ast.BoolOp(node.op, rest) if len(rest) > 1 else rest[0]
    elif isinstance(node, ast.Compare) and len(node.ops) > 1:
        terms = [node.left, *node.comparators]
        links = [ast.Compare(terms[at], [op], [terms[at + 1]]) for at, op in enumerate(node.ops)]
        yield from weakenings(ast.BoolOp(ast.And(), links))
    elif isinstance(node, ast.Call) and callee(node) in ("min", "max") and len(node.args) > 1:
        yield from node.args


def nudges(node):
    """The comparison with one boundary moved."""
    for at, op in enumerate(node.ops):
        if type(op) in NUDGED:
            ops = [*node.ops[:at], NUDGED[type(op)](), *node.ops[at + 1 :]]
            yield ast.Compare(node.left, ops, node.comparators)


def mutants():
    checks = checking_functions()
    for module, tree in TREES.items():
        for statement in filter(is_rule, nodes(tree, ast.Raise)):
            yield Mutant("raise", module, statement, ast.Pass())
        for guard in nodes(tree, ast.If):
            if not is_rule(guard.body[-1]):
                continue
            for part in nodes(guard.test, ast.expr):
                yield from (Mutant("condition", module, part, new) for new in weakenings(part))
            if callee(guard.body[-1].exc) == "Rejected":
                for part in nodes(guard.test, ast.Compare):
                    yield from (Mutant("boundary", module, part, new) for new in nudges(part))
        for call in nodes(tree, ast.Call):
            if callee(call) in checks:  # it still runs, for its value, but raises nothing
                unchecked = ast.parse(f"UNCHECKED(lambda: {ast.unparse(call)})", mode="eval").body
                yield Mutant("call", module, call, unchecked)


class Switchable(ast.NodeTransformer):
    def visit_Raise(self, node):
        return ast.If(ast.parse("not LENIENT", mode="eval").body, [node], [])


def compiled(module, changes):
    tree = copy.deepcopy(TREES[module], {id(m.node): copy.deepcopy(m.replacement) for m in changes})
    return compile(ast.fix_missing_locations(Switchable().visit(tree)), module, "exec")


@cache
def intact(module):
    return compiled(module, [])


def load(*changes, **extra):
    """A `check_text` of the ordinary checker alone, with these changes and `extra` globals."""
    lenient, loaded = [], {}

    def unchecked(call):
        lenient.append(True)
        try:
            return call()
        finally:
            lenient.pop()

    def importing(name, scope=None, local=None, names=(), level=0):
        if level == 0:
            return builtins.__import__(name, scope, local, names)
        if name not in loaded:
            own = [change for change in changes if change.module == name]
            scope = {"__name__": name, "__builtins__": vars(builtins) | {"__import__": importing}}
            scope |= {"LENIENT": lenient, "UNCHECKED": unchecked, **extra}
            exec(compiled(name, own) if own else intact(name), scope)
            loaded[name] = SimpleNamespace(**scope)
        return loaded[name]

    names = "ordinary", "problem", "schema", "faults"
    ordinary, problem, schema, faults = (importing(name, level=1) for name in names)

    def check_text(text):
        try:
            document = schema.parse(schema.load(text))
            findings = ordinary.findings(problem.Problem(document["instance"]), document)
        except faults.Fault as fault:
            return checker.Verdict(fault.verdict, (str(fault),), fault.rule)
        return checker.Verdict("verified", tuple(findings))

    return check_text
