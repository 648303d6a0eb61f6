"""Each solver reads a model file, writes its own solution file, and returns the optimum."""

import re
import shutil
import subprocess

import highspy
import pyscipopt
import pytest

HIGHS_STYLES = {"raw": 0, "pretty": 1, "glpk": 3, "sparse": 4}


def read_in_highs(model, **options):
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, **options}.items():
        solver.setOptionValue(name, value)
    assert solver.readModel(str(model)) == highspy.HighsStatus.kOk
    return solver


def highs(model, solution, style=0, **options):
    solver = read_in_highs(model, **options)
    solver.run()
    solver.resetGlobalScheduler(True)  # or later tests that fork would inherit its threads
    solver.writeSolution(str(solution), style)
    return solver.getObjectiveValue()


def scip(model, solution):
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(model))
    solver.optimize()
    solver.writeBestSol(str(solution))
    return solver.getObjVal()


def cbc(model, solution, *printing):
    if shutil.which("cbc") is None:
        pytest.skip("needs cbc on the path")
    command = ["cbc", model, "solve", *printing, "solution", solution]
    log = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout
    assert "###" not in log  # its LP reader's complaints
    return float(re.findall(r"[Oo]bjective value:? +(\S+)", log)[-1])
