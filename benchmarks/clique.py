"""Time the heaviest clique of a routing against NetworkX, and cliquer if it is installed."""

import shutil
from collections import defaultdict

from benchmarks.processes import each, record
from benchmarks.records import markdown

CLIQUE_SECONDS = 30
CLIQUES = [
    (name, routing)
    for name in ("disjoint/400/0", "pairs/32/0", "64-nodes/500/0", "geographic/geant")
    for routing in ("shortest", "random")
]


def measure(options):
    """Each tool on each routing."""

    def one(name, routing, tool):
        timeout = CLIQUE_SECONDS + (2 if tool == "NetworkX" else 30)
        found = record("benchmarks.worker", tool, name, routing, timeout=timeout)
        return {"instance": name, "routing": routing, "tool": tool, **found}

    tools = ["flows", "NetworkX", *(["cliquer"] if shutil.which("cliquer") else [])]
    return each(one, [(*case, tool) for case in CLIQUES for tool in tools], options.jobs)


def table(records):
    """Seconds for each tool. The weights must agree."""
    runs = defaultdict(dict)
    for found in records:
        runs[found["instance"], found["routing"]][found["tool"]] = found
    rows = []
    for case, by_tool in runs.items():
        if len({found["weight"] for found in by_tool.values() if "weight" in found}) > 1:
            raise RuntimeError(f"the tools disagree on {case}: {by_tool}")
        times = [found.get("seconds") for found in by_tool.values()]
        ratio = f"{'' if times[1] else 'over '}{(times[1] or CLIQUE_SECONDS) / times[0]:,.0f}"
        rows.append([*case, *(f"{t:.4f}" if t else f"over {CLIQUE_SECONDS}" for t in times), ratio])
    return markdown(["Instance", "Routing", "mcrpc", *list(by_tool)[1:], "NetworkX / mcrpc"], rows)
