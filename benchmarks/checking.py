"""Small, true certificates that are costly to check.

Each must get a verdict, or the refusal of the cost limit, within 15 seconds and 1 GB at any size up
to 1 MB. The slowest case is the largest that the limit admits, so that one is found and timed.
"""

import json
import tempfile
from bisect import bisect_left
from pathlib import Path

from benchmarks import processes
from benchmarks.records import markdown
from mcrpc_ref.checker import cost, schema
from mcrpc_ref.checker.faults import TooCostly
from mcrpc_ref.checker.problem import Problem

MAX_BYTES, MAX_SECONDS, MAX_MEGABYTES = 10**6, 15, 1000


def leaf(rows=1, multiplier=1, splits=0):
    """A leaf with one multiplier on the first few rows and splits."""
    on_rows, on_splits = ([[at, str(multiplier)] for at in range(n)] for n in (rows, splits))
    return {"step": "leaf", "rows": on_rows, "splits": on_splits}


def demand(source, target, weight=0, **more):
    """A demand, as JSON."""
    return {"source": source, "target": target, "weight": str(weight), **more}


def certificate(nodes, demands, **members):
    """All demands go `+`. Without other members it claims 0, which is true if none has weight."""
    is_version_3 = "groups" in members or any("keep" in d for d in demands)
    return {
        "format": "mcrpc-certificate",
        "version": 3 if is_version_3 else 2 if "plan" in members else 1,
        "instance": {"nodes": nodes, "demands": demands},
        "routing": "+" * len(demands),
        "clique_weight": "0",
        "witness": [],
        "cover": [{"last": nodes - 1, "keep": False, "flow": []}],
        "lower_bound": "0",
        "rows": ["." * len(demands)],
        "tree": [leaf()],
        **members,
    }


def parallel(count, digits, **members):
    """Demands on one link. One tiny weight makes all the others `digits` long in units."""
    unit = 10**digits - 1
    demands = [demand(1, 2, 1)] * (count - 1) + [demand(1, 2, f"1/{unit}")]
    weight = f"{(count - 1) * unit + 1}/{unit}"
    return certificate(2, demands, clique_weight=weight, witness=list(range(count)), **members)


def planned(demands, assignment, rows=(), nodes=None, bound=0, **members):
    """A plan whose one leaf uses its first row."""
    highest = max((last for ranges in assignment for _, last in ranges), default=0)
    plan = {
        "assignment": [[[str(a), str(b)] for a, b in ranges] for ranges in assignment],
        "wavelengths": str(highest),
        "wavelength_bound": str(bound),
        "rows": list(rows),
        "tree": [leaf()] if rows else [],
    }
    return certificate(nodes or len(demands) + 1, demands, plan=plan, **members)


