"""Measure how time and memory grow, and what a sweep costs at the paper's size.

python scripts/benchmark_scale.py maps [--sides 387,1225]    fill simulated square maps
python scripts/benchmark_scale.py sweeps FILE
    on 30 x 109 x 134 cells of a cube without gaps
"""

import argparse
import multiprocessing
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

import jax
import numpy as np
import xarray as xr
from benchmark import peak_gigabytes
from results import record
from scipy.ndimage import gaussian_filter

import msgp_nb as msgp
from msgp_nb._cli.demo import patches
from msgp_nb._kriging.field_operator import inverse_transform
from msgp_nb._util.jit import compiled
from msgp_nb.computational_form import fourier_coefficients
from msgp_nb.gibbs._chains import advance_chain


def terrain(side: int, rng: np.random.Generator) -> np.ndarray:
    """Its roughness varies about tenfold, over some tens of cells."""
    broad, fine, latent = (
        gaussian_filter(rng.normal(size=(side, side)), width) for width in (12, 1.2, 20)
    )
    texture = fine / fine.std() + 0.2 * rng.normal(size=fine.shape)
    return broad / broad.std() + 0.3 * np.exp(0.6 * latent / latent.std()) * texture


def fill_map(side: int) -> dict[str, float]:
    rng = np.random.default_rng(0)
    truth = terrain(side, rng)
    hidden = patches((side, side), 6, rng)
    start = time.perf_counter()
    fit = msgp.fit(np.where(hidden, np.nan, truth), progress=False)
    row = {
        "cells": side**2,
        "components": len(fit._names),
        "seconds to fit": time.perf_counter() - start,
    }
    scores = msgp.score(np.where(hidden, truth, np.nan), fit.predict())
    return row | {
        "seconds in all": time.perf_counter() - start,
        "GB": peak_gigabytes(),
        "coverage": scores["coverage"],
    }


def maps(sides: list[int]) -> None:
    with multiprocessing.get_context("forkserver").Pool(1, maxtasksperchild=1) as pool:
        for side, row in zip(sides, pool.imap(fill_map, sides)):
            record("scale", {"side": side}, row)


def seconds_of_ffts_and_normals(lattice: object, components: int) -> float:
    """A sweep draws and transforms each component's augmented data and one white noise, and
    transforms the fields back.
    """

    def work(key: jax.Array) -> tuple[jax.Array, jax.Array]:
        white = jax.random.normal(key, (components + 1, *lattice.padded))
        coefficients = fourier_coefficients(white, lattice.ndim)
        return inverse_transform(coefficients[:components], lattice), coefficients

    def seconds(program: Callable, number: int) -> float:
        start = time.perf_counter()
        jax.block_until_ready(program(jax.random.key(number)))
        return time.perf_counter() - start

    # The floor is the faster of XLA's default options and ours.
    return min(
        np.median([seconds(each, number) for number in range(9)])
        for each in (jax.jit(work), compiled(work))
    )


def start_of_chains(cube: xr.DataArray, **options: object) -> tuple:
    """The point estimate, the setting and the plan that `fit` would hand to its chains."""
    with (
        patch("msgp_nb._api.sampling.run_chains", side_effect=InterruptedError) as run,
        suppress(InterruptedError),
    ):
        msgp.fit(
            cube[:30, :109, :134].values,
            time=0,
            method="gibbs",
            chains=1,
            progress=False,
            **options,
        )
    return run.call_args.args[:3]


def augmented(cube: xr.DataArray) -> dict[str, float]:
    """The paper's separable model with four components. The first stretch of sweeps
    compiles, and is left out.
    """
    paper = {
        "kernel": msgp.Separable(),
        "regions": "iid",
        "moving_regions": True,
        "noise": "shared",
    }
    start = time.perf_counter()
    model, setting, plan = start_of_chains(
        cube, trend="quadratic", moves="augmented", warmup=0, draws=30_000, **paper
    )
    chain = advance_chain(model, setting, plan, 0, None)
    (before, first), (after, second) = ((next(chain).done, time.perf_counter()) for _ in range(2))
    seconds = (second - first) / (after - before)
    return {
        "seconds to start": first - start - before * seconds,
        "seconds a sweep": seconds,
        "seconds of its FFTs and normals": seconds_of_ffts_and_normals(
            setting.lattice, components=4
        ),
        "hours for 30,000 sweeps": seconds * 30_000 / 3600,
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    studies = parser.add_subparsers(dest="study", required=True)
    studies.add_parser("maps").add_argument("--sides", default="387,1225")
    studies.add_parser("sweeps").add_argument("file")
    arguments = parser.parse_args()
    if arguments.study == "maps":
        maps([int(side) for side in arguments.sides.split(",")])
    else:
        with jax.enable_x64(True):
            row = augmented(xr.load_dataset(arguments.file)["value"])
        record("sweeps", {"data": Path(arguments.file).stem}, row | {"GB": peak_gigabytes()})


if __name__ == "__main__":
    main()
