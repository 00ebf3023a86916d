"""Measure the sampler.

    python scripts/benchmark_gibbs.py default FILE    scores and convergence, beside optimize
    python scripts/benchmark_gibbs.py moves FILE
        effective draws per second of both kinds of move
    python scripts/benchmark_gibbs.py coupling        the learned coupling on simulations

Each file holds `value` and a mask `test`, with 1 at the held-out cells.
"""

import argparse
import itertools
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from arviz_stats.base import array_stats
from benchmark import peak_gigabytes

import msgp_nb as msgp
from msgp_nb._testing.examples import chequerboard

LOCAL = ["local_noise_sd", "local_range", "local_variance"]


def convergence(fit: msgp.Fit) -> dict[str, float]:
    """The worst R-hat and the effective draws over the ten probes, and over the rows of the
    summary.
    """
    tree, summary, row = fit.to_arviz(), fit.summary(), {}
    for name in LOCAL:
        values = tree["posterior"][name].transpose("probe", "chain", "draw").values
        ess = array_stats.ess(values)
        row |= {f"{name} r_hat": array_stats.rhat(values).max(), f"{name} least ess": ess.min()}
        row[f"{name} median ess"] = np.median(ess)
    row |= {"summary r_hat": summary["r_hat"].max(), "summary least ess": summary["ess"].min()}
    return row | {
        name: float(values.mean()) for name, values in tree["sample_stats"].data_vars.items()
    }


def run(data: xr.Dataset, predict: bool = True, **options: object) -> dict[str, float]:
    held_out, start = data["test"] == 1, time.perf_counter()
    fit = msgp.fit(data["value"].where(~held_out), progress=False, **options)
    row = {"seconds to fit": time.perf_counter() - start}
    if predict:
        row |= msgp.score(data["value"].where(held_out), fit.predict()).drop("mae").to_dict()
        row |= {"seconds in all": time.perf_counter() - start, "peak GB so far": peak_gigabytes()}
    print(fit, flush=True)
    return row | (convergence(fit) if options.get("method") == "gibbs" else {})


def compare_moves(data: xr.Dataset) -> pd.DataFrame:
    """Two chains of the default length each. The start, warm-up and compilation count."""
    options = {"predict": False, "method": "gibbs", "chains": 2}
    table = pd.DataFrame(
        {moves: run(data, moves=moves, **options) for moves in ("augmented", "collapsed")}
    )
    per_second = table.filter(like=" ess", axis=0) / table.loc["seconds to fit"]
    return table.assign(ratio_per_second=per_second["collapsed"] / per_second["augmented"])


def learned_couplings() -> pd.DataFrame:
    """Two simulations of each truth. The chains are short, since only a rough mean is wanted."""
    methods = {"optimize": {}, "gibbs": {"chains": 2, "warmup": 60, "draws": 40}}
    rows: dict[tuple[str, str], dict[tuple[int, int], float]] = {}
    for method, regions, truth, seed in itertools.product(
        methods, ["given", "patchy", "smooth"], (0, 1), range(2)
    ):
        values, labels = chequerboard(truth, seed)
        options = {
            "regions": labels if regions == "given" else regions,
            "method": method,
        } | methods[method]
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            estimates = msgp.fit(
                values, coupling="learned", components=2, progress=False, **options
            ).summary()
        rows.setdefault((method, regions), {})[truth, seed] = estimates["estimate"].get(
            ("shared", "coupling"), np.nan
        )
    return pd.DataFrame(rows).T.rename_axis(columns=["truth", "seed"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("study", choices=["default", "moves", "coupling"])
    parser.add_argument("file", type=Path, nargs="?")
    arguments = parser.parse_args()
    if arguments.study == "coupling":
        table = learned_couplings()
    elif arguments.file is None:
        parser.error(f"the study {arguments.study} needs a file")
    elif arguments.study == "moves":
        table = compare_moves(xr.load_dataset(arguments.file))
    else:
        data = xr.load_dataset(arguments.file)
        table = pd.DataFrame({method: run(data, method=method) for method in ("gibbs", "optimize")})
    print(table.to_string(float_format="{:.4g}".format, na_rep=""))


if __name__ == "__main__":
    main()
