"""A fit that is used again on the next day of a cube, beside a new fit.

    python scripts/benchmark_condition.py DATA_FOLDER

The new days are the last three with held-out cells. A map is fitted to the latest earlier day
on which half as many cells were seen or more. A cube is fitted to all the days before the last
of the three, and then gets that day too.
"""

import argparse
import time
from pathlib import Path

import numpy as np
import xarray as xr
from results import record

import msgp_nb as msgp

CUBES = ["narccap_wrfg", "a1b_30yr", "modis_lst_madrid", "alboran_sst"]


def compare(old: xr.DataArray, new: xr.DataArray, truth: xr.DataArray) -> dict[str, float]:
    options = {"time": old.dims[0] if old.ndim == 3 else None, "progress": False}
    fitted = msgp.fit(old, **options)
    row = {}
    for name, make in {
        "condition": lambda: fitted.condition(new),
        "refit": lambda: msgp.fit(new, **options),
    }.items():
        start = time.perf_counter()
        pred = make().predict()
        row[f"{name} seconds"] = time.perf_counter() - start
        scores = msgp.score(truth, pred)
        row[f"{name} crps"] = scores["crps"]
        row[f"{name} coverage"] = scores["coverage"]
    return row


def measure(path: Path) -> None:
    file = xr.load_dataset(path)
    held_out = file["test"].astype(bool) & file["value"].notnull()
    seen, truth = file["value"].where(~held_out), file["value"].where(held_out)
    counts = seen.notnull().values.sum(axis=(1, 2))
    days = [day for day in np.flatnonzero(held_out.values.any(axis=(1, 2))) if day > 0][-3:]
    for day in days:
        earlier = np.flatnonzero(counts[:day] >= counts[day] / 2)[-1]
        row = compare(seen[earlier], seen[day], truth[day])
        record("condition", {"data": path.stem, "fit": "map", "day": day}, row)
    on_the_day = truth[: day + 1].copy()
    on_the_day[:day] = np.nan
    row = compare(seen[:day], seen[: day + 1], on_the_day)
    record("condition", {"data": path.stem, "fit": "cube", "day": day}, row)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=CUBES, choices=CUBES)
    arguments = parser.parse_args()
    for name in arguments.only:
        measure(arguments.folder / f"{name}.nc")
