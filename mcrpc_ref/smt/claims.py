"""Read a certificate's claims, without using the checker's parser and without verifying them."""

import json
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import attrs

from mcrpc_ref.model import Instance
from mcrpc_ref.smt.routes import Group, GroupRow, Row, routes_of
from mcrpc_ref.smt.wavelengths import Ranges
from mcrpc_ref.support.errors import InputError, quoted

_NUMBER = re.compile(r"[0-9]{1,4000}(/[1-9][0-9]{0,3999})?")
_OPTIONAL = ("id", "pin", "minus_weight", "keep")

Source = Mapping[str, Any] | bytes | str
"""A certificate's JSON, either parsed or as the text or bytes of the file."""


@attrs.frozen
class CliqueWeight:
    """The heaviest clique of `routing` weighs `weight`."""

    name: str
    description: str
    routing: str
    weight: Fraction
    witness: str
    below: Fraction | None = None
    """The weight is also less than this."""


@attrs.frozen
class NoHeavier:
    """The heaviest clique of `routing` weighs no more than that of `original`."""

    name: str
    description: str
    routing: str
    original: str
    witness: str


@attrs.frozen
class NoCollision:
    """No two routes of `routing` share a link and together cover the ring."""

    name: str
    description: str
    routing: str


@attrs.frozen
class LowerBound:
    """Every routing that keeps the pins has a clique of `weight` or more."""

    name: str
    description: str
    weight: Fraction


@attrs.frozen
class Ratio:
    """The heaviest clique of `routing` weighs at most `factor` times the optimum."""

    name: str
    description: str
    routing: str
    factor: Fraction


@attrs.frozen
class Plan:
    """`assignment` is a plan for `routing` with all kept wavelengths, and ends at `wavelengths`."""

    name: str
    description: str
    routing: str
    assignment: tuple[Ranges, ...]
    wavelengths: int


@attrs.frozen
class PlanBound:
    """No plan that keeps the pins and the kept wavelengths has fewer than `wavelengths`."""

    name: str
    description: str
    wavelengths: int


Claim = CliqueWeight | NoHeavier | NoCollision | LowerBound | Ratio | Plan | PlanBound


@attrs.frozen
class Claims:
    """A certificate's claims, with those of its main routing first, and the rows of its bound."""

    claims: tuple[Claim, ...]
    rows: tuple[str, ...]
    group_rows: tuple[GroupRow, ...]
    nodes: Any
    demands: list[tuple[Any, ...]]

    @classmethod
    def read(cls, source: Source) -> "Claims":
        """Read the claims. Raise `InputError` if the file is malformed."""
        certificate = _parsed(source)
        try:
            instance = certificate["instance"]
            demands = [
                (d["source"], d["target"], d["weight"], *map(d.get, _OPTIONAL))
                for d in instance["demands"]
            ]
            return cls(
                tuple(_claims(certificate)),
                *_rows(certificate, len(demands)),
                instance["nodes"],
                demands,
            )
        except KeyError as error:
            raise InputError(f"not a certificate: the key {error} is missing") from None
        except (TypeError, AttributeError, ValueError) as error:
            raise InputError(f"not a certificate: {error}") from None

    def instance(self) -> Instance:
        """The instance that the claims are about."""
        return Instance.build(self.nodes, self.demands)

    @property
    def figures(self) -> dict[str, Any]:
        """The claimed values, keyed by the names of the checker's `Verdict` attributes."""
        figures: dict[str, Any] = {}
        for claim in self.claims:
            match claim:
                case CliqueWeight(below=None):
                    figures |= {"routing": claim.routing, "clique_weight": claim.weight}
                case LowerBound():
                    figures["lower_bound"] = claim.weight
                case Plan():
                    figures["wavelengths"] = claim.wavelengths
                case PlanBound():
                    figures["wavelength_bound"] = claim.wavelengths
        return figures


def _parsed(source: Source) -> Mapping[str, Any]:
    document: object = source
    try:
        if isinstance(source, bytes | str):
            document = json.loads(source, object_pairs_hook=_unique)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not a certificate's JSON: {error}") from None
    if not isinstance(document, Mapping):
        raise InputError(f"expected a certificate's JSON, parsed or not, not {quoted(document)}")
    if document.get("version", 1) not in (1, 2, 3):  # a later version may have other claims
        raise InputError(f"version: expected 1, 2 or 3, not {quoted(document['version'])}")
    return document


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        raise ValueError("an object gives a key twice")
    return members


