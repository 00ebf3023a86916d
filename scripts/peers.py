"""The packages that a user would pick instead. Each takes points, values and targets, and returns a mean and an sd.

All get a linear trend. Their sd is that of a new observation.
"""

from typing import NamedTuple

import numpy as np

Answer = tuple[np.ndarray, np.ndarray]


class Settings(NamedTuple):
    smoothness: float = 0.5  # Of the Matérn covariance
    timed: bool = False  # The first coordinate is time


def _with_ones(points: np.ndarray) -> np.ndarray:
    return np.column_stack([np.ones(len(points)), points])


def _detrended(points: np.ndarray, values: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """Standardised residuals, the trend at the targets, and the scale."""
    coefficients = np.linalg.lstsq(_with_ones(points), values)[0]
    residuals = values - _with_ones(points) @ coefficients
    return residuals / residuals.std(), _with_ones(targets) @ coefficients, residuals.std()


def gpboost(points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings) -> Answer:
    """Maximum likelihood on all the points: exact up to 1,000, and above that by Vecchia with 30 neighbours."""
    from gpboost import GPModel

    vecchia = {"gp_approx": "vecchia", "num_neighbors": 30} if len(points) > 1000 else {}
    function = "matern_space_time" if settings.timed else "matern"
    model = GPModel(gp_coords=points, cov_function=function, cov_fct_shape=settings.smoothness, **vecchia)
    model.fit(y=values, X=_with_ones(points), params={"trace": False})
    answer = model.predict(gp_coords_pred=targets, X_pred=_with_ones(targets), predict_var=True)
    return answer["mu"], np.sqrt(answer["var"])


def muygpys(points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings) -> Answer:
    """Range and noise by the leave-one-out likelihood of 1,000 points, with 50 neighbours."""
    from MuyGPyS.examples.regress import make_regressor, regress_any
    from MuyGPyS.gp.deformation import Isotropy, l2
    from MuyGPyS.gp.hyperparameter import AnalyticScale, Parameter
    from MuyGPyS.gp.kernels import Matern
    from MuyGPyS.gp.noise import HomoscedasticNoise
    from MuyGPyS.optimize import L_BFGS_B_optimize

    np.random.seed(0)  # noqa: NPY002, since it draws its batch from the global generator
    residuals, trend, scale = _detrended(points, values, targets)
    distance = Isotropy(l2, length_scale=Parameter(0.1, (1e-3, 2.0)))
    parts = {
        "kernel": Matern(smoothness=Parameter(settings.smoothness), deformation=distance),
        "noise": HomoscedasticNoise(1e-2, (1e-5, 3.0)),
        "scale": AnalyticScale(),
    }
    model, lookup = make_regressor(points, residuals, 50, 1000, opt_fn=L_BFGS_B_optimize, k_kwargs=parts)
    batches = np.array_split(targets, len(targets) // 2000 + 1)
    mean, variance = np.hstack([regress_any(model, batch, points, lookup, residuals)[:2] for batch in batches])
    return trend + scale * mean, scale * np.sqrt(variance + model.scale() * model.noise())


def pykrige(points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings) -> Answer:
    """Ordinary kriging of the residuals, with an exponential variogram fitted by weighted least squares."""
    from pykrige.ok import OrdinaryKriging

    residuals, trend, scale = _detrended(points, values, targets)
    plane, wanted = (np.pad(each, [(0, 0), (0, 2 - each.shape[1])]).T for each in (points, targets))
    # It takes replicates for one exact observation, so they are moved apart a little.
    plane = plane + np.random.default_rng(0).normal(0, 1e-7, plane.shape)
    model = OrdinaryKriging(*plane, residuals, variogram_model="exponential", nlags=20, weight=True)
    mean, variance = map(np.asarray, model.execute("points", *wanted))
    return trend + scale * mean, scale * np.sqrt(np.maximum(variance, 0))


def sklearn(points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings) -> Answer:
    """Exact maximum likelihood on the residuals."""
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process.kernels import Matern, WhiteKernel

    residuals, trend, scale = _detrended(points, values, targets)
    model = GaussianProcessRegressor(1.0 * Matern(0.1, nu=settings.smoothness) + WhiteKernel(0.1))
    mean, sd = model.fit(points, residuals).predict(targets, return_std=True)
    return trend + scale * mean, scale * sd
