"""The committed code is the proved code, and the proof needs the checker's comparisons."""

import re
from pathlib import Path

import pytest
from hypothesis import settings

from mcrpc_ref.checker import extracted

SOURCES = {
    path.stem: path.read_text()
    for path in sorted((Path(__file__).parents[2] / "proofs" / "coq").glob("*.v"))
}
SENTENCE = re.compile(r"^(?:Definition|Fixpoint) ([a-z_]+)\b.*?\.$", re.MULTILINE | re.DOTALL)
PRELUDE = """Require Import Spec.
Notation "a <=?+ b" := (a <=? b + 1) (at level 70).
Notation "a =?+ b" := ((a =? b) || (a =? b + 1) || (a + 1 =? b)) (at level 70).
Notation "a <?- b" := (a + 1 <? b) (at level 70).
Notation "a =?- b" := ((a =? b) && (a <? b)) (at level 70).
Notation Qle_loosely a b := (Qle_bool a (b + 1)).
Notation Qle_tightly a b := (Qle_bool (a + 1) b).
"""
LOOSER = {"<=?": "<=?+", "<?": "<=?", "=?": "=?+", "Qle_bool": "Qle_loosely"}
TIGHTER = {"<=?": "<?", "<?": "<?-", "=?": "=?-", "Qle_bool": "Qle_tightly"}
# These are negated, or choose what must be checked. So the checker is weaker when fewer are true.
REVERSED = re.compile(
    r"divide-.|check-2|priced-0|is_capped-3|scan-[39]|room_in-0|ordered-3|after-0|with_groups-0"
)


def comparisons():
    """For each comparison in the code that is run, its source with that one weakened."""
    for name, text in SOURCES.items():
        for sentence in SENTENCE.finditer(text):
            if name != "Spec" and hasattr(extracted, sentence[1]):
                found = re.compile("|".join(map(re.escape, LOOSER))).finditer(
                    text, *sentence.span()
                )
                for number, at in enumerate(found):
                    label = f"{sentence[1]}-{number}"
                    weaker = (TIGHTER if REVERSED.fullmatch(label) else LOOSER)[at[0]]
                    yield pytest.param(text[: at.start()] + weaker + text[at.end() :], id=label)


# Every comparison under `--hypothesis-profile=deep`, which takes some minutes; else a sample.
COMPARISONS = list(comparisons())[:: 6 if settings().derandomize else 1]


def test_the_committed_code_is_what_the_proofs_give(built):
    assert Path(extracted.__file__).read_text() == (built / "extracted.txt").read_text()


def test_nothing_is_assumed(built):
    assert (built / "assumptions.out").read_text().strip() == "Closed under the global context"


def test_the_sample_is_large_enough_and_compiles_unchanged(coqc):
    assert len(COMPARISONS) >= 10
    assert coqc(PRELUDE + SOURCES["Bound"]) is None


@pytest.mark.parametrize("weakened", COMPARISONS)
def test_a_weaker_comparison_breaks_the_proof(weakened, coqc):
    text = PRELUDE + weakened
    complaint = coqc(text)
    assert complaint is not None
    before = "".join(text.splitlines(True)[: int(re.search(r"line (\d+)", complaint)[1])])
    assert re.findall(r"^ *(Definition|Fixpoint|Proof)\b", before, re.MULTILINE)[-1] == "Proof"
