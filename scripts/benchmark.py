"""Score msgp_nb and its peers on the same splits and cores, each in a fresh process.

    python scripts/benchmark.py DATA_FOLDER [--only topobathy,mcycle] [--methods msgp,gpboost]

A netCDF file holds `value` and masks, with 1 at the held-out cells; a cube has time first.
A CSV file holds coordinates, `value`, `test` and perhaps `fold`. The peers come with the
extra `benchmark`. The scores go to `results/scores.csv`.
"""

import argparse
import importlib
import importlib.util
import multiprocessing
import resource
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import peers
import xarray as xr
from results import record

SPLITS = {
    "mcycle.csv": ["test", "fold"],
    "colorado_precip_1981.csv": ["test", "fold"],
    "sic2004.csv": ["test"],
    "sic2004_joker.csv": ["test"],
    "na_rainfall.csv": ["test", "fold"],
    "sic97.csv": ["test"],
    "meuse.csv": ["fold"],
    "argo2016.csv": ["test"],
    "kaust2022_1a_1.csv.gz": ["test"],
    "bcef_canopy.csv.gz": ["test"],
    "babbitt_copper.csv": ["test"],
    "topobathy.nc": ["test", "test_blocks"],
    "rm_elevation.nc": ["test", "test_blocks"],
    "lake_dem.nc": ["test", "test_blocks"],
    "co2_global.nc": ["test"],
    "heaton_satellite.nc": ["test"],
    "heaton_simulated.nc": ["test"],
    "surface_noisy.nc": ["test"],
    "surface_clean.nc": ["test"],
    "a1b_30yr.nc": ["test", "test_last"],
    "narccap_wrfg.nc": ["test", "test_blocks", "test_last"],
    "narccap_ecp2.nc": ["test"],
    "modis_lst_stpetersburg.nc": ["test", *(f"test_{n}" for n in (4, 6, 15, 28, 40, 70, 96))],
    "modis_lst_madrid.nc": ["test", *(f"test_{n}" for n in (5, 8, 17, 27, 39, 78, 94))],
    "alboran_sst.nc": ["test"],
    "pm10_germany.csv": ["test"],
    "temp_croatia.csv.gz": ["test"],
    "rain_catalonia.csv.gz": ["test"],
    "irish_wind.csv.gz": ["test"],
    "marylebone_no2.csv": ["test"],
}
OURS = "msgp_nb._api.fit"  # The package itself imports lazily, and imports are not timed
MODULES = {
    "msgp": OURS,
    "stationary": OURS,
    "auto": OURS,
    "gpboost": "gpboost",
    "muygpys": "MuyGPyS.examples.regress",
    "pykrige": "pykrige",
    "sklearn": "sklearn.gaussian_process",
    "daily": "scipy.optimize",
    "dineof": "pydineof",
    "regression": "numpy",
    "climatology": "numpy",
    "two_way": "numpy",
}
OPTIONS = {"msgp": {}, "stationary": {"components": 1}, "auto": {"transform": "auto"}}
QUANTILES = (0.005, 0.25, 0.75, 0.995)
COORDINATES = ("time", "lon", "lat", "x", "y", "z", "x_km", "y_km")
COVARIATES = ("ptc", "dem", "dist")
DENSE, MOST_DENSE = ("pykrige", "sklearn"), 2000
# The peers are told which smoothness suits each data set. We are not.
SMOOTHNESS = {"mcycle": 1.5, "surface": 2.5, "a1b": 1.5, "narccap": 1.5}
Fold = tuple[np.ndarray, xr.Dataset]


def peak_gigabytes() -> float:
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        * (1 if sys.platform == "darwin" else 1024)
        / 1e9
    )


