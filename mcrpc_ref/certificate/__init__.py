"""The evidence as attrs classes, and its JSON form."""

from mcrpc_ref.certificate.document import Certificate
from mcrpc_ref.certificate.evidence import (
    BoundProof,
    Branch,
    CliqueProof,
    Force,
    Group,
    GroupRow,
    Leaf,
    Plan,
    Prices,
    Rounding,
    Split,
    Step,
    Stretch,
    Uncrossing,
)

__all__ = [
    "BoundProof",
    "Branch",
    "Certificate",
    "CliqueProof",
    "Force",
    "Group",
    "GroupRow",
    "Leaf",
    "Plan",
    "Prices",
    "Rounding",
    "Split",
    "Step",
    "Stretch",
    "Uncrossing",
]
