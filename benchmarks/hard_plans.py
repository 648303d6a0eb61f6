"""Plans that are hard to colour or to bound, because their traffic is regular or very large."""

from benchmarks import plans

CASES = {
    10: [
        *(f"unit-pairs/{nodes}" for nodes in (40, 48, 50, 51, 52)),
        *(f"disjoint/2000/{seed}" for seed in range(3)),
    ],
    20: [
        *("shift/1249/417", "shift/1251/418", "shift/1501/499", "shift/1501/500", "shift/1501/501"),
        "disjoint/20000/0",
    ],
}
"""The instances for each time limit, in seconds."""


def measure(options):
    """Our plan and first fit for each case."""
    runs = (
        plans.run(names, ["mcrpc", "first fit"], limit, options) for limit, names in CASES.items()
    )
    return [record for records in runs for record in records]


table = plans.table
