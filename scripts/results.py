"""The latest measurements: a CSV file for each study, in the folder `results`."""

from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).parent / "results"


def read_results(study: str, keys: list[str]) -> pd.DataFrame:
    return pd.read_csv(FOLDER / f"{study}.csv", dtype=dict.fromkeys(keys, str)).set_index(keys)


def row_of(scores: pd.Series) -> dict[str, float]:
    return {"RMSE": scores["rmse"], "CRPS": scores["crps"], "coverage": scores["coverage"]}


def record(study: str, keys: dict[str, object], row: dict[str, object]) -> None:
    """Print one measurement, and keep it in place of any earlier one with the same `keys`."""
    print(*keys.values(), *(f"{name}={value:.4g}" for name, value in row.items()), flush=True)
    path = FOLDER / f"{study}.csv"
    rounded = {name: float(f"{value:.5g}") for name, value in row.items()}
    tables = [pd.DataFrame([{name: str(key) for name, key in keys.items()} | rounded])]
    if path.exists():
        tables.insert(0, read_results(study, list(keys)).reset_index())
    latest = pd.concat(tables).drop_duplicates(list(keys), keep="last")
    FOLDER.mkdir(exist_ok=True)
    latest.sort_values(list(keys)).to_csv(path, index=False)
