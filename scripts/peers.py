"""The packages that a user would pick instead. Each takes points, values and targets, and
returns a mean and an sd.

All get a linear trend. Their sd is that of a new observation.
"""

from typing import NamedTuple

import numpy as np

Answer = tuple[np.ndarray, np.ndarray]


class Settings(NamedTuple):
    smoothness: float = 0.5  # Of the Matérn covariance
    timed: bool = False  # The first coordinate is time
    covariates: tuple = ()  # At the points and at the targets. Only GPBoost uses them


def _with_ones(points: np.ndarray) -> np.ndarray:
    return np.column_stack([np.ones(len(points)), points])


def _detrended(
    points: np.ndarray, values: np.ndarray, targets: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """Standardised residuals, the trend at the targets, and the scale."""
    coefficients = np.linalg.lstsq(_with_ones(points), values)[0]
    residuals = values - _with_ones(points) @ coefficients
    return residuals / residuals.std(), _with_ones(targets) @ coefficients, residuals.std()


def gpboost(
    points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings
) -> Answer:
    """Maximum likelihood on all the points: exact up to 1,000, and above that by Vecchia
    with 30 neighbours.
    """
    from gpboost import GPModel

    vecchia = {"gp_approx": "vecchia", "num_neighbors": 30} if len(points) > 1000 else {}
    function = "matern_space_time" if settings.timed else "matern"
    model = GPModel(
        gp_coords=points, cov_function=function, cov_fct_shape=settings.smoothness, **vecchia
    )
    terms = [_with_ones(points), _with_ones(targets)]
    if settings.covariates:
        terms = [np.hstack(pair) for pair in zip(terms, settings.covariates)]
    model.fit(y=values, X=terms[0], params={"trace": False})
    answer = model.predict(gp_coords_pred=targets, X_pred=terms[1], predict_var=True)
    return answer["mu"], np.sqrt(answer["var"])


def muygpys(
    points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings
) -> Answer:
    """Ranges by its leave-one-out likelihood on 500 points with 30 neighbours.

    Its own search for the noise often ends far off, so that is chosen from six values on up
    to 2,000 held-out points, which also calibrate its sd.
    """
    from MuyGPyS.examples.regress import make_regressor, regress_any
    from MuyGPyS.gp.deformation import Anisotropy, Isotropy, l2
    from MuyGPyS.gp.hyperparameter import AnalyticScale, Parameter, VectorParameter
    from MuyGPyS.gp.kernels import Matern
    from MuyGPyS.gp.noise import HomoscedasticNoise
    from MuyGPyS.neighbors import NN_Wrapper
    from MuyGPyS.optimize import L_BFGS_B_optimize

    np.random.seed(0)  # noqa: NPY002, since it draws its batch from the global generator
    residuals, trend, scale = _detrended(points, values, targets)
    # Its optimiser works on the raw numbers, and does best with distances in the points' spacing.
    spacing = len(points) ** (-1 / points.shape[1])
    points, targets = points / spacing, targets / spacing
    held_out, kept = np.split(
        np.random.default_rng(0).permutation(len(points)), [min(2000, len(points) // 5)]
    )

    def predict(model: object, lookup: object, rows: np.ndarray | slice, at: np.ndarray) -> Answer:
        batches = np.array_split(at, len(at) // 2000 + 1)
        mean, variance = np.hstack(
            [
                regress_any(model, each, points[rows], lookup, residuals[rows])[:2]
                for each in batches
            ]
        )
        return mean, np.sqrt(variance + model.scale() * model.noise())

    def fitted(noise: float) -> tuple[float, float, object]:
        ranges = [Parameter(4.0, (0.05, 500.0)) for _ in points.T]
        distance = (
            Anisotropy(l2, VectorParameter(*ranges)) if settings.timed else Isotropy(l2, ranges[0])
        )
        kernel = Matern(smoothness=Parameter(settings.smoothness), deformation=distance)
        parts = {"kernel": kernel, "noise": HomoscedasticNoise(noise), "scale": AnalyticScale()}
        model, lookup = make_regressor(
            points[kept], residuals[kept], 30, 500, opt_fn=L_BFGS_B_optimize, k_kwargs=parts
        )
        mean, sd = predict(model, lookup, kept, points[held_out])
        widening = np.sqrt(np.mean(((residuals[held_out] - mean) / sd) ** 2))
        return np.log(widening * sd).mean(), widening, model

    _, widening, best = min(
        map(fitted, (1e-4, 3e-3, 0.02, 0.08, 0.25, 0.8)), key=lambda found: found[0]
    )
    mean, sd = predict(best, NN_Wrapper(points, 30), slice(None), targets)
    return trend + scale * mean, scale * widening * sd


def pykrige(
    points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings
) -> Answer:
    """Ordinary kriging of the residuals, with an exponential variogram fitted by weighted
    least squares.
    """
    from pykrige.ok import OrdinaryKriging

    residuals, trend, scale = _detrended(points, values, targets)
    plane, wanted = (np.pad(each, [(0, 0), (0, 2 - each.shape[1])]).T for each in (points, targets))
    # It takes replicates for one exact observation, so they are moved apart a little.
    plane = plane + np.random.default_rng(0).normal(0, 1e-7, plane.shape)
    model = OrdinaryKriging(*plane, residuals, variogram_model="exponential", nlags=20, weight=True)
    mean, variance = map(np.asarray, model.execute("points", *wanted))
    return trend + scale * mean, scale * np.sqrt(np.maximum(variance, 0))


def sklearn(
    points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings
) -> Answer:
    """Exact maximum likelihood on the residuals."""
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process.kernels import Matern, WhiteKernel

    residuals, trend, scale = _detrended(points, values, targets)
    model = GaussianProcessRegressor(1.0 * Matern(0.1, nu=settings.smoothness) + WhiteKernel(0.1))
    mean, sd = model.fit(points, residuals).predict(targets, return_std=True)
    return trend + scale * mean, scale * sd
