"""Fill gaps in maps with the Mixed-Stationary Gaussian Process. Only the names listed here are public."""

__version__ = "0.1.0"

from .fitting import fit
from .kernels import Covariance, Exponential, Matern, SpectralDensity, SquaredExponential
from .result import Fit
from .scoring import score

__all__ = ["Covariance", "Exponential", "Fit", "Matern", "SpectralDensity", "SquaredExponential", "fit", "score"]
