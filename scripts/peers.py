"""The packages that a user would pick instead. Each takes points, values and targets, and
returns a mean and an sd.

The kriging packages get a linear trend. Their sd is that of a new observation.
"""

import contextlib
import io
from typing import NamedTuple

import numpy as np
import xarray as xr

Answer = tuple[np.ndarray, np.ndarray]


class Settings(NamedTuple):
    smoothness: float = 0.5  # Of the Matérn covariance
    timed: bool = False  # The first coordinate is time
    covariates: tuple = ()  # At the points and at the targets. GPBoost and the baselines use them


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


def daily(
    points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings
) -> Answer:
    """Each day kriged alone, with its own mean, slopes on the covariates and variance.

    One exponential correlation with a nugget serves all days. It is fitted by restricted
    maximum likelihood on up to 120 of them.
    """
    from scipy.optimize import minimize
    from scipy.spatial.distance import cdist

    terms = [np.ones((len(points), 1)), np.ones((len(targets), 1))]
    if settings.covariates:
        terms = [np.hstack(pair) for pair in zip(terms, settings.covariates)]
    days = {day: np.flatnonzero(points[:, 0] == day) for day in np.unique(points[:, 0])}
    extent = np.ptp(points[:, 1:], axis=0).max()

    def correlation(parameters: np.ndarray, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.exp(-cdist(left[:, 1:], right[:, 1:]) / (extent * np.exp(parameters[0])))

    def solve(parameters: np.ndarray, rows: np.ndarray) -> tuple:
        matrix = correlation(parameters, points[rows], points[rows])
        inverse = np.linalg.inv(matrix + np.exp(parameters[1]) * np.eye(len(rows)))
        design = terms[0][rows]
        covariance = np.linalg.inv(design.T @ inverse @ design)
        coefficients = covariance @ design.T @ inverse @ values[rows]
        residuals = values[rows] - design @ coefficients
        variance = residuals @ inverse @ residuals / (len(rows) - design.shape[1])
        return inverse, covariance, coefficients, residuals, variance

    varying = [rows for rows in days.values() if np.ptp(values[rows]) > 0]

    def deviance(parameters: np.ndarray) -> float:
        total = 0.0
        for rows in varying[:: len(varying) // 120 + 1]:
            inverse, covariance, _, _, variance = solve(parameters, rows)
            total += (len(rows) - len(covariance)) * np.log(variance)
            total -= np.linalg.slogdet(inverse)[1] + np.linalg.slogdet(covariance)[1]
        return total

    best = minimize(deviance, [-1.0, -2.0], bounds=[(-5, 3), (-9, 3)], method="L-BFGS-B").x
    mean, sd = np.zeros((2, len(targets)))
    for day in np.unique(targets[:, 0]):
        rows = days[day]
        wanted = targets[:, 0] == day
        inverse, covariance, coefficients, residuals, variance = solve(best, rows)
        cross = correlation(best, targets[wanted], points[rows])
        weights = cross @ inverse
        unexplained = terms[1][wanted] - weights @ terms[0][rows]
        mean[wanted] = terms[1][wanted] @ coefficients + weights @ residuals
        share = 1 + np.exp(best[1]) - (weights * cross).sum(axis=1)
        share += (unexplained @ covariance * unexplained).sum(axis=1)
        sd[wanted] = np.sqrt(variance * share + 1e-12)
    return mean, sd


def regression(
    points: np.ndarray, values: np.ndarray, targets: np.ndarray, settings: Settings
) -> Answer:
    """Least squares on the covariates alone, with no regard to the place."""
    known, wanted = settings.covariates
    _, trend, scale = _detrended(known, values, wanted)
    return trend, np.full(len(trend), scale)


def climatology(cube: xr.DataArray, held_out: np.ndarray) -> Answer:
    """Each place's mean and sd over time."""
    time = cube.dims[0]
    mean = cube.mean(time).broadcast_like(cube)
    sd = cube.std(time, ddof=1).broadcast_like(cube)
    return mean.values[held_out], sd.values[held_out]


def two_way(cube: xr.DataArray, held_out: np.ndarray) -> Answer:
    """Each cell's usual value plus one offset for each step. It gives no error bars."""
    time, *space = cube.dims
    offsets = xr.zeros_like(cube.mean(space))
    for _ in range(30):
        usual = (cube - offsets).mean(time)
        offsets = (cube - usual).mean(space).fillna(0)
    mean = (offsets + usual.fillna(usual.mean())).values[held_out]
    return mean, 0 * mean


def dineof(cube: xr.DataArray, held_out: np.ndarray) -> Answer:
    """DINEOF with up to ten modes and no filter in time. It gives no error bars.

    It takes logs, so the values are shifted far above zero, where those are nearly linear.
    Steps with under 5% of the cells are left out, unless they are asked for.
    """
    from pydineof import run_2D

    values = cube.values.astype(float)
    is_seen = ~np.isnan(values).all(axis=0)
    kept = (np.isfinite(values)[:, is_seen].mean(axis=1) >= 0.05) | held_out.any(axis=(1, 2))
    shift = 50 * np.nanstd(values) - np.nanmean(values)
    dims = ["time", "lat", "lon"]
    coords = {dim: np.arange(size) for dim, size in zip(dims, values[kept].shape)}
    array = xr.DataArray(values[kept] + shift, coords, dims)
    modes = min(10, kept.sum() - 7)
    with contextlib.redirect_stdout(io.StringIO()):
        filled = run_2D(
            array, array[0].copy(data=is_seen), nev=modes, ncv=modes + 6, alpha=0, seed=0
        )
    mean = filled.transpose(*dims).values[held_out[kept]] - shift
    # A place that was never seen gets the overall mean.
    return np.nan_to_num(mean, nan=np.nanmean(values)), np.zeros(len(mean))
