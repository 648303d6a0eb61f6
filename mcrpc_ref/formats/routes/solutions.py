"""Read a routing from a MIP solver's solution file, or from a vector of 0s and 1s.

The variable `x0`, `x1`, ... is 1 when that demand goes `+`, as in the model of `mcrpc_ref.mip`.
A solver's objective value and its claim of optimality are not read.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mcrpc_ref.formats.json_text import parse_json
from mcrpc_ref.formats.options import Options
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError, quoted

OBJECTIVE_VARIABLE = "clique_weight"

_TOLERANCE = 1e-4
"""How far a value may be from 0 or 1. This is ten times Gurobi's default, the loosest."""

_NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_X = r"x[0-9]{1,9}"
_INSTANCE = r"instance_[0-9a-f]{12}"
_NAME_THEN_VALUE = rf'"?{_X}[\s",;:=]++([^\s",;]++)[\s",;]*+'


class _Format(NamedTuple):
    """A text format. The strings other than `name` are regular expressions over lines."""

    name: str
    signature: str
    """Occurs in every file of the format."""
    entry: str
    """A whole line that gives a variable. Its one group is the value."""
    omits_zeros: bool
    no_solution: str = r"(?!)"
    """Occurs if the solver found no feasible solution. The default occurs nowhere."""
    end: str = r"\Z"
    """Where the primal values end. Dual values and bases repeat the names."""


_HIGHS_NONE = r"^# Primal solution values\s+(None|Infeasible)"
_HIGHS_END = r"^# (Rows|Dual solution|Basis)"
_FORMATS = (
    _Format("HiGHS", r"^# Columns -", rf"{_X} (\S+) [0-9]+", True, _HIGHS_NONE, _HIGHS_END),
    _Format("HiGHS", r"^# Primal solution", _NAME_THEN_VALUE, False, _HIGHS_NONE, _HIGHS_END),
    _Format(
        "HiGHS",
        r"^ *Index +Status +Lower +Upper +Primal",
        # Index, basis status, bounds, value, dual value, type and name. Some may be blank.
        rf"[0-9]+ +(?:[A-Z]+ +)?\S+ +\S+ +({_NUMBER}) +(?:{_NUMBER} +)?(?:[A-Za-z]+ +)?{_X}",
        omits_zeros=False,
        no_solution=r"^Model status: (.*nfeasible|Not Set)|^Objective value: *inf",
        end=r"^Rows$",
    ),
    _Format(
        "GLPK",
        r"\AProblem:.*\nRows:",
        rf"[0-9]+ +{_X} +(?:[*A-Z]+ +)?(\S+).*",
        omits_zeros=False,
        no_solution=r"^Status:.*(UNDEFINED|EMPTY|INFEASIBLE)",
    ),
    _Format(
        "SCIP",
        r"^(solution status|objective value):|^no solution available",
        rf"{_X}\s+(\S+)(?:\s+\(obj:.*\))?",
        omits_zeros=True,
        no_solution=r"^no solution available",
    ),
    _Format(
        "CBC",
        r"\A.* - objective value",
        rf"(?:\*\* *)?[0-9]+\s+{_X}\s+(\S+)\s+\S+",  # index, name, value and reduced cost
        omits_zeros=True,
        no_solution=r"\A(.*([Ii]nfeasible|no integer solution)|Status unknown|Unbounded)",
    ),
    _Format("Gurobi", r"^# (Solution for model|Objective value)", _NAME_THEN_VALUE, False),
    _Format(
        "a solver",
        rf'^[ \t"]*+({_X}|{_INSTANCE})[ \t",;:=]++{_NUMBER}[ \t",;]*+$',
        _NAME_THEN_VALUE,
        omits_zeros=True,
    ),
)
"""The first whose signature occurs applies. HiGHS's three are its sparse, raw and pretty styles."""

_WITHOUT_NAMES = r"^s (mip|bas) [0-9]+ [0-9]+ |^c Problem:|: Number of columns and rows for primal"


class _Entry(NamedTuple):
    place: str
    name: str
    value: str


def instance_variable(instance: Instance) -> str:
    """The name of a variable that is 1 in the model, and so ties a solution to its instance."""
    digest = hashlib.sha256()
    for demand in instance.demands:
        low, high = demand.ends
        plus, minus = demand.weight_on("+"), demand.weight_on("-")
        digest.update(f"{low} {high} {plus} {minus} {demand.pin or '.'}\n".encode())
    return f"instance_{digest.hexdigest()[:12]}"


