"""Fill gaps in maps with the Mixed-Stationary Gaussian Process. Only the names listed here are public."""

__version__ = "0.1.0"

from typing import TYPE_CHECKING

from .fitting import fit
from .kernels import Covariance, Exponential, Matern, SpectralDensity, SquaredExponential
from .result import Fit, load
from .scoring import score
from .spacetime import CressieHuang, Gneiting, Separable
from .validation import cross_validate

if TYPE_CHECKING:
    from .estimator import MSGPRegressor

__all__ = ["Covariance", "CressieHuang", "Exponential", "Fit", "Gneiting", "MSGPRegressor", "Matern", "Separable", "SpectralDensity", "SquaredExponential", "cross_validate", "fit", "load", "score"]


def __getattr__(name: str) -> type:
    # scikit-learn is slow to import, and most programs do not need it.
    if name == "MSGPRegressor":
        from .estimator import MSGPRegressor

        return MSGPRegressor
    raise AttributeError(f"module 'msgp_nb' has no attribute {name!r}")
