"""Score fits to values with limits: daily rain, detection limits, and presence.

    python scripts/benchmark_limits.py DATA_FOLDER

The scores go to `results/rain.csv` and `results/limits.csv`.
"""

import argparse
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from results import record, row_of
from scipy.spatial.distance import cdist

import msgp_nb as msgp

AUTO = {"transform": "auto", "progress": False}


def rain_scores(truth: np.ndarray, pred: xr.Dataset, usual: float) -> dict[str, float]:
    return {
        "CRPS": msgp.score(truth, pred)["crps"],
        "coverage": msgp.score(truth, pred)["coverage"],
        "above `upper`": float((truth > pred["upper"].values).mean()),
        "predicted over true mean": float(pred["prediction"].mean()) / usual,
    }


def rain(folder: Path) -> None:
    table = pd.read_csv(folder / "rain_catalonia.csv.gz", parse_dates=["time"])
    day = (table["time"] - table["time"].min()).dt.days
    for name, held in {"stations": table["test"] == 1, "every third day": day % 3 == 1}.items():
        fit = msgp.fit(table[~held], value="value", coords=["lon", "lat"], time="time", **AUTO)
        truth = table["value"][held].to_numpy()
        scores = rain_scores(truth, fit.predict(table[held]), truth.mean())
        record("rain", {"held out": name}, scores)

    gauges = []
    for _, rows in table.groupby("station"):
        series = rows.set_index("time")["value"].asfreq("D")
        is_gap = np.arange(len(series)) % 40 >= 30
        if series.count() > 1000:
            pred = msgp.fit(series.mask(is_gap), **AUTO).predict()
            scored = is_gap & series.notna().to_numpy()
            gauges.append(rain_scores(series.values[scored], pred.isel(time=scored), series.mean()))
    for statistic in ("min", "mean", "max"):
        name = f"ten days in forty at one gauge: {statistic} of {len(gauges)}"
        record("rain", {"held out": name}, pd.DataFrame(gauges).agg(statistic).to_dict())


def scored(train: pd.DataFrame, test: pd.DataFrame, truth: str, **options: object) -> pd.Series:
    start = time.perf_counter()
    pred = msgp.fit(train, coords=["x", "y"], **AUTO, **options).predict(test)
    scores = msgp.score(test[truth].to_numpy(float), pred)
    return pd.Series(row_of(scores) | {"seconds": time.perf_counter() - start})


def compare(name: str, splits: list[tuple[pd.DataFrame, pd.DataFrame]], truth: str) -> None:
    for label, options in {
        "`censored=`": {"value": "value", "censored": "censored"},
        "half the limit": {"value": "half"},
        "the limit": {"value": "value"},
        "the truth": {"value": "truth"},
    }.items():
        if options["value"] not in splits[0][0]:
            continue
        scores = pd.DataFrame([scored(*split, truth, **options) for split in splits])
        record("limits", {"data": name, "values": label}, scores.mean().to_dict())


def with_halves(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(half=table["value"] / (1 + table["censored"]))


def simulation(share: float, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A log-normal field. Two laboratories have limits on either side of its `share` quantile."""
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(rng.random((900, 2)), columns=["x", "y"])
    distance = cdist(table, table) / 0.1
    matrix = (1 + distance) * np.exp(-distance) + 0.05 * np.eye(900)
    truth = np.exp(np.linalg.cholesky(matrix) @ rng.normal(size=900))
    limit = rng.choice(np.quantile(truth, [share - 0.1, share + 0.1]), 900)
    table = table.assign(truth=truth, value=np.maximum(truth, limit), censored=truth < limit)
    return with_halves(table)[:400], table[400:]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    warnings.simplefilter("ignore", UserWarning)

    for share in (0.3, 0.45, 0.6):
        splits = [simulation(share, seed) for seed in range(5)]
        compare(f"simulated, {share:.0%} under two limits", splits, "truth")
    soil = with_halves(pd.read_csv(folder / "missouri_tcdd.csv").astype({"censored": bool}))
    folds = [(soil[soil["fold"] != k], soil[soil["fold"] == k]) for k in range(5)]
    compare("missouri_tcdd", folds, "half")

    cod = pd.read_csv(folder / "pcod.csv").astype({"year": str})
    cod = cod.assign(log_depth=np.log(cod["depth"]), squared=np.log(cod["depth"]) ** 2)
    options = {"value": "present", "covariates": ["log_depth", "squared", "year"]}
    scores = scored(cod[cod["test"] == 0], cod[cod["test"] == 1], "present", **options)
    record("limits", {"data": "pcod", "values": "yes or no"}, scores.to_dict())
    rain(folder)


if __name__ == "__main__":
    main()
