"""Helpers to read a run's records and format them as Markdown."""

from collections import defaultdict
from fractions import Fraction

SOLVERS = ("mcrpc", "HiGHS MIP", "CP-SAT")


def markdown(header, rows):
    """Format a Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"


def by_instance(records):
    """For each instance, each solver's record."""
    runs = defaultdict(dict)
    for record in records:
        runs[record["instance"]][record["solver"]] = record
    return runs


def closed(record):
    """Whether the bounds met."""
    return "lower" in record and record["lower"] == record["upper"]


def gap(record):
    """The share of the routing's weight that the bound leaves open. With no answer it is 1."""
    return 1 - Fraction(record["lower"]) / Fraction(record["upper"]) if "lower" in record else 1


def contradict(records):
    """Whether one record's bound is above another's routing."""
    answered = [record for record in records if "lower" in record]
    return any(Fraction(a["lower"]) > Fraction(b["upper"]) for a in answered for b in answered)
