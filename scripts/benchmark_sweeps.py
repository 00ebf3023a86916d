"""Measure what one of the paper's sweeps costs, on 30 x 109 x 134 cells of a cube without gaps.

python scripts/benchmark_sweeps.py FILE
"""

import argparse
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

import msgp_nb as msgp
from msgp_nb._kriging.field_operator import inverse_transform
from msgp_nb._util.jit import compiled
from msgp_nb.computational_form import fourier_coefficients
from msgp_nb.gibbs._chains import advance_chain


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
    parser.add_argument("file", type=Path)
    path = parser.parse_args().file
    with jax.enable_x64(True):
        row = augmented(xr.load_dataset(path)["value"])
    record("sweeps", {"data": path.stem}, row | {"GB": peak_gigabytes()})


if __name__ == "__main__":
    main()
