"""Simulations with unequal known errors and with gross outliers, as ratios of RMSEs.

    python scripts/benchmark_dirty.py

The field is a Matérn with a smoothness of 1.5, at 600 points or on a grid of 40 x 50 cells.
A quarter is held out, and scored against the field without noise.
"""

import warnings

import numpy as np
import pandas as pd
from results import record
from scipy.spatial.distance import cdist

import msgp_nb as msgp


def ratios(on_grid: bool, seed: int) -> dict[str, float]:
    rng = np.random.default_rng(seed)
    places = np.argwhere(np.ones((40, 50))) if on_grid else rng.uniform(0, 45, (600, 2))
    count = len(places)
    distance = cdist(places, places) / 4
    covariance = (1 + distance) * np.exp(-distance)
    field = np.linalg.cholesky(covariance + 1e-9 * np.eye(count)) @ rng.normal(size=count)
    seen = rng.random(count) > 0.25

    def error(mean: np.ndarray) -> float:
        return float(np.sqrt(np.mean((mean - field[~seen]) ** 2)))

    def ours(values: np.ndarray, **options: object) -> float:
        table = pd.DataFrame(places, columns=["y", "x"]).assign(v=np.where(seen, values, np.nan))
        with warnings.catch_warnings(action="ignore"):
            filled = msgp.fill(table, value="v", progress=False, **options)
        return error(filled["v"].to_numpy()[~seen])

    sds = np.exp(rng.uniform(np.log(0.03), np.log(1.5), count))
    uneven = field + sds * rng.normal(size=count)
    matrix = covariance[np.ix_(seen, seen)] + np.diag(sds[seen] ** 2)
    best = error(covariance[np.ix_(~seen, seen)] @ np.linalg.solve(matrix, uneven[seen]))

    clean = field + 0.1 * rng.normal(size=count)
    slips = rng.choice([-1, 1], count) * rng.uniform(3, 10, count)
    spoiled = clean + (rng.random(count) < 0.03) * slips
    of_clean = ours(clean)
    return {
        "errors=": ours(uneven, errors=sds) / best,
        "without errors=": ours(uneven) / best,
        "robust": ours(spoiled, robust=True) / of_clean,
        "not robust": ours(spoiled) / of_clean,
    }


if __name__ == "__main__":
    for layout in ("points", "grid"):
        for seed in range(3):
            record("dirty", {"layout": layout, "seed": seed}, ratios(layout == "grid", seed))
