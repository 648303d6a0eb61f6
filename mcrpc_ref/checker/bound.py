"""The lower bound on the heaviest clique of every routing, and the groups that it may use."""

import math

from .faults import Rejected
from .multipliers import Row, clique_row, unit_prices
from .problem import Problem, indices
from .schema import Document
from .tree import refute


def lower_bound(problem: Problem, document: Document) -> None:
    """The heaviest clique of every routing reaches `document["lower_bound"]`."""
    groups = document.get("groups", [])
    for at, group in enumerate(groups):
        _check_group(problem, group, f"groups[{at}]")
    rows = [_row(problem, row, groups, f"rows[{at}]") for at, row in enumerate(document["rows"])]
    # Clique weights are whole numbers of units, so one above `short` units reaches the claim.
    short = math.ceil(document["lower_bound"] / problem.unit) - 1
    refute(problem, problem.weights, rows, document["tree"], short, "tree")


def _check_group(problem: Problem, group: Document, place: str) -> None:
    """In every routing, some of the group's demands form a clique of at least its bound."""
    part = problem.restricted(indices(group["demands"], len(problem.spans), f"{place}.demands"))
    rows = [clique_row(part, text, f"{place}.rows[{at}]") for at, text in enumerate(group["rows"])]
    refute(part, part.weights, rows, group["tree"], group["bound"] - 1, f"{place}.tree")


def _row(problem: Problem, row: str | Document, groups: list[Document], place: str) -> Row:
    """The routes that a routing takes in a row form a clique with a clique of each group."""
    if isinstance(row, str):
        return clique_row(problem, row, place)
    signs = list(problem.signs(row["routes"], f"{place}.routes", "+-*."))
    group_of = {}
    for index in indices(row["groups"], len(groups), f"{place}.groups"):
        for demand in groups[index]["demands"]:
            if signs[demand] != ".":
                raise Rejected("group-overlap", place, f"it holds demand {demand} twice")
            signs[demand], group_of[demand] = "*", index
    problem.clique(enumerate(signs), place, group_of)
    constant = sum(groups[index]["bound"] for index in row["groups"])
    return Row(unit_prices(row["routes"]), 1, constant)
