"""Each table of the benchmarks page, as rows of text, from the measurements in `results`."""

import math
from collections.abc import Callable
from functools import partial

import pandas as pd
from results import read_results

Row = dict[str, str]

SPLITS = {"test": "", "fold": ", folds", "test_blocks": ", blocks", "test_last": ", last"}
MAPS = [
    "topobathy",
    "rm_elevation",
    "lake_dem",
    "co2_global",
    "heaton_satellite",
    "heaton_simulated",
    "surface_noisy",
    "surface_clean",
]
CUBES = [
    "a1b_30yr",
    "narccap_wrfg",
    "narccap_ecp2",
    "modis_lst_stpetersburg",
    "modis_lst_madrid",
    "alboran_sst",
]
SMALL_TABLES = [
    "mcycle",
    "sic97",
    "meuse",
    "colorado_precip_1981",
    "sic2004",
    "sic2004_joker",
    "na_rainfall",
]
LARGE_TABLES = ["argo2016", "kaust2022_1a_1", "bcef_canopy", "babbitt_copper"]
STATIONS = ["pm10_germany", "temp_croatia", "rain_catalonia", "irish_wind", "marylebone_no2"]
METHODS = {
    "msgp": "**ours**",
    "auto": 'ours, `transform="auto"`',
    "stationary": "ours, `components=1`",
    "gpboost": "GPBoost",
    "sklearn": "scikit-learn",
    "pykrige": "PyKrige",
    "muygpys": "MuyGPyS",
    "dineof": "DINEOF",
    "daily": "day by day",
    "regression": "regression on the covariate",
    "climatology": "each place's mean",
    "two_way": "usual value and offset",
}


def digits(value: float, count: int = 3) -> str:
    """To `count` significant digits, and never fewer than the whole number has."""
    rounded = float(f"{value:.{count}g}")
    decimals = max(0, count - 1 - math.floor(math.log10(rounded or 1)))
    return f"{value:,.{decimals}f}"


def cases(names: list[str]) -> dict[str, pd.DataFrame]:
    """For each split of these data sets, the scores of each method."""
    scores = read_results("scores", ["data", "split", "method"])
    return {
        name + label: scores.loc[name].loc[split]
        for name in names
        for split, label in SPLITS.items()
        if split in scores.loc[name].index
    }


_COLUMNS = {
    "RMSE": ("rmse", partial(digits, count=4)),
    "CRPS": ("crps", digits),
    "interval score": ("interval_score", digits),
    "% in 50": ("covers_50", "{:.0%}".format),
    "% in 95": ("coverage", "{:.0%}".format),
    "% in 99": ("covers_99", "{:.0%}".format),
    "seconds": ("seconds", partial(digits, count=2)),
    "GB": ("GB", "{:.1f}".format),
}


def side_by_side(names: list[str]) -> list[Row]:
    """A row for each method that was run on each case, with ours first."""
    rows = []
    for case, found in cases(names).items():
        for method in [each for each in METHODS if each in found.index]:
            scores = found.loc[method]
            row = {"case": case if method == "msgp" else "", "method": METHODS[method]}
            for title, (name, written) in _COLUMNS.items():
                row[title] = written(scores[name]).rstrip("%") if pd.notna(scores[name]) else ""
            if pd.notna(scores.get("stopped after")):
                row["seconds"] = f"over {scores['stopped after']:.0f}"
            rows.append(row)
    return rows


def scores_and_time(found: pd.Series, scores: list[str]) -> str:
    if pd.notna(found.get("stopped after")):
        return f"over {found['stopped after']:.0f} s"
    text = " / ".join(digits(score) for score in found[scores].dropna())
    return f"{text} ({digits(found['seconds'], 2)}\N{NO-BREAK SPACE}s)"


SIMULATED = {
    "large_map": "a simulated map of 2,000 by 2,000 cells",
    "points_100000": "100,000 simulated points",
    "points_1000000": "a million simulated points",
    "heaton_satellite_table": "heaton_satellite as a table",
    "rm_elevation_blocks_table": "rm_elevation, blocks, as a table",
}


