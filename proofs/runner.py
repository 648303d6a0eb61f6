"""`python -m proofs`: prove the lemmas and print each, or export them."""

import argparse
import textwrap
import traceback
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from pathlib import Path

import z3

from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import make_folder, write_atomically
from proofs.catalogue import load, modules, title
from proofs.kernel.lemmas import LEMMAS, Lemma, with_citations
from proofs.kernel.prover import RESOURCE_LIMIT, Counterexample, Outcome, prove
from proofs.smtlib import scripts


class Exit(IntEnum):
    """The exit codes, apart from 2, which argparse gives for bad usage."""

    OK = 0
    FAILED = 1
    INCONCLUSIVE = 3
    BUG = 70
    INTERRUPTED = 130


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) < 2**32):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 to {2**32 - 1}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m proofs",
        description="Prove the paper's theorems with Z3.",
        epilog="Exits 0 when all are proved, 1 when one fails, and 3 when Z3 cannot decide one.",
    )
    parser.add_argument(
        "lemmas",
        nargs="*",
        metavar="LEMMA",
        help="prove only these lemmas, and those that they cite",
    )
    parser.add_argument(
        "--smtlib",
        type=Path,
        metavar="FOLDER",
        help="instead of proving, write each query to this folder as an SMT-LIB 2 file",
    )
    parser.add_argument(
        "--resource-limit",
        type=_positive,
        default=RESOURCE_LIMIT,
        metavar="STEPS",
        help="the most steps that Z3 may spend on each query (default: %(default)s)",
    )
    return parser


def _select(names: Sequence[str]) -> list[Lemma]:
    """The named lemmas and those that they cite, or every lemma if none is named."""
    for module in modules():
        if names and LEMMAS.keys() >= set(names):
            break
        load(module)
    if unknown := [name for name in names if name not in LEMMAS]:
        raise InputError(f"no lemma is named {unknown[0]!a}")
    return with_citations(names or LEMMAS)


def _describe(example: Counterexample) -> str:
    parts = [f"n = {example.nodes}"]
    if example.demands:
        parts.append(", ".join(f"({a},{b}) weighs {weight}" for a, b, weight in example.demands))
    if example.values:
        parts.append(", ".join(f"{name} = {value}" for name, value in example.values.items()))
    return f"False {example.variant.description}: {'; '.join(parts)}."


def _show(outcome: Outcome) -> None:
    lemma = outcome.lemma
    print(f"  {outcome.verdict} {lemma.name} ({lemma.scope}; {outcome.seconds:.2f} s)")
    reasons = ["induction"] * lemma.inductive + lemma.cites
    lines = [lemma.description, *([f"By {', '.join(reasons)}."] if reasons else [])]
    lines += map(_describe, outcome.counterexamples)
    lines += [f"Not proved: {outcome.cause}."] if outcome.cause else []
    for line in lines:
        print(textwrap.indent(textwrap.fill(line, 94, break_on_hyphens=False), " " * 6), flush=True)


def _prove(lemmas: Sequence[Lemma], limit: int) -> Exit:
    outcomes: list[Outcome] = []
    for outcome in prove(lemmas, limit=limit):
        if not outcomes or outcome.lemma.module != outcomes[-1].lemma.module:
            print("\n" * bool(outcomes) + title(outcome.lemma))
        _show(outcome)
        outcomes.append(outcome)
    counts = Counter(outcome.verdict for outcome in outcomes)
    print(
        f"\nLemmas proved: {counts['proved']} of {len(lemmas)}."
        f" False variants refuted: {sum(len(outcome.counterexamples) for outcome in outcomes)}."
        f" Z3 {z3.get_version_string()} took {sum(o.seconds for o in outcomes):.1f} s of CPU."
    )
    for outcome in outcomes:
        if outcome.verdict in ("failed", "inconclusive"):
            print(f"{outcome.verdict}: {outcome.lemma.name}")
    if counts["failed"]:
        return Exit.FAILED
    return Exit.OK if counts["proved"] == len(lemmas) else Exit.INCONCLUSIVE


def _export(lemmas: Sequence[Lemma], folder: Path) -> Exit:
    make_folder(folder)
    files = [script for lemma in lemmas for script in scripts(lemma)]
    for name, text in files:
        write_atomically(folder / name, text)
    print(f"Queries written: {len(files)}. Each should be unsat.")
    return Exit.OK


def main(argv: Sequence[str] | None = None) -> Exit:
    """Run the command, and return its exit code."""
    parser = _parser()
    arguments = parser.parse_args(argv)
    try:
        lemmas = _select(arguments.lemmas)
        if arguments.smtlib is not None:
            return _export(lemmas, arguments.smtlib)
        return _prove(lemmas, arguments.resource_limit)
    except InputError as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:  # the output was closed before the last verdict
        return Exit.INCONCLUSIVE
    except Exception:  # Python's own exit code for a crash would be 1, which means a false lemma
        traceback.print_exc()
        return Exit.BUG
