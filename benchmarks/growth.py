"""Growth of a live ring: plan 70% of the demands, switch some of them off, and add the rest."""

from benchmarks import plans

RINGS = [name for name in plans.RATES if name != "brain"]
_SECONDS = 30


def measure(options):
    """Each ring with none and with 30% of its live circuits switched off."""
    names = [f"growth/{ring}/{percent}/0" for ring in RINGS for percent in (0, 30)]
    return plans.run(names, ["mcrpc", "first fit", "CP-SAT"], _SECONDS, options)


table = plans.table
