"""Fill a simulated raster tile by tile on two Dask workers, and compare with the whole grid.

python scripts/benchmark_tiles.py SIDE [--chunks 256] [--compare]
"""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np
import xarray as xr
from benchmark import peak_gigabytes
from benchmark_speed import terrain
from dask.distributed import Client
from results import record

import msgp_nb as msgp
from msgp_nb._cli.demo import patches


def differences(tiled: xr.Dataset, whole: xr.Dataset, name: str) -> dict[str, float]:
    """In the whole grid's sds."""
    gaps = abs(tiled - whole) / whole["sd"]
    return {
        f"{name}: mean shift": float(gaps["prediction"].mean()),
        f"{name}: largest shift": float(gaps["prediction"].max()),
        f"{name}: mean change of sd": float(gaps["sd"].mean()),
    }


def study(side: int, chunks: int, compare: bool, folder: Path) -> dict[str, float]:
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        rng = np.random.default_rng(0)
        truth, hidden = (
            xr.DataArray(terrain(side, rng), dims=["y", "x"], name="value"),
            patches((side, side), 6, rng),
        )
        truth.where(~hidden).chunk(chunks).to_zarr(folder / "in.zarr", consolidated=False)

        start = time.perf_counter()
        fit = msgp.fit(
            xr.open_zarr(folder / "in.zarr", consolidated=False), client=client, progress=False
        )
        fit.predict().to_zarr(folder / "out.zarr", consolidated=False)
        row = {
            "seconds": time.perf_counter() - start,
            "GB of a worker": max(client.run(peak_gigabytes).values()),
        }

    tiled = xr.load_dataset(folder / "out.zarr", consolidated=False)
    row |= msgp.score(truth.where(hidden), tiled)[["crps", "coverage"]].to_dict()
    if compare:
        # A saved fit holds the whole grid, with the components that the tiles use.
        fit.save(folder / "fit.nc")
        row |= differences(tiled, msgp.load(folder / "fit.nc").predict(), "same components")
        refitted = msgp.fit(truth.where(~hidden), progress=False).predict()
        row |= differences(tiled, refitted, "fitted to all cells")
        row["fitted to all cells: crps"] = msgp.score(truth.where(hidden), refitted)["crps"]
    return row


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("side", type=int)
    parser.add_argument("--chunks", type=int, default=256)
    parser.add_argument("--compare", action="store_true", help="also fill the whole grid in memory")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        row = study(arguments.side, arguments.chunks, arguments.compare, Path(folder))
    record("tiles", {"side": arguments.side, "chunks": arguments.chunks}, row)


if __name__ == "__main__":
    main()
