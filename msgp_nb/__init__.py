"""Fill gaps in maps with the Mixed-Stationary Gaussian Process. Only the names listed here are public."""

__version__ = "0.1.0"

from .fitting import fit
from .kernels import Covariance, Exponential, Matern, SpectralDensity, SquaredExponential
from .result import Fit
from .scoring import score
from .spacetime import CressieHuang, Gneiting, Separable

__all__ = ["Covariance", "CressieHuang", "Exponential", "Fit", "Gneiting", "Matern", "Separable", "SpectralDensity", "SquaredExponential", "fit", "score"]
