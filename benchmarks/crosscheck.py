"""How many wrong implementations `mcrpc crosscheck` catches, and whether right ones pass.

python -m benchmarks.crosscheck [--only NAME_OR_GROUP ...] [OPTIONS OF CROSSCHECK]
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time

from benchmarks.implementations import IMPLEMENTATIONS
from benchmarks.records import markdown


def measure(options=None):
    """The default run on every implementation."""
    return [run(name) for name in IMPLEMENTATIONS]


def run(name, flags=()):
    """Run the command on one implementation, with the options that state its claims."""
    implementation = IMPLEMENTATIONS[name]
    claimed = [
        f"--{option.replace('_', '-')}" + ("" if value is True else f"={value}")
        for option, value in implementation.options.items()
    ]
    adapter = [sys.executable, "-m", "benchmarks.implementations", name]
    with tempfile.TemporaryDirectory() as folder:
        words = ["crosscheck", "--task", implementation.task, "--json", "--save", folder]
        command = [sys.executable, "-m", "mcrpc_ref", *words, *claimed, *flags, "--", *adapter]
        started = time.monotonic()
        done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    found = json.loads(done.stdout)
    if found["errored"]:
        raise RuntimeError(f"{name} is meant to answer every case: {found['errors'][0]}")
    return {
        "name": name,
        "group": implementation.group,
        "kind": implementation.kind,
        "verdict": found["verdict"],
        "searched": found["searched"],
        "seconds": round(time.monotonic() - started, 1),
        "failing_request": found["failure"] and found["failure"]["request"],
    }


def table(records):
    """Each implementation's verdict, and then how many of each group failed."""
    keys = ["name", "group", "kind", "verdict", "searched", "seconds"]
    totals = []
    for group in dict.fromkeys(record["group"] for record in records):
        members = [record for record in records if record["group"] == group]
        failed = [record for record in members if record["verdict"] == "failed"]
        by_search = sum(record["searched"] > 0 for record in failed)
        totals.append([group, len(members), len(failed), by_search])
    each = markdown([key.title() for key in keys], [[r[key] for key in keys] for r in records])
    return each + "\n" + markdown(["Group", "Implementations", "Failed", "In the search"], totals)


def main():
    """Print each record to standard error as it comes, and then the table."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--only", nargs="+", help="names, or right, development or held_out")
    options, flags = parser.parse_known_args()
    records = []
    for name, implementation in IMPLEMENTATIONS.items():
        if options.only is None or {name, implementation.group} & set(options.only):
            records.append(run(name, flags))
            print(json.dumps(records[-1]), file=sys.stderr, flush=True)
    print(table(records))


if __name__ == "__main__":
    main()