def read_solution(text: str, instance: Instance, options: Options) -> str | None:
    """The signs in a solution file or a vector, or None if the text is neither."""
    if re.match(r"\s*\{", text):
        if '"SolutionInfo"' not in text:
            return None
        return _signs(_gurobi_json_entries(text), text, instance, options, omits_zeros=True)
    if (values := _vector(text)) is not None:
        if len(values) != len(instance.demands):
            raise InputError(
                f"expected a 0 or a 1 for each of the {len(instance.demands)} demands, but found"
                f" {len(values)} numbers"
            )
        return "".join(_sign(value, f"x{at}") for at, value in enumerate(values))
    if _occurs(_WITHOUT_NAMES, text[:4096]):
        raise InputError(
            "this style of solution file does not name its variables; have HiGHS write its"
            " default, pretty or sparse style"
        )
    form = next((form for form in _FORMATS if _occurs(form.signature, text)), None)
    if form is None:
        return None
    if _occurs(form.no_solution, text):
        raise InputError(f"the file says that {form.name} found no feasible solution")
    primal = re.split(form.end, text, maxsplit=1, flags=re.MULTILINE)[0]
    return _signs(_entries(primal, form), primal, instance, options, omits_zeros=form.omits_zeros)


def _occurs(pattern: str, text: str) -> bool:
    return re.search(pattern, text, re.MULTILINE) is not None


def _vector(text: str) -> list[str] | None:
    """The numbers, if the text holds nothing else. One word of 0s and 1s is a digit each."""
    if not re.fullmatch(r'[-+0-9.eE\s,;"\[\]()]*+', text):
        return None
    words = re.findall(r"[-+0-9.eE]+", text)
    if len(words) == 1 and re.fullmatch("[01]+", words[0]):
        return list(words[0])
    return words if words and all(re.fullmatch(_NUMBER, word) for word in words) else None


def _entries(text: str, form: _Format) -> Iterator[_Entry]:
    """A line that names a demand's variable must be read, or a zero would silently replace it."""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line.startswith("#") and (name := re.search(rf"\b{_X}\b", line)):
            if not (entry := re.fullmatch(form.entry, line)):
                raise InputError(
                    f"line {number}: cannot read {quoted(line)}: expected a variable and its value,"
                    f" as {form.name} writes them"
                )
            yield _Entry(f"line {number}", name[0], entry[1])


def _gurobi_json_entries(text: str) -> Iterator[_Entry]:
    variables = parse_json(text).get("Vars")
    if not isinstance(variables, list):
        raise InputError('there is no list "Vars", so Gurobi found no feasible solution')
    for at, variable in enumerate(variables):
        if not isinstance(variable, dict) or not {"VarName", "X"} <= variable.keys():
            raise InputError(f'Vars[{at}]: expected an object with "VarName" and "X"')
        if re.fullmatch(_X, name := str(variable["VarName"])):
            yield _Entry(f"Vars[{at}]", name, str(variable["X"]))


def _signs(
    entries: Iterable[_Entry], text: str, instance: Instance, options: Options, *, omits_zeros: bool
) -> str:
    """The routing that the entries give. `text` is where they came from."""
    named = set(re.findall(rf"\b{_INSTANCE}\b", text))
    if named - {instance_variable(instance)}:
        raise InputError(
            "this solution is for another instance: the model had other demands, weights or pins,"
            " or another order; read the instance with the same options as for convert"
        )
    count = len(instance.demands)
    signs: dict[int, str] = {}
    for place, name, value in entries:
        demand = int(name[1:])
        if demand >= count:
            raise InputError(f"{place}: there is {name}, but only {count} demands, counted from x0")
        if demand in signs:
            raise InputError(f"{place}: {name} is given a second time")
        signs[demand] = _sign(value, f"{place}: {name}")
    if omitted := [f"x{demand}" for demand in range(count) if demand not in signs]:
        which = omitted[0] + f" and {len(omitted) - 1} more" * (len(omitted) > 1)
        # Solvers list `instance_...` after the demands' variables, so a file with it has them all.
        if not omits_zeros or (not named and (not signs or OBJECTIVE_VARIABLE in text)):
            raise InputError(
                f"there is no value for {which}; the file is incomplete, or is not a solution of"
                " the model that convert writes for this instance"
            )
        if not named:
            options.assume("omitted", "", f"took {which} as 0, since the file gives no value")
    return "".join(signs.get(demand, "-") for demand in range(count))


def _sign(value: str, subject: str) -> str:
    if not re.fullmatch(_NUMBER, value):
        raise InputError(f"{subject} is {quoted(value)}, which is not a number")
    for sign, whole in (("+", 1), ("-", 0)):
        if abs(float(value) - whole) <= _TOLERANCE:
            return sign
    cause = "; a solution of the LP relaxation is no routing" if 0 < float(value) < 1 else ""
    raise InputError(f"{subject} is {quoted(value)}, but must be 0 or 1{cause}")
