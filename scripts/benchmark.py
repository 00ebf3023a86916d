"""Score the default fit on the benchmark grids, each in a fresh process so that compilation counts.

    python scripts/benchmark.py DATA_FOLDER [--only topobathy] [--components 1] [--seed 0]

Each file holds `value` and one or more masks, with 1 at the held-out cells. A cube has time first.
"""

import argparse
import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

import msgp_nb as msgp

CASES = [
    ("topobathy", "test"),
    ("topobathy", "test_blocks"),
    ("rm_elevation", "test"),
    ("rm_elevation", "test_blocks"),
    ("heaton_satellite", "test"),
    ("heaton_simulated", "test"),
    ("surface_noisy", "test"),
    ("surface_clean", "test"),
    ("a1b_30yr", "test"),
    ("a1b_30yr", "test_last"),
    ("narccap_wrfg", "test"),
    ("narccap_wrfg", "test_blocks"),
    ("narccap_wrfg", "test_last"),
    ("narccap_ecp2", "test"),
]


def local_log_range(fit: msgp.Fit) -> xr.DataArray:
    """The components' log ranges, averaged over the axes and blended by the regions."""
    regions, estimates = fit.regions(), fit.summary()["estimate"]
    names = [f"range_{dim}" for dim in regions.dims[1:]]
    logs = [np.log(estimates[component][names]).mean() for component in regions["component"].values]
    return regions.dot(xr.DataArray(logs, dims="component"))


def peak_gigabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def run_case(path: Path, mask: str, options: dict[str, int]) -> dict[str, float]:
    data = xr.load_dataset(path)
    held_out = data[mask] == 1
    is_cube, start = data["value"].ndim == 3, time.perf_counter()
    fit = msgp.fit(data["value"].where(~held_out), time=0 if is_cube else None, progress=False, **options)
    prediction = fit.predict()
    cost = {"seconds": time.perf_counter() - start, "GB": peak_gigabytes()}
    row = msgp.score(data["value"].where(held_out), prediction).drop("mae").to_dict() | cost
    row["components"] = fit.regions().sizes["component"]
    if is_cube:
        row["iterations"] = fit._posterior.kriging.most_iterations
    if "rho" in data and row["components"] > 1:
        row["range_correlation"] = float(xr.corr(local_log_range(fit), np.log(data["rho"])))
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="run the cases whose name holds this text")
    parser.add_argument("--components", type=int, help="1 gives the stationary baseline")
    parser.add_argument("--seed", type=int)
    arguments = parser.parse_args()
    options = {name: value for name in ("components", "seed") if (value := getattr(arguments, name)) is not None}

    rows = {}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for name, mask in CASES:
            if arguments.only in (case := f"{name} {mask}"):
                print(case, file=sys.stderr)
                rows[case] = pool.submit(run_case, arguments.folder / f"{name}.nc", mask, options).result()
    print(pd.DataFrame(rows).T.to_string(float_format="{:.4g}".format, na_rep=""))


if __name__ == "__main__":
    main()
