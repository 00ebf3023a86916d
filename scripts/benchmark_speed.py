"""Time whole processes, from Python's start to its exit, beside a peer and another version.

    python scripts/benchmark_speed.py DATA_FOLDER [OTHER_CHECKOUT] [--only topobathy,large_map]

Each process reads a file, fits with the defaults, predicts the held-out values and writes them.
The versions take turns, after each has compiled what it needs on some small cases. The other
version's requirements must be installed too, and the extra `benchmark` for the peers.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from benchmark import covariates_of, is_timed, read, rows_of, scores
from results import record
from scipy.ndimage import gaussian_filter, map_coordinates

from msgp_nb._cli.demo import patches

FIRST_RUNS = ["na_rainfall", "argo2016", "pm10_germany", "topobathy"]
CASES = {  # Each with its fastest peer
    "sic2004": "gpboost",
    "argo2016": "gpboost",
    "kaust2022_1a_1": "gpboost",
    "babbitt_copper": "gpboost",
    "bcef_canopy": "gpboost",
    "pm10_germany": "daily",
    "temp_croatia": "daily",
    "rain_catalonia": "daily",
    "heaton_satellite": "muygpys",
    "rm_elevation": "muygpys",
    "lake_dem": "muygpys",
    "co2_global": "muygpys",
    "narccap_wrfg": "muygpys",
    "modis_lst_stpetersburg": "muygpys",
    "modis_lst_madrid": "muygpys",
    "large_map": "muygpys",
    "heaton_satellite_table": None,
    "rm_elevation_blocks_table": None,
    "points_100000": None,
    "points_1000000": None,
}
FILL = """
import json, sys
import xarray as xr
import msgp_nb as msgp

options = json.loads(sys.argv[1])
noise = options.pop("noise")
fit = msgp.fit(xr.load_dataarray("gappy.nc"), progress=False, **options)
fit.predict(xr.load_dataset("targets.nc").to_dataframe(), noise=noise).to_netcdf("filled.nc")
"""
PEER = """
import json, sys
import xarray as xr
from benchmark import as_prediction, theirs

options = json.loads(sys.argv[1])
values, held_out = xr.load_dataarray("gappy.nc"), xr.load_dataarray("held_out.nc")
answer = theirs(options["peer"], options["name"], values, options["coords"], held_out)
as_prediction(*answer).to_netcdf("filled.nc")
"""
Case = tuple[xr.DataArray, list[str], xr.DataArray]  # Values, coordinates, and what is held out


def as_table(places: dict[str, np.ndarray], values: np.ndarray, held_out: np.ndarray) -> Case:
    table = pd.DataFrame(places | {"value": values, "test": held_out}).to_xarray()
    return table.set_coords(list(places))["value"], list(places), table["test"]


def terrain(side: int, rng: np.random.Generator) -> np.ndarray:
    """Its roughness varies about tenfold, over some tens of cells."""
    broad, fine, latent = (
        gaussian_filter(rng.normal(size=(side, side)), width) for width in (12, 1.2, 20)
    )
    texture = fine / fine.std() + 0.2 * rng.normal(size=fine.shape)
    return broad / broad.std() + 0.3 * np.exp(0.6 * latent / latent.std()) * texture


def simulated(case: str) -> Case:
    rng = np.random.default_rng(0)
    if case == "large_map":
        axes = {"y": np.arange(2000), "x": np.arange(2000)}
        values = xr.DataArray(terrain(2000, rng), axes)
        return values, list(axes), values.copy(data=patches((2000, 2000), 6, rng))
    count = int(case.removeprefix("points_"))
    side = round(count**0.5)
    y, x = rng.uniform(0, side - 1, (2, count + count // 10))
    values = map_coordinates(terrain(side, rng), [y, x]) + 0.02 * rng.normal(size=len(x))
    return as_table({"y": y, "x": x}, values, np.arange(len(x)) >= count)


def load(folder: Path, case: str) -> Case:
    """A map `..._table` has its coordinates jittered by a hundredth of a cell."""
    if case.startswith(("large_map", "points_")):
        return simulated(case)
    name = case.removesuffix("_table")
    (path,) = folder.glob(f"{name.removesuffix('_blocks')}.*")
    values, names, (held_out,) = read(path, "test_blocks" if name.endswith("_blocks") else "test")
    if name == case:
        return values, names, held_out
    is_known = values.notnull().values
    cells = np.argwhere(is_known)
    y, x = (cells + np.random.default_rng(0).uniform(-0.01, 0.01, cells.shape)).T
    return as_table({"y": y, "x": x}, values.values[is_known], held_out.values[is_known])


def run(options: dict, checkout: Path, scratch: Path) -> dict[str, float]:
    variables = {
        "PYTHONPATH": str(checkout),
        "MSGP_CACHE_DIR": str(scratch / checkout.name),
        "NUMBA_CACHE_DIR": str(scratch / checkout.name),
    }
    program = PEER if "peer" in options else FILL
    command = [sys.executable, "-W", "ignore", "-c", program, json.dumps(options)]
    inherited = os.environ.copy()
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=scratch, env=inherited | variables)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise RuntimeError(f"The version in {checkout} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return {"seconds": seconds, "GB": usage.ru_maxrss * unit / 1e9}


def measure(case: Case, checkout: Path, scratch: Path, **of_peer: str) -> dict[str, float]:
    values, names, held_out = case
    covariates = covariates_of(values)
    values.where(~held_out).drop_encoding().to_netcdf(scratch / "gappy.nc")
    rows_of(values, names + covariates, held_out).to_xarray().to_netcdf(scratch / "targets.nc")
    held_out.drop_encoding().to_netcdf(scratch / "held_out.nc")
    options = {
        "coords": names,
        "time": names[0] if is_timed(values, names) else None,
        "covariates": covariates,
        "noise": "truth" not in values.coords,
    }
    row = run(options | of_peer, checkout, scratch)
    truth = values.coords.get("truth", values).values[held_out.values]
    found = scores(truth, xr.load_dataset(scratch / "filled.nc"))
    return row | {name: found[name] for name in ("rmse", "crps", "coverage") if name in found}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("other", type=Path, nargs="?")
    parser.add_argument("--only", default=",".join(CASES), help="default: %(default)s")
    arguments = parser.parse_args()
    checkouts = {"this": Path(__file__).resolve().parents[1]}
    if arguments.other:
        checkouts["other"] = arguments.other.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        for run_name, names in [("first", FIRST_RUNS), ("later", arguments.only.split(","))]:
            for name in names:
                case = load(arguments.folder, name)
                for version, checkout in checkouts.items():
                    row = measure(case, checkout, Path(scratch))
                    record("speed", {"case": name, "version": version, "run": run_name}, row)
                if run_name == "later" and (peer := CASES.get(name)):
                    row = measure(
                        case, Path(__file__).resolve().parent, Path(scratch), peer=peer, name=name
                    )
                    record("speed", {"case": name, "version": peer, "run": run_name}, row)


if __name__ == "__main__":
    main()
