"""Good parameters for a noisy simulator, and how sure that is.

    >>> result = monro.minimize(simulate, {"nurses": monro.Int(1, 9)}, budget=600)

``minimize``, ``maximize`` and ``Study`` need Java. ``run`` takes any job, and also needs pyspark.
"""

from ._java import InputError, MonroError
from ._minimize import maximize, minimize
from ._parameters import Choice, Float, Int
from ._results import JobResult, Result
from ._run import run
from ._study import Study, Trial

__all__ = [
    "Choice",
    "Float",
    "InputError",
    "Int",
    "JobResult",
    "MonroError",
    "Result",
    "Study",
    "Trial",
    "maximize",
    "minimize",
    "run",
]
