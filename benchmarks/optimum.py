"""Solve the SNDlib rings and some random ones, with mcrpc and with other solvers (the peers)."""

from benchmarks.families import NETWORKS
from benchmarks.processes import each, record
from benchmarks.records import SOLVERS, by_instance, closed, contradict, markdown

GROUPS = {
    **{
        f"SNDlib, {order} order": [f"{order}/{name}" for name in NETWORKS]
        for order in ("geographic", "listed", "shuffled")
    },
    "120 disjoint demands": [f"disjoint/120/{seed}" for seed in range(5)],
    "250 disjoint demands": [f"disjoint/250/{seed}" for seed in range(5)],
    "All pairs of 32 nodes": [f"pairs/32/{seed}" for seed in range(5)],
}


def search(name, solver, seconds, within=1):
    """One solver's record on one instance."""
    words = "benchmarks.worker", solver, name, seconds, within
    found = record(*words, timeout=seconds + 30, may_die=solver != SOLVERS[0])
    return {"instance": name, "solver": solver, **found}


def measure(options):
    """Run the solvers alternately, so that changes in the machine's speed affect all alike."""
    names = [name for group in GROUPS.values() for name in group]
    work = [(name, solver, options.seconds) for name in names for solver in options.solvers]
    return each(search, work, options.jobs)


def table(records):
    """Instances closed and total times by group, then those on which a peer is ahead."""
    runs = by_instance(records)
    for name, run in runs.items():
        if contradict(run.values()):
            raise RuntimeError(f"the solvers contradict each other on {name}: {run}")
    solvers = [solver for solver in SOLVERS if solver in run]

    def total_times(names, peer):
        both = [runs[name] for name in names if closed(runs[name][peer])]
        ours, theirs = (sum(run[s]["seconds"] for run in both) for s in ("mcrpc", peer))
        return f"{ours:.1f} / {theirs:.1f}"

    header = ["Instances", "Of", *(f"Closed: {solver}" for solver in solvers), "Slowest, s"]
    header += [f"Seconds: mcrpc / {peer}" for peer in solvers[1:]]
    groups = [
        [
            group,
            len(names),
            *(sum(closed(runs[name][solver]) for name in names) for solver in solvers),
            f"{max(runs[name]['mcrpc']['seconds'] for name in names):.1f}",
            *(total_times(names, peer) for peer in solvers[1:]),
        ]
        for group, names in GROUPS.items()
    ]
    losses = [
        [name, *(_time(run[s]) for s in solvers)]
        for name, run in runs.items()
        if _peer_is_ahead(run)
    ]
    return markdown(header, groups) + "\n" + markdown(["A peer is ahead on", *solvers], losses)


def _time(record):
    return f"{record['seconds']:.2f}" if closed(record) else "open"


def _peer_is_ahead(run):
    ours = run["mcrpc"]
    ahead = (closed(peer) and peer["seconds"] + 0.25 < ours["seconds"] for peer in run.values())
    return not closed(ours) or any(ahead)


def plot(records, seconds, path):
    """Instances closed against time, one line per solver."""
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "mcrpc"})
    axes = Figure(figsize=(7, 4), layout="constrained").subplots()
    total = len({record["instance"] for record in records})
    for solver, style in zip(SOLVERS, ("-", "--", ":"), strict=True):
        if times := sorted(r["seconds"] for r in records if r["solver"] == solver and closed(r)):
            counts = [*range(1, len(times) + 1), len(times)]
            axes.step([*times, seconds], counts, style, where="post", label=solver)
    axes.set(xscale="log", xlabel="Seconds per instance", ylabel=f"Instances closed, of {total}")
    axes.set(ylim=(0, total + 2))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    axes.figure.savefig(path, metadata={"Date": None, "Creator": None})
