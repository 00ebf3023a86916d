"""Score fits that use other variables: secondary ones, and covariates with nonlinear effects.

    python scripts/benchmark_others.py DATA_FOLDER [--only secondary,cost,effects,boosted]

The scores go to `results/secondary.csv`, `secondary_cost.csv` and `effects.csv`.
"""

import argparse
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from benchmark_areas import as_rows, mixture
from results import record, row_of

import msgp_nb as msgp

PLANE = {"coords": ["x", "y"], "progress": False}


def scored(table: pd.DataFrame, folds: list, value: str, **options: object) -> dict[str, float]:
    """Only the value is hidden in a fold. Rows with nothing else to give are dropped."""
    start = time.perf_counter()
    rows = []
    for held in folds:
        known = table.assign(**{value: table[value].mask(held)})
        known = known.dropna(subset=[value, *options.get("secondary", [])], how="all")
        pred = msgp.fit(known, value=value, **options).predict(table[held])
        rows.append(msgp.score(table[value][held].to_numpy(), pred))
    return row_of(pd.DataFrame(rows).mean()) | {"seconds": time.perf_counter() - start}


def secondary(folder: Path) -> None:
    rng = np.random.default_rng(0)
    jura = pd.read_csv(folder / "jura.csv")
    walker = pd.read_csv(folder / "walker.csv")
    walker["V"] = walker["value"].where(walker["test"] == 0)
    for name, table, value, others in [
        ("jura Cd", jura, "value", ["Ni", "Zn"]),
        ("jura Cu", jura, "Cu", ["Pb", "Zn"]),
        ("walker U", walker, "U", ["V"]),
    ]:
        shuffled = table[others[0]].copy()
        shuffled[shuffled.notna()] = rng.permutation(shuffled.dropna())
        table = table.assign(shuffled=shuffled)
        choices: dict = {"none": [], " and ".join(others): others, "shuffled": ["shuffled"]}
        for label, names in choices.items():
            options = PLANE | {"transform": "auto", "secondary": names}
            row = scored(table, [table["test"] == 1], value, **options)
            record("secondary", {"data": name, "secondary": label}, row)


def cost(folder: Path) -> None:
    rng = np.random.default_rng(0)
    common = mixture(200, 0)
    noisy = [
        common + 0.4 * mixture(200, k) + 0.1 * rng.normal(size=common.shape) for k in (1, 2, 3)
    ]
    scene = xr.Dataset(dict(zip(["value", "first", "second"], noisy)))
    rows = as_rows(scene["value"]).assign(
        first=noisy[1].values.ravel(), second=noisy[2].values.ravel()
    )
    rows = rows.sample(frac=1, random_state=0)
    rows[["x", "y"]] += rng.uniform(-0.3, 0.3, (len(rows), 2))
    for name, (data, at) in {
        "500 points": (rows[:500].assign(value=rows["value"][:400]), rows[400:500]),
        "12,000 points": (rows[:12_000].assign(value=rows["value"][:10_000]), rows[10_000:12_000]),
        "a map of 200 by 200": (
            scene.assign(value=noisy[0].where(rng.random((200, 200)) < 0.7)),
            None,
        ),
    }.items():
        truth = noisy[0].where(data["value"].isnull()) if at is None else at["value"].to_numpy()
        row = {}
        for label, names in {"alone": [], "with two": ["first", "second"]}.items():
            start = time.perf_counter()
            pred = msgp.fit(data, value="value", secondary=names, progress=False).predict(at)
            row[f"seconds {label}"] = time.perf_counter() - start
            row[f"CRPS {label}"] = msgp.score(truth, pred)["crps"]
        record("secondary_cost", {"data": name}, row)


def effects(folder: Path) -> None:
    houses = pd.read_csv(folder / "lucas_houses.csv.gz")
    air = pd.read_csv(folder / "marylebone_no2.csv", parse_dates=["time"]).dropna()
    air = air.assign(east=np.sin(np.radians(air["wd"])), north=np.cos(np.radians(air["wd"])))
    croatia = pd.read_csv(folder / "temp_croatia.csv.gz", parse_dates=["time"])
    meuse = pd.read_csv(folder / "meuse.csv")
    fifths = np.random.default_rng(0).permutation(len(meuse)) % 5
    for name, table, coords, covariates in [
        ("lucas_houses", houses, ["x", "y"], list(houses.columns[2:-2])),
        ("marylebone_no2", air, ["time"], ["ws", "east", "north"]),
        ("temp_croatia", croatia, ["time", "x", "y"], ["dem"]),
        ("meuse", meuse, ["x", "y"], ["dist"]),
    ]:
        folds = [table["test"] == 1] if "test" in table else [fifths == k for k in range(5)]
        for kind in ("linear", "nonlinear"):
            options = {"coords": coords, "covariates": covariates, "effects": kind}
            row = scored(table, folds, "value", progress=False, **options)
            record("effects", {"data": name, "effects": kind}, row)


def boosted(folder: Path) -> None:
    """GPBoost's trees under a Gaussian process."""
    import gpboost

    houses = pd.read_csv(folder / "lucas_houses.csv.gz")
    inputs = pd.get_dummies(houses[houses.columns[2:-2]], dtype=float).to_numpy()
    places = houses[["x", "y"]].to_numpy() / 1000
    held = houses["test"].to_numpy() == 1
    start = time.perf_counter()
    process = gpboost.GPModel(
        gp_coords=places[~held], cov_function="exponential", gp_approx="vecchia"
    )
    settings = {"learning_rate": 0.006, "max_depth": 5, "min_data_in_leaf": 10, "verbose": 0}
    data = gpboost.Dataset(inputs[~held], houses["value"][~held])
    model = gpboost.train(settings, data, gp_model=process, num_boost_round=100)
    found = model.predict(
        inputs[held], gp_coords_pred=places[held], predict_var=True, pred_latent=False
    )
    mean, sd = found["response_mean"], np.sqrt(found["response_var"])
    columns = {"prediction": mean, "sd": sd, "lower": mean - 1.96 * sd, "upper": mean + 1.96 * sd}
    pred = xr.Dataset({name: ("point", each) for name, each in columns.items()})
    row = row_of(msgp.score(houses["value"][held].to_numpy(), pred))
    keys = {"data": "lucas_houses", "effects": "GPBoost's trees"}
    record("effects", keys, row | {"seconds": time.perf_counter() - start})


def main() -> None:
    studies = {each.__name__: each for each in (secondary, cost, effects, boosted)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default=",".join(studies))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)
    msgp.fit(as_rows(mixture(40, 0)) + 0.1 * np.random.default_rng(0).random((1600, 3))).predict()
    for name in arguments.only.split(","):
        studies[name](arguments.folder)


if __name__ == "__main__":
    main()
