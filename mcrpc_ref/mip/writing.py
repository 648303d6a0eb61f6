"""Write the model with HiGHS, and read it back to confirm that the file states it exactly."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import highspy
import numpy as np

from mcrpc_ref.mip.formulation import formulate
from mcrpc_ref.mip.program import DIGITS, Program
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.highs import new_solver

_LP_HEADINGS = {"\nbin\n": "\nbinary\n", "\ngen\n": "\ngeneral\n", "\nsemi\n": "\n"}
"""CBC takes HiGHS's short headings for variables, and then solves only the LP relaxation."""
_DECIMAL = re.compile(r"(?<![0-9])[0-9]+\.[0-9]+(e[-+][0-9]+)?")


def model_text(instance: Instance, format: str) -> str:
    """A model whose optimum is the least clique weight, in the `format` `lp` or `mps`.

    The binary `x0`, `x1`, ... is 1 when that demand goes `+`. Raise `InputError` if the model
    would be too large, or if the weights cannot be written exactly.
    """
    model = _highs_model(formulate(instance))
    try:
        with TemporaryDirectory() as folder:
            path = Path(folder, f"model.{format}")
            text = _write(model, path)
            reader = new_solver()
            reader.readModel(str(path))
    except OSError as error:
        raise InputError(f"cannot write the model's temporary file: {error.strerror}") from None
    if not _same_model(model, reader.getLp()):
        raise InputError("HiGHS did not write the model exactly; its temporary folder may be full")
    return text


def _write(model: highspy.HighsLp, path: Path) -> str:
    """Write the file in the format that its suffix names, and return its text."""
    writer = new_solver()
    writer.passModel(model)
    writer.writeModel(str(path))
    text = path.read_text("ascii")
    for short, full in _LP_HEADINGS.items():
        text = text.replace(short, full)
    # Some versions of HiGHS write 17 digits, which turns 0.1 into 0.10000000000000001.
    text = _DECIMAL.sub(lambda number: f"{float(number[0]):.{DIGITS}g}", text)
    path.write_text(text, "ascii")
    return text


def _highs_model(program: Program) -> highspy.HighsLp:
    model, kinds = highspy.HighsLp(), highspy.HighsVarType
    model.model_name_ = "mcrpc"
    model.num_col_, model.num_row_ = len(program.variable_names), len(program.row_names)
    model.col_names_, model.row_names_ = program.variable_names, program.row_names
    model.col_cost_ = np.array([1.0] + [0.0] * (model.num_col_ - 1))
    model.col_lower_, model.col_upper_ = np.array(program.lower), np.array(program.upper)
    model.row_lower_, model.row_upper_ = np.array(program.row_lower), np.array(program.row_upper)
    model.integrality_ = [kinds.kInteger if i else kinds.kContinuous for i in program.is_integer]
    matrix = model.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.num_col_, matrix.num_row_ = model.num_col_, model.num_row_
    matrix.start_, matrix.index_ = np.array(program.row_starts), np.array(program.columns)
    matrix.value_ = np.array(program.coefficients)
    return model


def _same_model(one: highspy.HighsLp, other: highspy.HighsLp) -> bool:
    return all(map(np.array_equal, _contents(one), _contents(other)))


def _contents(model: highspy.HighsLp) -> list[Any]:
    """All that defines the model, with its variables in order of name. An LP file reorders them."""
    names = np.array(model.col_names_, dtype=bytes)
    order = np.argsort(names)
    is_integer = [kind == highspy.HighsVarType.kInteger for kind in model.integrality_]
    is_integer = is_integer or [False] * len(names)  # HiGHS keeps no list if none is
    columns = (names, model.col_cost_, model.col_lower_, model.col_upper_, is_integer)
    matrix = model.a_matrix_
    starts = np.array(matrix.start_)
    lines = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    places = np.array(matrix.index_, dtype=int)
    by_row = matrix.format_ == highspy.MatrixFormat.kRowwise
    row, column = (lines, places) if by_row else (places, lines)
    cells = row * len(names) + np.argsort(order)[column]
    return [
        *(np.array(values)[order] for values in columns),
        *(model.row_lower_, model.row_upper_, int(model.sense_), model.offset_),
        *(np.sort(cells), np.array(matrix.value_)[np.argsort(cells)]),
    ]
