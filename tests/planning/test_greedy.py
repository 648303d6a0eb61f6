from hypothesis import given

from mcrpc_ref import Instance
from mcrpc_ref.planning import first_fit
from mcrpc_ref.planning.greedy import first_fit_arcs
from tests import brute
from tests.cases import routed


@given(routed(max_demands=12))
def test_first_fit_gives_each_route_in_ring_order_the_lowest_free_wavelengths(case):
    instance, signs = case
    paths, arcs = brute.routes(instance, signs), [instance.route(*r) for r in enumerate(signs)]
    held = {}
    for d in sorted(range(len(arcs)), key=lambda d: (signs[d] == "+", arcs[d].start, -arcs[d].end)):
        taken = {k for other in held if paths[other] & paths[d] for k in held[other]}
        held[d] = [k for k in range(1, 200) if k not in taken][: int(instance.demands[d].weight)]
    assignment = first_fit(instance, signs)
    assert brute.is_plan(instance, signs, assignment)
    assert [[k for a, b in ranges for k in range(a, b + 1)] for ranges in assignment] == [
        held[d] for d in range(len(arcs))
    ]


def test_heavy_routes_are_not_fragmented_into_more_ranges_than_there_is_room_for():
    light = [(100 + at, 2 if at % 2 else 50) for at in range(40)]  # every other one ends early
    arcs, channels = light + [(node, node + 1) for node in range(2, 42)], [1] * 40 + [20] * 40
    instance = Instance.build(200, [(*arc, n) for arc, n in zip(arcs, channels, strict=True)])
    assert sum(map(len, first_fit_arcs(arcs, channels))) > 800
    assignment = first_fit_arcs(arcs, channels, room=160)
    assert sum(map(len, assignment)) <= 160
    assert brute.is_plan(instance, "-" * 40 + "+" * 40, assignment)
