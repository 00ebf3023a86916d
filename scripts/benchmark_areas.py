"""Score what turns a map into a decision: means over areas, barriers, and the next samples.

    python scripts/benchmark_areas.py DATA_FOLDER [--only cost,cover,barriers,samples]

The scores go to `results/area_cost.csv`, `area_coverage.csv`, `barriers.csv` and `samples.csv`.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
import xarray as xr
from results import record, row_of
from scipy.ndimage import gaussian_filter
from scipy.spatial import KDTree

import msgp_nb as msgp
from msgp_nb._testing.examples import round_a_peninsula

fit = partial(msgp.fit, progress=False)


def seconds(call: Callable) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def mixture(side: int, seed: int) -> xr.DataArray:
    """A smooth surface, with rough ground on a third of it."""
    rng = np.random.default_rng(seed)
    fields = [gaussian_filter(rng.normal(size=(side, side)), width) for width in (8, 2, 15)]
    smooth, rough, regions = (each / each.std() for each in fields)
    surface = smooth + (regions > np.quantile(regions, 2 / 3)) * rough
    return xr.DataArray(surface, {"y": np.arange(side) * 1.0, "x": np.arange(side) * 1.0})


def as_rows(image: xr.DataArray) -> pd.DataFrame:
    return image.to_dataframe("value").reset_index()[["x", "y", "value"]]


def cost(folder: Path) -> None:
    rng = np.random.default_rng(0)
    truth = mixture(640, 0)
    truth += 0.05 * rng.normal(size=truth.shape)
    seeds = shapely.multipoints(rng.uniform(0, 639, (1000, 2)))
    polygons = list(shapely.voronoi_polygons(seeds).geoms)
    polygons = list(shapely.intersection(polygons, shapely.box(0, 0, 639, 639)))
    rows = as_rows(truth)
    for name, data, side in [
        ("a map, in 102,400 blocks", truth.where(rng.random(truth.shape) < 0.5), 2),
        ("20,000 points, in 25,600 blocks", rows.sample(20_000, random_state=0), 4),
        ("500 points, in 25,600 blocks", rows.sample(500, random_state=0), 4),
    ]:
        centres = dict.fromkeys("yx", np.arange((side - 1) / 2, 639, side))
        fitted = fit(data)
        fitted.predict(rows[:2000])  # This builds the solver
        cells = seconds(partial(fitted.predict, truth.coords.to_dataset()))
        row = {
            "seconds for 409,600 cells": cells,
            "1,000 polygons over that": seconds(partial(fitted.average, polygons)) / cells,
            "blocks over that": seconds(partial(fitted.predict, centres, block=side)) / cells,
        }
        record("area_cost", {"data": name}, row)


def cover(folder: Path) -> None:
    centres = dict.fromkeys("yx", np.arange(4.0, 135, 9))
    found: dict[str, list] = {"mixture": [], "one component": []}
    for seed in range(8):
        truth = mixture(135, seed)
        rng = np.random.default_rng(seed)
        seen = (truth + 0.05 * rng.normal(size=truth.shape)).where(rng.random(truth.shape) < 0.1)
        means = truth.coarsen(y=9, x=9).mean()
        detail = abs(truth - gaussian_filter(truth, 2)).coarsen(y=9, x=9).mean()
        is_rough = detail > detail.quantile(2 / 3)
        for name, components in zip(found, (4, 1)):
            pred = fit(seen, components=components).predict(centres, block=9)
            smooth, rough = (msgp.score(means.where(is_rough == k), pred) for k in (0, 1))
            found[name].append(
                {
                    "CRPS": msgp.score(means, pred)["crps"],
                    "coverage on smooth ground": smooth["coverage"],
                    "on rough ground": rough["coverage"],
                }
            )
    for name, rows in found.items():
        record("area_coverage", {"model": name}, pd.DataFrame(rows).mean().to_dict())


def barriers(folder: Path) -> None:
    def keep(name: str, has_barrier: bool, scores: list[pd.Series]) -> None:
        row = row_of(pd.DataFrame(scores).mean())
        record("barriers", {"data": name, "barrier": "yes" if has_barrier else "no"}, row)

    lake = pd.read_csv(folder / "aral_chl.csv")
    shore = shapely.from_geojson((folder / "aral_boundary.geojson").read_text())
    shore = shapely.union_all(shapely.get_parts(shore))
    for has_barrier in (False, True):
        sides: dict[str, list] = {"west": [], "east": []}
        for seed in range(10):
            land, samples, shores = round_a_peninsula(seed)
            fitted = fit(samples, barrier=land if has_barrier else None)
            for side, rows in zip(sides, (shores[:30], shores[30:])):
                sides[side].append(msgp.score(rows["v"], fitted.predict(rows)))
        for side, scores in sides.items():
            keep(f"peninsula, {side} shore", has_barrier, scores)

        land = shore.envelope.buffer(1) - shore if has_barrier else None
        scores = []
        for fold in range(5):
            held = lake["fold"] == fold
            fitted = fit(lake[~held], value="value", coords=["lon", "lat"], barrier=land)
            scores.append(msgp.score(lake["value"][held], fitted.predict(lake[held])))
        keep("aral_chl", has_barrier, scores)


def evenly(taken: pd.DataFrame, among: pd.DataFrame, count: int) -> pd.DataFrame:
    """Each is the candidate that lies farthest from all samples so far."""
    places = among[["x", "y"]].to_numpy()
    distance = KDTree(taken[["x", "y"]]).query(places)[0]
    rows = []
    for _ in range(count):
        rows.append(distance.argmax())
        distance = np.minimum(distance, np.linalg.norm(places - places[rows[-1]], axis=1))
    return among.iloc[rows]


def after_sampling(image: xr.DataArray, first: int, count: int, seed: int) -> dict[str, float]:
    rows = as_rows(image).sample(frac=1, random_state=seed)
    taken, scored, among = rows[:first], rows[first : first + 6000], rows[first + 6000 :][:8000]
    before = fit(taken)
    choices = {
        "before": among[:0],
        "at random": among[:count],
        "evenly": evenly(taken, among, count),
        "`suggest`": before.suggest(count, among),
    }
    return {
        name: msgp.score(scored["value"], fit(pd.concat([taken, chosen])).predict(scored))["crps"]
        for name, chosen in choices.items()
    }


def samples(folder: Path) -> None:
    terrain = xr.load_dataset(folder / "rm_elevation.nc")["value"].values
    terrain = xr.DataArray(terrain, {"y": np.arange(242.0), "x": np.arange(289.0)})
    for name, image_for in {
        "rm_elevation": lambda seed: terrain,
        "simulated mixtures": partial(mixture, 150),
    }.items():
        rows = [after_sampling(image_for(seed), 600, 300, seed) for seed in range(5)]
        record("samples", {"data": name}, pd.DataFrame(rows).mean().to_dict())


def main() -> None:
    studies = {each.__name__: each for each in (cost, cover, barriers, samples)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default=",".join(studies))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)
    for name in arguments.only.split(","):
        studies[name](arguments.folder)


if __name__ == "__main__":
    main()
