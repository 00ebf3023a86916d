"""Measure how time and memory grow, and what a sweep costs at the paper's size.

python scripts/benchmark_scale.py maps [--sides 387,1225,2000]    fill simulated square maps
python scripts/benchmark_scale.py sweeps FILE [--moves collapsed]  on 30 x 109 x 134 cells of a cube without gaps
"""

import argparse
import multiprocessing
import time
import warnings
from unittest.mock import patch

import jax
import numpy as np
import pandas as pd
import xarray as xr
from benchmark import peak_gigabytes
from scipy.ndimage import gaussian_filter

import msgp_nb as msgp
from msgp_nb import _chains
from msgp_nb._demo import patches
from msgp_nb._field import restore, transform


def terrain(side: int, rng: np.random.Generator) -> np.ndarray:
    """Its roughness varies about tenfold, over some tens of cells."""
    broad, fine, guide = (gaussian_filter(rng.normal(size=(side, side)), width) for width in (12, 1.2, 20))
    texture = fine / fine.std() + 0.2 * rng.normal(size=fine.shape)
    return broad / broad.std() + 0.3 * np.exp(0.6 * guide / guide.std()) * texture


def fill_map(side: int) -> dict[str, float]:
    rng = np.random.default_rng(0)
    truth, hidden, start = terrain(side, rng), patches((side, side), 6, rng), time.perf_counter()
    fit = msgp.fit(np.where(hidden, np.nan, truth), progress=False)
    row = {"cells": side**2, "components": len(fit._names), "seconds to fit": time.perf_counter() - start}
    scores = msgp.score(np.where(hidden, truth, np.nan), fit.predict())
    return row | {"seconds in all": time.perf_counter() - start, "GB": peak_gigabytes(), "coverage": scores["coverage"]}


def maps(sides: list[int]) -> pd.DataFrame:
    with multiprocessing.get_context("forkserver").Pool(1, maxtasksperchild=1) as pool:
        return pd.DataFrame(pool.map(fill_map, sides, chunksize=1), sides)


def seconds_of_ffts_and_normals(lattice: object, components: int, noises: int) -> float:
    """A sweep draws and transforms a copy of each field and each white noise, and transforms the fields back."""

    @jax.jit
    def work(key: jax.Array) -> tuple[jax.Array, jax.Array]:
        waves = transform(jax.random.normal(key, (components + noises, *lattice.padded)), lattice)
        return restore(waves[:components], lattice), waves

    times = []
    with jax.enable_x64(True):
        for number in range(8):
            start = time.perf_counter()
            jax.block_until_ready(work(jax.random.key(number)))
            times.append(time.perf_counter() - start)
    return float(np.median(times[1:]))


def sweeps(cube: xr.DataArray, moves: str) -> pd.Series:
    """The paper's separable model, with four components. The first scan compiles, and is left out."""
    scan, timings = _chains._scan, []

    def timed_scan(key: jax.Array, carry: tuple, setting: object, schedule: tuple, moves: str) -> tuple:
        start = time.perf_counter()
        result = jax.block_until_ready(scan(key, carry, setting, schedule, moves))
        timings.append((time.perf_counter() - start, np.sum(schedule[0] >= 0)))
        return result

    model = {"kernel": msgp.Separable(), "regions": "iid", "moving_regions": True, "noise": "shared"}
    plan = {"method": "gibbs", "moves": moves, "chains": 1, "warmup": 50 * (moves == "augmented"), "draws": 8}
    with patch.object(_chains, "_scan", timed_scan), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        start = time.perf_counter()
        fit = msgp.fit(cube[:30, :109, :134].values, time=0, trend="quadratic", progress=False, **model, **plan)
    (seconds, count), elapsed = np.sum(timings[1:], axis=0), time.perf_counter() - start
    floor = seconds_of_ffts_and_normals(fit._posterior.setting.lattice, components=4, noises=2)
    return pd.Series(
        {
            "seconds to start": elapsed - seconds,
            "seconds a sweep": seconds / count,
            "seconds of an augmented sweep's FFTs and normals": floor,
            "hours for 30,000 sweeps": seconds / count * 30_000 / 3600,
            "GB": peak_gigabytes(),
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    studies = parser.add_subparsers(dest="study", required=True)
    studies.add_parser("maps").add_argument("--sides", default="387,1225,2000")
    (of_sweeps := studies.add_parser("sweeps")).add_argument("file")
    of_sweeps.add_argument("--moves", choices=list(_chains.SWEEPS), default="augmented")
    arguments = parser.parse_args()
    if arguments.study == "maps":
        table = maps([int(side) for side in arguments.sides.split(",")])
    else:
        table = sweeps(xr.load_dataset(arguments.file)["value"], arguments.moves)
    print(table.to_string(float_format="{:.4g}".format))


if __name__ == "__main__":
    main()
