"""Fill gaps in maps with the Mixed-Stationary Gaussian Process. Only the names listed here are public."""

__version__ = "0.1.0"

from typing import TYPE_CHECKING

from ._fitting import fit
from ._kernels import Covariance, Exponential, Matern, SpectralDensity, SquaredExponential
from ._result import Fit, load
from ._scoring import score
from ._spacetime import CressieHuang, Gneiting, Separable
from ._validation import cross_validate

if TYPE_CHECKING:
    from ._estimator import MSGPRegressor

__all__ = ["Covariance", "CressieHuang", "Exponential", "Fit", "Gneiting", "MSGPRegressor", "Matern", "Separable", "SpectralDensity", "SquaredExponential", "cross_validate", "fit", "load", "score"]


def __getattr__(name: str) -> type:
    # scikit-learn is slow to import, and most programs do not need it.
    if name == "MSGPRegressor":
        from ._estimator import MSGPRegressor

        return MSGPRegressor
    raise AttributeError(f"module 'msgp_nb' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
