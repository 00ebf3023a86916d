"""Time whole processes, from Python's start to its exit, beside another version of the package.

    python scripts/benchmark_speed.py DATA_FOLDER OTHER_CHECKOUT [--only topobathy,demo]

Each process fits with the defaults and predicts every cell. The two versions take turns. The
first run of each has no compiled programs on disk. The other version's requirements must be
installed too.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import xarray as xr
from benchmark_scale import terrain
from results import record

import msgp_nb as msgp
from msgp_nb._cli.demo import patches

# How often each version runs each case
RUNS = {
    "topobathy": 4,
    "demo": 4,
    "rm_elevation": 1,
    "heaton_satellite": 1,
    "narccap_wrfg": 1,
    "large_map": 1,
}
FILL = """
import xarray as xr
import msgp_nb as msgp

values = xr.load_dataarray("gappy.nc")
time = values.dims[0] if values.ndim == 3 else None
msgp.fit(values, time=time, progress=False).predict().to_netcdf("filled.nc")
"""


def load(folder: Path, case: str) -> tuple[xr.DataArray, np.ndarray]:
    """The values, and which of them are held out."""
    if case == "large_map":
        rng = np.random.default_rng(0)
        return xr.DataArray(terrain(2000, rng), dims=["y", "x"]), patches((2000, 2000), 6, rng)
    data = xr.load_dataset(folder / f"{case}.nc")
    return data["value"], data["test"].values == 1


def run(arguments: list[str], checkout: Path, scratch: Path) -> dict[str, float]:
    variables = {"PYTHONPATH": str(checkout), "MSGP_CACHE_DIR": str(scratch / checkout.name)}
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments],
        cwd=scratch,
        env=os.environ | variables,
        stdout=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise RuntimeError(f"The version in {checkout} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return {"seconds": seconds, "GB": usage.ru_maxrss * unit / 1e9}


def measure(folder: Path, case: str, checkouts: dict[str, Path], scratch: Path) -> None:
    arguments = ["-m", "msgp_nb", "demo", "--quiet"]
    if case != "demo":
        values, held_out = load(folder, case)
        values.where(~held_out).to_netcdf(scratch / "gappy.nc")
        arguments = ["-c", FILL]
    for number in range(1, RUNS[case] + 1):
        for version, checkout in checkouts.items():
            row = run(arguments, checkout, scratch)
            if case != "demo":
                filled = xr.load_dataset(scratch / "filled.nc")
                row["crps"] = msgp.score(values.where(held_out), filled)["crps"]
            record("speed", {"case": case, "version": version, "run": number}, row)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("other", type=Path)
    parser.add_argument("--only", default=",".join(RUNS), help="default: %(default)s")
    arguments = parser.parse_args()
    checkouts = {"other": arguments.other.resolve(), "this": Path(__file__).resolve().parents[1]}
    for case in arguments.only.split(","):
        with tempfile.TemporaryDirectory() as scratch:
            measure(arguments.folder, case, checkouts, Path(scratch))


if __name__ == "__main__":
    main()