def whole_processes() -> list[Row]:
    runs = read_results("speed", ["case", "version", "run"]).xs("later", level="run")
    rows = []
    for case, ours in runs.xs("this", level="version").sort_values("seconds").iterrows():
        row = {
            "case": SIMULATED.get(case, case),
            "seconds": digits(ours["seconds"], 2),
            "GB": f"{ours['GB']:.1f}",
            "RMSE": digits(ours["rmse"]),
        }
        row |= dict.fromkeys(["fastest peer", "our time over its", "our CRPS over its"], "")
        for peer, theirs in runs.loc[case].drop(["this", "other"], errors="ignore").iterrows():
            row["fastest peer"] = METHODS[peer]
            row["our time over its"] = f"{ours['seconds'] / theirs['seconds']:.2f}"
            if pd.notna(theirs["crps"]):
                row["our CRPS over its"] = f"{ours['crps'] / theirs['crps']:.2f}"
        rows.append(row)
    return rows


def first_runs() -> list[Row]:
    runs = read_results("speed", ["case", "version", "run"]).xs(("this", "first"), level=[1, 2])
    return [{case: digits(seconds, 2) for case, seconds in runs["seconds"].items()}]


def clouds() -> list[Row]:
    scores = read_results("scores", ["data", "split", "method"])
    rows = []
    for name, half in {"modis_lst_stpetersburg": "52", "modis_lst_madrid": "50"}.items():
        splits = {int(each[5:] or half): each for each in scores.loc[name].index.unique("split")}
        ours, plain = (
            scores.loc[name].xs(method, level="method").loc[[splits[n] for n in sorted(splits)]]
            for method in ("msgp", "two_way")
        )
        columns = {
            "% hidden": map(str, sorted(splits)),
            "our MAE": map(digits, ours["mae"]),
            "MAE of usual value and offset": map(digits, plain["mae"]),
            "our coverage": map("{:.2f}".format, ours["coverage"]),
        }
        rows += [{"data": name} | dict(zip(columns, cells)) for cells in zip(*columns.values())]
    return rows


def study(name: str, keys: list[str]) -> list[Row]:
    """As it was recorded."""
    return [
        {key: row[key] for key in keys}
        | {name: "" if pd.isna(each) else digits(each) for name, each in row.drop(keys).items()}
        for _, row in read_results(name, keys).reset_index().iterrows()
    ]


def dirty_data() -> list[Row]:
    ratios = read_results("dirty", ["layout", "seed"])
    spans = {name: f"{each.min():.2f} to {each.max():.2f}" for name, each in ratios.items()}
    return [
        {
            "data": "known errors from 0.03 to 1.5 of the field's sd",
            "RMSE relative to": "kriging that knows the covariance",
            "with the option": f"`errors=`: {spans['errors=']}",
            "without": spans["without errors="],
        },
        {
            "data": "3% of the values off by 3 to 10 of its sds",
            "RMSE relative to": "the fit to the clean values",
            "with the option": f"`robust=True`: {spans['robust']}",
            "without": spans["not robust"],
        },
    ]


def used_again() -> list[Row]:
    runs = read_results("condition", ["data", "fit", "day"])
    rows = []
    for (data, fit), days in runs.groupby(["data", "fit"]):
        ratios = days["condition crps"] / days["refit crps"]
        mean = days.mean()
        rows.append(
            {
                "data": data,
                "fitted to a": fit,
                "CRPS over the refit's": ", ".join(f"{each:.2f}" for each in ratios),
                "coverage": f"{mean['condition coverage']:.2f} / {mean['refit coverage']:.2f}",
                "seconds": f"{mean['condition seconds']:.1f} / {mean['refit seconds']:.1f}",
            }
        )
    return rows


def tiles() -> list[Row]:
    def shifts(row: pd.Series, name: str) -> str:
        return f"{row[f'{name}: mean shift']:.1%} / {row[f'{name}: largest shift']:.1%}"

    return [
        {
            "side of the map, of a tile": ", ".join(sides),
            "seconds": digits(row["seconds"], 2),
            "GB of a worker": f"{row['GB of a worker']:.1f}",
            "shift, same components": shifts(row, "same components"),
            "shift, fitted to all cells": shifts(row, "fitted to all cells"),
            "CRPS of tiles / whole": " / ".join(
                map(digits, row[["crps", "fitted to all cells: crps"]])
            ),
        }
        for sides, row in read_results("tiles", ["side", "chunks"]).iterrows()
    ]


def paper_forecasts() -> list[Row]:
    return [
        {"model": model} | {name: ", ".join(map(digits, steps[name])) for name in steps}
        for model, steps in read_results("paper_forecasts", ["model", "step"]).groupby("model")
    ]