def idle_forces(size, digits=1, multiplier=1):
    """A chain of `force` steps that settle nothing, each on 20 rows."""
    step = leaf(20, multiplier)
    chain = [step | {"step": "force", "demands": []}] * (size // 4)
    return parallel(size, digits, rows=["-" * size] * 20, tree=[*chain, step])


def forced_branches(size):
    """Each level settles one demand and branches, so that every pending case has its own list."""
    tree = []
    for at in range(size // 2):
        tree += [
            leaf() | {"step": "force", "demands": [at]},
            {"step": "branch", "demand": size - 1},
        ]
    return parallel(size, 1, tree=tree + [leaf()] * (size // 2 + 1))


def deep_branches(size):
    """A path of branches on different demands."""
    path = [{"step": "branch", "demand": at} for at in range(size)]
    return parallel(size, 1, tree=path + [leaf()] * (size + 1))


def deep_splits(size):
    """Every leaf uses each of the first ten splits above it."""
    split = {"step": "split", "terms": [[0, "0"]], "at_most": "0"}
    leaves = [leaf(splits=min(10, depth)) for depth in [size, *range(size, 0, -1)]]
    return parallel(size, 1, tree=[split] * size + leaves)


def long_rows(size):
    """Many rows of weights with 999 digits, which the proved code holds as tables."""
    return parallel(4 * size, 999, rows=["-" * 4 * size] * (size // 4 + 1))


def long_prices(size, digits):
    """One priced row whose cap needs a table from each of `size` nodes."""
    prices = [[at, str(10**digits if at == size else 1)] for at in range(2 * size)]
    row = {"minus": prices[:size], "plus": prices[size:], "cap": str(10**digits + 2 * size)}
    demands = [demand(at + 1, at + 2) for at in range(2 * size)]
    return _with_rows_used(demands, [row], 2 * size + 1)


def wide_gaps(size):
    """A priced row on nested demands, so that each table is long."""
    demands = [demand(at + 1, 2 * size - at) for at in range(size)]
    prices = [[at, "1"] for at in range(size)]
    row = {"plus": prices, "minus": prices, "cap": "2"}
    return _with_rows_used(demands, [row], 2 * size)


def short_priced_rows(size):
    """Many priced rows with one price. Each is still a table over all demands."""
    rows = [{"plus": [[0, "1"]], "minus": [], "cap": "1"}] * size
    return _with_rows_used([demand(1, 2)] * size, rows, 2)


def _with_rows_used(demands, rows, nodes):
    """One more demand makes the bound 1. The proved code then cannot skip the rows."""
    priced = [[len(demands), "1"]]
    rows = [{"plus": priced, "minus": priced, "cap": "2"}, *rows]
    assignment, witness = [*[[]] * len(demands), [(1, 1)]], [len(demands)]
    demands = [*demands, demand(1, 2, 1)]
    return planned(demands, assignment, rows, nodes, 1, clique_weight="1", witness=witness)


def many_caps(size):
    """Every demand keeps all the wavelengths, and each wavelength has a cap of its own."""
    demands = [demand(at + 1, at + 2, size, pin="+", keep=[[1, size]]) for at in range(size)]
    caps = [[str(k), str(k), "0"] for k in range(1, size + 1)]
    row = {"plus": [[size, "1"]], "minus": [], "cap": "1", "caps": caps}
    demands.append(demand(1, 2, 1, pin="+"))
    cover = [{"last": link, "keep": False, "flow": []} for link in range(1, size + 1)]
    assignment = [*[[(1, size)]] * size, [(size + 1, size + 1)]]
    clique = {"clique_weight": str(size + 1), "witness": [0, size], "cover": cover}
    return planned(demands, assignment, [row], size + 1, size + 1, **clique)


def many_groups(size):
    """Rows that each hold `size` groups."""
    demands = [demand(at + 1, at + 1 + size) for at in range(size)]
    groups = [
        {"demands": [at], "bound": "0", "rows": ["*"], "tree": [leaf()]} for at in range(size)
    ]
    rows = [{"routes": "." * size, "groups": list(range(size))}] * (size // 8 + 1)
    return certificate(2 * size, demands, groups=groups, rows=rows)


def large_groups(size):
    """Many groups of all the demands."""
    group = {"demands": list(range(size)), "bound": "0", "rows": ["." * size], "tree": [leaf()]}
    return parallel(size, 1, groups=[group] * size)


def long_cover(size):
    """Every stretch of the cover starts afresh, among many candidates."""
    demands = [demand(1, size + 2 + at) for at in range(size)]
    cover = [{"last": link, "keep": False, "flow": []} for link in [*range(1, size), 2 * size]]
    return certificate(2 * size + 1, demands, cover=cover)


def huge_ring(size):
    """A ring of 10^999 nodes, and a cover with many flows."""
    demands = [demand(size, size + 1 + at, size) for at in range(size)]
    demands += [demand(1 + at, 3 * size, size + 1) for at in range(size)]
    flow = [[p, size + q, "1"] for p in range(size) for q in range(size)]
    cover = [{"last": 10**999 - 1, "keep": False, "flow": flow}]
    clique = {"clique_weight": str(size**2 + size), "witness": list(range(size, 2 * size))}
    return certificate(10**999, demands, routing="+" * size + "-" * size, cover=cover, **clique)


def nested_frames(size):
    """Blocks of links and wavelengths in nested frames, which no cut divides well."""
    demands, assignment = [], []
    for low in range(1, size + 1):
        high = 2 * size + 1 - low
        demands += [demand(low, high + 1, 2), demand(low, low + 1, high - low - 1)]
        demands.append(demand(high, high + 1, high - low - 1))
        inside = [(low + 1, high - 1)] if high - low > 1 else []
        assignment += [[(low, low), (high, high)], inside, inside]
    cover = [{"last": link, "keep": False, "flow": []} for link in range(1, 2 * size + 1)]
    clique = {"clique_weight": str(2 * size), "witness": [0, 1], "cover": cover}
    return planned(demands, assignment, nodes=2 * size + 1, **clique)


def many_ranges(size):
    """Two routes whose single wavelengths alternate."""
    assignment = [[(k, k) for k in range(first, 2 * size + 1, 2)] for first in (2, 1)]
    clique = {"clique_weight": str(2 * size), "witness": [0, 1], "routing": "--"}
    return planned([demand(2, 3, size)] * 2, assignment, nodes=4, **clique)


FAMILIES = {
    "idle forces": idle_forces,
    "idle forces, 999 digits": lambda size: idle_forces(size, 999),
    "idle forces, long multipliers": lambda size: idle_forces(size, 999, 10**999),
    "forced branches": forced_branches,
    "deep branches": deep_branches,
    "deep splits": deep_splits,
    "long rows": long_rows,
    "one price of 3,990 digits": lambda size: long_prices(size, 3990),
    "wide gaps": wide_gaps,
    "short priced rows": short_priced_rows,
    "many caps": many_caps,
    "many groups": many_groups,
    "large groups": large_groups,
    "long cover": long_cover,
    "huge ring": huge_ring,
    "nested frames": nested_frames,
    "many ranges": many_ranges,
}


def text_of(family, size):
    """The certificate as compact JSON."""
    return json.dumps(FAMILIES[family](size), separators=(",", ":"))


def _is_refused(text):
    document = schema.parse(schema.load(text))
    try:
        cost.Meter(len(text), 1).add(*cost.estimate(Problem(document["instance"]), document))
    except TooCostly:
        return True
    return False


def _largest(is_too_large):
    """To within 3%, the largest size that is not too large."""
    high = 4
    while not is_too_large(high):
        high *= 2
    sizes = range(high // 2, high, max(1, high // 64))
    return sizes[bisect_left(sizes, True, key=is_too_large) - 1]


def _measure(family):
    most = _largest(lambda size: len(text_of(family, size)) > MAX_BYTES)
    admitted = _largest(lambda size: size > most or _is_refused(text_of(family, size)))
    for size in sorted({admitted, most}):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "certificate.json")
            path.write_text(text := text_of(family, size))
            run = processes.python("-m", "mcrpc_ref.checker", path, timeout=4 * MAX_SECONDS)
        verdict = {0: "verified", 3: "inconclusive"}.get(run.code, f"exit {run.code}")
        figures = {"seconds": run.seconds, "megabytes": run.megabytes}
        yield {"family": family, "bytes": len(text), "verdict": verdict, **figures}


def measure(_options):
    """For each family, the largest file that the estimate admits, and the largest under 1 MB."""
    return [record for family in FAMILIES for record in _measure(family)]


def table(records):
    """One line for each file."""
    rows = []
    for r in records:
        is_within = r["seconds"] <= MAX_SECONDS and r["megabytes"] <= MAX_MEGABYTES
        met = "yes" if is_within and r["verdict"] in ("verified", "inconclusive") else "NO"
        figures = f"{r['seconds']:.1f}", f"{r['megabytes']:.0f}"
        rows.append([r["family"], r["bytes"] // 1000, r["verdict"], *figures, met])
    return markdown(["Family", "kB", "Verdict", "Seconds", "MB", "Within the target"], rows)