def read(path: Path, split: str) -> tuple[xr.DataArray, list[str], list[xr.DataArray]]:
    """The values, their coordinates, and for each fit what is held out."""
    if path.suffix == ".nc":
        data = xr.load_dataset(path)
        names = list(map(str, data["value"].dims))
    else:
        table = pd.read_csv(path)
        if "time" in table and table["time"].dtype.kind == "O":
            table["time"] = pd.to_datetime(table["time"])
        if split == "fold" and "fold" not in table:
            table["fold"] = np.random.default_rng(0).permutation(len(table)) % 5
        data = table.to_xarray()
        names = [name for name in COORDINATES if name in data]
        if "x" in names and "lon" in names:
            names = [name for name in names if name not in ("lon", "lat")]
    values, marks = (
        data.set_coords([name for name in (*names, *COVARIATES, "truth") if name in data])["value"],
        data[split],
    )
    return (
        values,
        names,
        [
            (marks == mark) & values.notnull()
            for mark in (np.unique(marks) if split == "fold" else [1])
        ],
    )


def rows_of(values: xr.DataArray, names: list[str], chosen: xr.DataArray) -> pd.DataFrame:
    return pd.DataFrame(
        {name: values[name].broadcast_like(values).values[chosen.values] for name in names}
    )


def as_numbers(rows: pd.DataFrame) -> np.ndarray:
    """With dates in days."""
    if "time" in rows and rows["time"].dtype.kind == "M":
        rows = rows.assign(time=(rows["time"] - pd.Timestamp(0)) / pd.Timedelta(days=1))
    return rows.to_numpy()


def covariates_of(values: xr.DataArray) -> list[str]:
    return [name for name in COVARIATES if name in values.coords]


def is_timed(values: xr.DataArray, names: list[str]) -> bool:
    return values.ndim == 3 or (names[0] == "time" and len(names) == 3)


def ours(
    values: xr.DataArray, names: list[str], held_out: xr.DataArray, **options: object
) -> tuple[xr.Dataset, dict]:
    import msgp_nb as msgp
    from msgp_nb._results.statistics import Statistics

    time_axis = names[0] if is_timed(values, names) else None
    fit = msgp.fit(
        values.where(~held_out),
        coords=names,
        time=time_axis,
        covariates=covariates_of(values),
        progress=False,
        **options,
    )
    # One round of kriging gives the quantiles too. Where the truth is known, it has no noise.
    targets = rows_of(values, names + covariates_of(values), held_out)
    pred = fit._prediction(targets, Statistics(0.95, QUANTILES), noise="truth" not in values.coords)
    posterior = fit._posterior
    notes = {
        "components": len(posterior.model.components),
        "iterations": posterior.solver.most_iterations,
    }
    return pred.reset_coords(drop=True).drop_vars("point"), notes


def theirs(
    method: str, name: str, values: xr.DataArray, names: list[str], held_out: xr.DataArray
) -> np.ndarray:
    if method in ("dineof", "climatology", "two_way"):
        return getattr(peers, method)(values.where(~held_out), held_out.values)
    seen, base = values.notnull() & ~held_out, xr.zeros_like(values)
    if values.ndim == 3 and (seen.any(names[0]) | ~held_out.any(names[0])).all():
        # No peer has a term for each place's climate, so it is taken out for them.
        base = base + values.where(seen).mean(names[0])
    on_grid = values.ndim > 1
    points, targets = (
        np.argwhere(each.values) if on_grid else as_numbers(rows_of(values, names, each))
        for each in (seen, held_out)
    )
    centre, size = points.mean(axis=0), np.ptp(points, axis=0).max()
    settings = peers.Settings(
        SMOOTHNESS.get(name.split("_")[0], 0.5), timed=is_timed(values, names)
    )
    if covariates := covariates_of(values):
        both = (rows_of(values, covariates, each).to_numpy() for each in (seen, held_out))
        settings = settings._replace(covariates=tuple(both))
    anomalies = (values - base).values[seen.values].astype(float)
    mean, sd = getattr(peers, method)(
        (points - centre) / size, anomalies, (targets - centre) / size, settings
    )
    if "truth" in values.coords:
        # Their sd includes the noise, so only their mean can be held against the surface.
        sd = np.zeros(len(sd))
    return np.array([mean + base.values[held_out.values], sd])


def as_prediction(mean: np.ndarray, sd: np.ndarray) -> xr.Dataset:
    margin = 1.959964 * sd
    columns = {"prediction": mean, "sd": sd, "lower": mean - margin, "upper": mean + margin}
    return xr.Dataset({name: ("point", values) for name, values in columns.items()})