def paper_slice() -> list[Row]:
    found = read_results("paper_slice", ["points", "model"])
    return [
        {"training points": f"{int(size):,}"}
        | {
            model: scores_and_time(found.loc[size, model], ["uncertainty", "RMSE"])
            if (size, model) in found.index
            else ""
            for model in ("treed GP", "MSGP", "IGP", "our defaults")
        }
        for size in sorted(found.index.unique("points"), key=int)
    ]


def differences(row: pd.Series) -> str:
    return f"{row['means differ']:.2f} / {row['sds differ']:.1%}" if row["sds differ"] else ""


SAMPLED = {
    "colorado_precip_1981": "Colorado precipitation",
    "rain_300": "a part of na_rainfall",
    "rockies": "60 by 60 cells of rm_elevation",
}


def sampler() -> list[Row]:
    found = read_results("sampler", ["case", "run"]).sort_values("values", kind="stable")
    rows = []
    for case, runs in found.groupby("case", sort=False):
        seeds = runs.loc[case].drop("optimize")
        rows.append(
            {
                "case": SAMPLED.get(case, case),
                "values": f"{seeds['values'].iloc[0]:,.0f}",
                "seconds to fit": ", ".join(f"{each:.0f}" for each in seeds["seconds to fit"]),
                "to predict": f"{(seeds['seconds in all'] - seeds['seconds to fit']).mean():.0f}",
                "R-hat": ", ".join(f"{each:.2f}" for each in seeds["R-hat"]),
                "effective draws": ", ".join(f"{each:.0f}" for each in seeds["effective draws"]),
                "CRPS": ", ".join(map(digits, seeds["crps"])),
                "CRPS of `optimize`": digits(runs.loc[(case, "optimize"), "crps"]),
                "means / sds differ": differences(seeds.iloc[-1]),
            }
        )
    return rows


def moves() -> list[Row]:
    found = read_results("moves", ["case", "run"]).droplevel("case")
    return [
        {
            "moves": name,
            "draws per chain": f"{row['draws per chain']:,.0f}",
            "seconds": f"{row['seconds to fit']:.0f}",
            "R-hat": f"{row['R-hat']:.2f}",
            "effective draws": f"{row['effective draws']:.0f}",
            "CRPS": digits(row["crps"]),
            "against marginal: means / sds": differences(row),
        }
        for name, row in found.loc[["marginal", "collapsed", "augmented"]].iterrows()
    ]


def sweeps() -> list[Row]:
    return [
        {name: digits(row[name], 2) for name in row.index.drop(["seconds to start", "GB"])}
        for _, row in read_results("sweeps", ["data"]).iterrows()
    ]


def coupling() -> list[Row]:
    estimates = read_results("coupling", ["method", "regions", "truth", "seed"])["estimate"]
    return [
        {"`regions`": regions}
        | {
            f"{method}, truth {truth}": ", ".join(
                "none" if math.isnan(each) else f"{each:.2f}"
                for each in estimates[method, regions, truth]
            )
            for method in ("optimize", "gibbs")
            for truth in "01"
        }
        for regions in ("given", "smooth", "patchy")
    ]


TABLES: dict[str, Callable[[], list[Row]]] = {
    "maps": partial(side_by_side, MAPS),
    "cubes": partial(side_by_side, CUBES),
    "small tables": partial(side_by_side, SMALL_TABLES),
    "large tables": partial(side_by_side, LARGE_TABLES),
    "stations": partial(side_by_side, STATIONS),
    "clouds": clouds,
    "rain": partial(study, "rain", ["held out"]),
    "limits": partial(study, "limits", ["data", "values"]),
    "cost of areas": partial(study, "area_cost", ["data"]),
    "coverage of areas": partial(study, "area_coverage", ["model"]),
    "barriers": partial(study, "barriers", ["data", "barrier"]),
    "next samples": partial(study, "samples", ["data"]),
    "secondary": partial(study, "secondary", ["data", "secondary"]),
    "cost of secondary": partial(study, "secondary_cost", ["data"]),
    "effects": partial(study, "effects", ["data", "effects"]),
    "dirty data": dirty_data,
    "used again": used_again,
    "whole processes": whole_processes,
    "first runs": first_runs,
    "tiles": tiles,
    "paper's forecasts": paper_forecasts,
    "paper's slice": paper_slice,
    "sampler": sampler,
    "labels": partial(study, "labels", ["data"]),
    "moves": moves,
    "sweeps": sweeps,
    "coupling": coupling,
}