def _rows(
    certificate: Mapping[str, Any], count: int
) -> tuple[tuple[str, ...], tuple[GroupRow, ...]]:
    """The rows of the bound without groups, and those with groups, on `count` demands."""
    groups = [_group(group, count) for group in certificate.get("groups", ())]
    plain, with_groups = [], []
    for row in certificate.get("rows", ()):
        if isinstance(row, Mapping):
            members = tuple(groups[_index(at, len(groups))] for at in row["groups"])
            with_groups.append(GroupRow(_routes(row["routes"], range(count)), members))
        else:
            plain.append(_text(row))
    return tuple(plain), tuple(with_groups)


def _group(group: Mapping[str, Any], count: int) -> Group:
    demands = tuple(_index(demand, count) for demand in group["demands"])
    rows = tuple(_routes(row, demands) for row in group["rows"])
    return Group(demands, rows, _whole(group["bound"]))


def _routes(signs: object, demands: Sequence[int]) -> Row:
    """The routes that a row names, if it has one sign for each of `demands`."""
    if len(text := _text(signs)) != len(demands):
        raise ValueError(f"expected {len(demands)} signs, not {quoted(text)}")
    return tuple(2 * demands[route // 2] + route % 2 for route in routes_of(text))


def _index(value: object, count: int) -> int:
    if type(value) is not int or not 0 <= value < count:
        raise ValueError(f"expected an index below {count}, not {quoted(value)}")
    return value


def _claims(certificate: Mapping[str, Any]) -> list[Claim]:
    main = _clique_weight(certificate, "clique-weight", "the routing's heaviest clique weighs {}")
    routing, bound = main.routing, _number(certificate["lower_bound"])
    description = f"every routing has a clique of weight at least {bound}"
    claims: list[Claim] = [main, LowerBound("lower-bound", description, bound)]
    factors = {"ratio": _number(certificate["ratio"])} if "ratio" in certificate else {}
    if "rounding" in certificate and Fraction(3, 2) not in factors.values():
        factors["rounding"] = Fraction(3, 2)
    for name, factor in factors.items():
        description = f"the routing is within {factor} times the optimum"
        claims.append(Ratio(name, description, routing, factor))
    if "uncrossing" in certificate:
        original = _text(certificate["uncrossing"]["original"])
        witness = _witness(original, certificate["uncrossing"])
        description = "the routing is no heavier than the original that it came from"
        claims.append(NoCollision("no-collision", "the routing has no collision", routing))
        claims.append(NoHeavier("no-heavier", description, routing, original, witness))
    if "better" in certificate:
        description = f"another routing's heaviest clique weighs {{}}, less than {main.weight}"
        better = _clique_weight(certificate["better"], "better", description)
        claims.append(attrs.evolve(better, below=main.weight))
    if "plan" in certificate:
        keeps = any(demand.get("keep") for demand in certificate["instance"]["demands"])
        claims += _plan(certificate["plan"], routing, keeps)
    return claims


def _plan(plan: Mapping[str, Any], routing: str, keeps: bool) -> list[Claim]:
    used, bound = _whole(plan["wavelengths"]), _whole(plan["wavelength_bound"])
    assignment = tuple(
        tuple((_whole(first), _whole(last)) for first, last in ranges)
        for ranges in plan["assignment"]
    )
    valid = f"the plan is valid, and its highest wavelength is {used}"
    fewest = f"no plan{' with the kept wavelengths' * keeps} has fewer wavelengths than {bound}"
    return [
        Plan("plan", valid, routing, assignment, used),
        PlanBound("wavelength-bound", fewest, bound),
    ]


def _clique_weight(proof: Mapping[str, Any], name: str, description: str) -> CliqueWeight:
    routing, weight = _text(proof["routing"]), _number(proof["clique_weight"])
    return CliqueWeight(name, description.format(weight), routing, weight, _witness(routing, proof))


def _witness(routing: str, proof: Mapping[str, Any]) -> str:
    """The witness in the form of a row: its demands' signs, and `.` for the others."""
    members = set(proof.get("witness", ()))
    return "".join(sign if demand in members else "." for demand, sign in enumerate(routing))


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"expected a string of signs, not {quoted(value)}")
    return value


def _whole(value: object) -> int:
    if (number := _number(value)).denominator != 1:
        raise TypeError(f'expected a whole number such as "12", not {quoted(value)}')
    return number.numerator


def _number(value: object) -> Fraction:
    if isinstance(value, Fraction) or (isinstance(value, str) and _NUMBER.fullmatch(value)):
        return Fraction(value)
    raise TypeError(f'expected a number such as "12" or "7/3", not {quoted(value)}')
