"""The Python interface. It is imported when first used, for it needs rdflib."""

from ..tools.compare.comparison import Comparison
from ..tools.explain.proof import Proof
from ..tools.models import Model, Models
from ..tools.prove.report import Equivalence
from ..tools.verify.outcome import Difference
from ..tools.verify.report import Verification
from .functions import compare, models, repair, solve, translate, verify
from .repairs import Repair
from .report import Report, Violation

__all__ = [
    "Comparison",
    "Difference",
    "Equivalence",
    "Model",
    "Models",
    "Proof",
    "Repair",
    "Report",
    "Verification",
    "Violation",
    "compare",
    "models",
    "repair",
    "solve",
    "translate",
    "verify",
]
