"""Certificates to draw, made without a search."""

import tempfile
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import attrs
from hypothesis import strategies as st

from mcrpc_ref import Instance
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.shortest import shortest_routing, two_approximation
from mcrpc_ref.certificate import Plan
from mcrpc_ref.planning import first_fit
from mcrpc_ref.report import write_report
from tests import brute, cases

LIVE = Instance.build(
    ["Oslo", "Bergen", "Bodø", "Alta"],
    [
        ("Oslo", "Bodø", 2, "north", None, 3),
        ("Bodø", "Bergen", 4, None, "+"),
        ("Alta", "Bergen", 1),
    ],
)


def all_pairs(names, scale=1):
    pairs = enumerate(combinations(names, 2))
    return Instance.build(names, [(a, b, 1 + k * k % 97 * scale) for k, (a, b) in pairs])


@st.composite
def routed(draw, **options):
    """An instance that may have pins and two-sided weights, and a routing that keeps the pins."""
    instance = draw(cases.constrained(**options))
    return instance, draw(st.sampled_from(list(brute.routings(instance))))


def weighed(instance, signs=None):
    clique = heaviest_clique(instance, signs or shortest_routing(instance))
    return attrs.evolve(two_approximation(instance), clique=clique, ratio=None)


def planned(instance, signs=None, assignment=None):
    start = weighed(instance, signs)
    assignment = assignment or first_fit(instance, start.clique.routing)
    return attrs.evolve(start, plan=Plan(assignment, int(start.bound.value)))


def report_text(certificate, suffix, name=None):
    with tempfile.TemporaryDirectory() as folder:
        write_report(certificate, path := Path(folder, f"report{suffix}"), name=name)
        return path.read_text(encoding="utf-8")


def drawn(certificate, name=None):
    return ElementTree.fromstring(report_text(certificate, ".svg", name=name))


def lines(certificate, name=None):
    return [text.text or "" for text in drawn(certificate, name).iterfind(".//{*}text")]
