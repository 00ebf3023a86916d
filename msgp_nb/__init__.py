"""Fill gaps in maps with the Mixed-Stationary Gaussian Process.

Start with `fit`. Only the names in `__all__`, and in the `__all__` of its five modules, are public.
"""

__version__ = "0.1.0"

import gc
import importlib
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

# Each name is imported when it is first used, since JAX and scikit-learn take seconds to load.
_HOMES = {
    "Covariance": "_model.function_kernels",
    "CressieHuang": "_model.spacetime_kernels",
    "Exponential": "_model.kernels",
    "Fit": "_results.fitted",
    "Gneiting": "_model.spacetime_kernels",
    "Kernel": "_model.kernels",
    "MSGPRegressor": "_api.estimator",
    "Matern": "_model.kernels",
    "Separable": "_model.spacetime_kernels",
    "SpectralDensity": "_model.function_kernels",
    "Spherical": "_model.function_kernels",
    "SquaredExponential": "_model.kernels",
    "cross_validate": "_api.cross_validation",
    "fill": "_api.fill",
    "fit": "_api.fit",
    "load": "_results.fitted",
    "score": "_results.scores",
}

__all__ = [
    "Covariance",
    "CressieHuang",
    "Exponential",
    "Fit",
    "Gneiting",
    "Kernel",
    "MSGPRegressor",
    "Matern",
    "Separable",
    "SpectralDensity",
    "Spherical",
    "SquaredExponential",
    "computational_form",
    "cross_validate",
    "efficiency",
    "fill",
    "fit",
    "gibbs",
    "load",
    "score",
    "spectral_densities",
    "stick_breaking",
]


def _source_files() -> dict[Path, tuple[int, int]]:
    "With the time of each one's last change, and its size."
    paths = sorted(Path(__file__).parent.rglob("*.py"))
    statuses = {path: path.stat() for path in paths if path.is_file()}
    return {path: (each.st_mtime_ns, each.st_size) for path, each in statuses.items()}


# Taken before any of our modules loads, so that the program cache notices every later upgrade.
_IMPORTED = _source_files()


def _import(name: str) -> ModuleType:
    # Searching for garbage while the libraries load finds none, and takes a sixth of their time.
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        return importlib.import_module(f".{name}", __name__)
    finally:
        if was_enabled:
            gc.enable()


if TYPE_CHECKING:
    from . import computational_form, efficiency, gibbs, spectral_densities, stick_breaking
    from ._api.cross_validation import cross_validate
    from ._api.estimator import MSGPRegressor
    from ._api.fill import fill
    from ._api.fit import fit
    from ._model.function_kernels import Covariance, SpectralDensity, Spherical
    from ._model.kernels import Exponential, Kernel, Matern, SquaredExponential
    from ._model.spacetime_kernels import CressieHuang, Gneiting, Separable
    from ._results.fitted import Fit, load
    from ._results.scores import score
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(_import(_HOMES[name]), name)
        if name in __all__:
            return _import(name)
        raise AttributeError(f"module 'msgp_nb' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
