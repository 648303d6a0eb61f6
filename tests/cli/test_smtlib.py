import json

from mcrpc_ref import solve
from tests import cases

CERTIFICATE = solve(cases.FIGURE_3, "shortest").certificate


def test_writes_one_file_per_query_and_says_what_each_confirms(mcrpc, tmp_path):
    folder = tmp_path / "new" / "queries"
    run = mcrpc("smtlib", "-", "--output", folder, stdin=CERTIFICATE.dumps().encode())
    assert run.code == 0
    names = ["clique-weight-at-least", "clique-weight-at-most", "lower-bound", "ratio", "rows"]
    assert sorted(path.stem for path in folder.iterdir()) == names
    assert f"{folder / 'ratio.smt2'}: unsat if the routing is within 2 times" in run.out


def test_writes_nothing_for_a_false_certificate(mcrpc, tmp_path):
    forged = json.dumps(CERTIFICATE.to_json() | {"lower_bound": "20"}).encode()
    run = mcrpc("smtlib", "-", "--output", tmp_path / "queries", stdin=forged)
    assert (run.code, run.out, list(tmp_path.iterdir())) == (1, "", [])
    assert "rejected" in run.err


def test_a_file_in_the_way_is_bad_input_and_is_kept(mcrpc, tmp_path):
    CERTIFICATE.write(path := tmp_path / "certificate.json")
    run = mcrpc("smtlib", path, "--output", path)
    assert (run.code, path.read_text()) == (2, CERTIFICATE.dumps())
    assert "is not a folder" in run.err


def test_queries_left_by_another_certificate_are_kept_and_named(mcrpc, tmp_path):
    for name in ("no-collision.smt2", "ratio.smt2"):
        (tmp_path / name).write_text("old")
    run = mcrpc("smtlib", "-", "--output", tmp_path, stdin=CERTIFICATE.dumps().encode())
    assert (run.code, (tmp_path / "no-collision.smt2").read_text()) == (0, "old")
    assert run.err.count("was already there") == 1
    assert "no-collision.smt2" in run.err
