"""The paper's section 5.2 and supplement, on a cube with time first.

    python scripts/benchmark_paper.py forecasts FILE     Table 2: the last five steps
    python scripts/benchmark_paper.py slice FILE         the fifth step from the end, split 80/20

`slice` includes the treed GP where R and its package tgp are installed (Debian: r-cran-tgp).
"""

import argparse
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from results import record

import msgp_nb as msgp

AS_IN_PAPER = {"trend": "quadratic", "noise": "shared", "progress": False}


def uncertainty_and_error(pred: xr.Dataset, truth: xr.DataArray) -> dict[str, float]:
    variance = pred["sd"].where(truth.notnull()) ** 2
    return {"uncertainty": float(np.sqrt(variance.mean())), "RMSE": msgp.score(truth, pred)["rmse"]}


def forecasts(cube: xr.DataArray) -> None:
    models = {
        "MSGP, separable": {"kernel": msgp.Separable()},
        "IGP, non-separable": {"kernel": msgp.CressieHuang(), "coupling": "independent"},
        "MSGP, non-separable": {"kernel": msgp.CressieHuang()},
    }
    past = cube.copy()
    past[-5:] = np.nan
    for name, options in models.items():
        fit = msgp.fit(past, time=0, regions="patchy", **options, **AS_IN_PAPER)
        pred = fit.predict(at=cube[-5:])
        for step in range(5):
            row = uncertainty_and_error(pred.isel({cube.dims[0]: step}), cube[step - 5])
            record("paper_forecasts", {"model": name, "step": step + 1}, row)
        print(fit, flush=True)


def treed_gp(train: xr.DataArray, truth: xr.DataArray, seconds: float) -> xr.Dataset | None:
    """None if it is not installed or runs out of time."""
    if (
        not shutil.which("Rscript")
        or subprocess.run(["Rscript", "-e", "library(tgp)"], capture_output=True).returncode
    ):
        return None
    with tempfile.TemporaryDirectory() as folder:
        for name, grid in {"train": train, "targets": truth}.items():
            cells = np.argwhere(grid.notnull().values)
            table = pd.DataFrame(cells, columns=["y", "x"]).assign(value=grid.values[*cells.T])
            table.to_csv(Path(folder) / f"{name}.csv", index=False)
        command = [
            "Rscript",
            Path(__file__).resolve().with_name("treed_gp.R"),
            "train.csv",
            "targets.csv",
            "out.csv",
        ]
        try:
            subprocess.run(command, cwd=folder, check=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            return None
        answers = pd.read_csv(Path(folder) / "out.csv")
    mean, sd = truth.astype(float), truth.astype(float)
    mean.values[*cells.T], sd.values[*cells.T] = answers["prediction"], answers["sd"]
    return xr.Dataset(
        {"prediction": mean, "sd": sd, "lower": mean - 1.96 * sd, "upper": mean + 1.96 * sd}
    )


def one_slice(grid: xr.DataArray, seconds: float) -> None:
    """All models see the same points, twice as many each time, until the treed GP gives up;
    then all of them.
    """
    rng = np.random.default_rng(0)
    paper = AS_IN_PAPER | {"kernel": msgp.SquaredExponential(), "regions": "patchy"}
    models = {
        "MSGP": paper,
        "IGP": paper | {"coupling": "independent"},
        "our defaults": {"progress": False},
    }
    truth = grid.where(rng.random(grid.shape) < 0.2)
    available = grid.where(truth.isnull())
    priority = np.where(available.notnull(), rng.random(grid.shape), 2)
    rank = priority.argsort(axis=None).argsort().reshape(grid.shape)
    total = int(available.count())

    def note(size: int, model: str, pred: xr.Dataset, start: float) -> None:
        row = uncertainty_and_error(pred, truth) | {"seconds": time.perf_counter() - start}
        record("paper_slice", {"points": size, "model": model}, row)

    size = 125
    while True:
        start = time.perf_counter()
        pred = treed_gp(available.where(rank < size), truth, seconds)
        if pred is None:
            size = total
        else:
            note(size, "treed GP", pred, start)
        for name, options in models.items():
            start = time.perf_counter()
            note(size, name, msgp.fit(available.where(rank < size), **options).predict(), start)
        if size == total:
            return
        size = min(2 * size, total)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("study", choices=["forecasts", "slice"])
    parser.add_argument("file", type=Path)
    parser.add_argument(
        "--seconds", type=float, default=120, help="for slice, the treed GP's limit on one fit"
    )
    parser.add_argument(
        "--thin", type=int, default=1, help="take every so many cells along each axis of space"
    )
    arguments = parser.parse_args()
    cube = xr.load_dataset(arguments.file)["value"].reset_coords(drop=True)[
        :, :: arguments.thin, :: arguments.thin
    ]
    if arguments.study == "forecasts":
        forecasts(cube)
    else:
        one_slice(cube[-5].reset_coords(drop=True), arguments.seconds)


if __name__ == "__main__":
    main()