def run_case(path: Path, split: str, method: str) -> tuple[list[Fold], dict]:
    """Each fold's truth and prediction, and what they cost."""
    importlib.import_module(MODULES[method])
    (values, names, splits), answers, notes = read(path, split), [], {}
    start = time.perf_counter()
    for held_out in splits:
        if MODULES[method] == OURS:
            with warnings.catch_warnings(action="once"):
                answer, notes = ours(values, names, held_out, **OPTIONS[method])
        else:
            with warnings.catch_warnings(action="ignore"):
                answer = as_prediction(*theirs(method, path.stem, values, names, held_out))
        answers.append(answer)
    cost = {"seconds": time.perf_counter() - start, "GB": peak_gigabytes()}
    truths = [values.coords.get("truth", values).values[each.values] for each in splits]
    return list(zip(truths, answers)), cost | notes


def scores(truth: np.ndarray, pred: xr.Dataset) -> dict[str, float]:
    import msgp_nb as msgp

    found = msgp.score(truth, pred)
    if "quantile_0.25" in pred:
        far_low, low, high, far_high = (pred[f"quantile_{each}"].values for each in QUANTILES)
        found["covers_50"] = np.mean((low <= truth) & (truth <= high))
        found["covers_99"] = np.mean((far_low <= truth) & (truth <= far_high))
    has_error_bars = pred["sd"].any()
    return (found if has_error_bars else found[["mae", "rmse"]]).to_dict()


def pooled_scores(folds: list[Fold]) -> dict[str, float]:
    """The folds are scored apart, since each may have chosen a transform of its own."""
    table = pd.DataFrame([scores(*fold) for fold in folds])
    sizes = [len(truth) for truth, _ in folds]
    pooled = {name: np.average(column, weights=sizes) for name, column in table.items()}
    return pooled | {"rmse": np.sqrt(np.average(table["rmse"] ** 2, weights=sizes))}


def suits(method: str, path: Path, split: str) -> bool:
    if method == "auto":
        return path.suffix != ".nc"
    if method not in (*DENSE, "daily", "dineof", "regression", "climatology", "two_way"):
        return True
    values, names, _ = read(path, split)
    if method == "daily":
        return is_timed(values, names) and values.ndim == 1
    if method in ("dineof", "two_way"):
        return values.ndim == 3 and split != "test_last"
    if method == "climatology":
        return split == "test_last"
    if method == "regression":
        return bool(covariates_of(values))
    return values.size <= MOST_DENSE


def cases(folder: Path, only: list[str], methods: list[str]) -> list[tuple[Path, str, str]]:
    return [
        (folder / name, split, method)
        for name, splits in SPLITS.items()
        for split in splits
        for method in methods
        if any(text in f"{name.partition('.')[0]} {split}." for text in only)
        and suits(method, folder / name, split)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--only", default="", help="run the cases whose 'name split.' holds one of these texts"
    )
    parser.add_argument(
        "--methods", default=",".join(MODULES), help="default: those installed of %(default)s"
    )
    parser.add_argument(
        "--limit", type=float, default=3600, help="seconds after which a case is given up"
    )
    arguments = parser.parse_args()
    if unknown := set(wanted := arguments.methods.split(",")) - set(MODULES):
        parser.error(f"unknown methods {unknown}")
    methods = [
        method for method in wanted if importlib.util.find_spec(MODULES[method].split(".")[0])
    ]

    for path, split, method in cases(arguments.folder, arguments.only.split(","), methods):
        # A child's peak memory starts at its parent's, so the parent is a small server.
        with multiprocessing.get_context("forkserver").Pool(1) as pool:
            task = pool.apply_async(run_case, (path, split, method))
            try:
                folds, cost = task.get(arguments.limit)
                row = pooled_scores(folds) | cost
                pool.close()
                pool.join()
            except multiprocessing.TimeoutError:
                row = {"stopped after": arguments.limit}
        keys = {"data": path.name.partition(".")[0], "split": split, "method": method}
        record("scores", keys, row)


if __name__ == "__main__":
    main()
