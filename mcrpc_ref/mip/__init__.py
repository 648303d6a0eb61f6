"""An exact mixed-integer model of an instance, as an LP or MPS file. See docs/mip.md.

`formats/routes/solutions.py` reads a solver's solution of it back as a routing.
"""

from mcrpc_ref.mip.writing import model_text

__all__ = ["model_text"]
