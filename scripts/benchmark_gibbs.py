"""Measure the sampler.

    python scripts/benchmark_gibbs.py default DATA_FOLDER CASE [--seeds 2]
        scores and convergence with the defaults, beside optimize
    python scripts/benchmark_gibbs.py moves DATA_FOLDER CASE
        each kind of move on the same posterior
    python scripts/benchmark_gibbs.py coupling
        the learned coupling on simulations
    python scripts/benchmark_gibbs.py labels
        the paper's model with 20 components, on simulations of its sections 4 and 5.1

A case is the stem of one of the files of benchmark.py, one of the crops below, or
topobathy_without_plateau.
"""

import argparse
import itertools
import time
import warnings
from pathlib import Path

import numpy as np
import xarray as xr
from arviz_stats.base import array_stats
from benchmark import covariates_of, is_timed, peak_gigabytes, read, rows_of
from results import record

import msgp_nb as msgp
from msgp_nb._model.dense_reference import squared_exponential_matrix
from msgp_nb._testing.examples import chequerboard

LOCAL = ["local_noise_sd", "local_range", "local_variance"]
IDENTIFIED = [
    "local_short_semivariance",
    "local_long_semivariance",
    "local_prediction",
    "local_prediction_sd",
]
CROPS = {
    "rockies": ("rm_elevation", np.s_[100:160, 130:190]),
    "rain_300": ("na_rainfall", np.s_[:375]),
    "small_rockies": ("rm_elevation", np.s_[110:135, 135:160]),
}
Case = tuple[xr.DataArray, list[str], xr.DataArray]  # The values, coordinates and what is held out


def load(folder: Path, name: str) -> Case:
    if name == "topobathy_without_plateau":
        values, names, held_out = load(folder, "topobathy")
        return values.where(values != -1), names, held_out & (values != -1)
    stem, crop = CROPS.get(name, (name, ...))
    values, names, (held_out,) = read(next(folder.glob(f"{stem}.*")), "test")
    return values[crop], names, held_out[crop]


def convergence(fit: msgp.Fit) -> dict[str, float]:
    """The worst R-hat and effective draws of what the data identify, and of the summary."""
    tree = fit.to_arviz()
    posterior = tree["posterior"].to_dataset()
    statistics = tree["sample_stats"].to_dataset()
    local = posterior[IDENTIFIED if "lp" in statistics else LOCAL]
    columns = [*itertools.chain(*local.to_dataarray().transpose(..., "chain", "draw").values)]
    if "lp" in statistics:
        columns.append(statistics["lp"].values)
    summary = fit.summary()
    return {
        "draws per chain": posterior.sizes["draw"],
        "R-hat": array_stats.rhat(np.array(columns)).max(),
        "effective draws": array_stats.ess(np.array(columns)).min(),
        "R-hat of summary": summary["r_hat"].max(),
        "effective draws of summary": summary["ess"].min(),
    } | {name: float(values.mean()) for name, values in statistics.items()}


def run(case: Case, **options: object) -> tuple[dict[str, float], xr.Dataset]:
    values, names, held_out = case
    covariates = covariates_of(values)
    time_axis = names[0] if is_timed(values, names) else None
    start = time.perf_counter()
    fit = msgp.fit(
        values.where(~held_out),
        coords=names,
        time=time_axis,
        covariates=covariates,
        progress=False,
        **options,
    )
    row = {"seconds to fit": time.perf_counter() - start}
    pred = fit.predict(rows_of(values, names + covariates, held_out))
    row |= {"seconds in all": time.perf_counter() - start, "peak GB so far": peak_gigabytes()}
    truth = pred["prediction"].copy(data=values.values[held_out.values])
    row |= msgp.score(truth, pred).drop("mae").to_dict()
    if options.get("method") == "gibbs":
        print(fit, flush=True)
        row |= convergence(fit)
    return row, pred


def compare(study: str, folder: Path, name: str, runs: dict[str, dict]) -> None:
    """Each run's predictions are also compared with the first one's, as root mean squares."""
    case = load(folder, name)
    values, _, held_out = case
    first = None
    for label, options in runs.items():
        row, pred = run(case, **options)
        first = pred if first is None else first
        gaps = {
            "means differ": (pred["prediction"] - first["prediction"]) / first["sd"],
            "sds differ": pred["sd"] / first["sd"] - 1,
        }
        row |= {key: float(np.sqrt((gap**2).mean())) for key, gap in gaps.items()}
        row["values"] = int(values.where(~held_out).count())
        record(study, {"case": name, "run": label}, row)


def learned_couplings() -> None:
    """Two simulations of each truth. The chains are short, since only a rough mean is wanted."""
    methods = {
        "optimize": {},
        "gibbs": {"moves": "collapsed", "chains": 2, "warmup": 60, "draws": 40},
    }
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
        keys = {"method": method, "regions": regions, "truth": truth, "seed": seed}
        coupling = estimates["estimate"].get(("shared", "coupling"), np.nan)
        record("coupling", keys, {"estimate": coupling})


def independent_labels() -> None:
    line = np.arange(1, 101)[:, None]
    corner = np.argwhere(np.ones((15, 15))) + np.array([40, 5])
    varying = (np.cos(4 * np.pi * (corner[:, 1] + 0.5) / 100) + 2) * np.exp(
        (corner[:, 0] + 0.5) / 200
    )
    for name, cells, ranges, noise, shape in [
        ("the curve of section 4", line, np.where(line[:, 0] > 50, 10.0, 3.0), 1.0, (100,)),
        ("15 by 15 cells of section 5.1", corner, varying, 1.5, (15, 15)),
    ]:
        matrix = 16 * squared_exponential_matrix(cells, ranges) + noise**2 * np.eye(len(cells))
        values = np.linalg.cholesky(matrix) @ np.random.default_rng(0).normal(size=len(cells))
        kernel = msgp.SquaredExponential(angle=0 if len(shape) > 1 else None)
        model = {"kernel": kernel, "trend": "constant", "noise": "shared", "components": 20}
        start = time.perf_counter()
        fit = msgp.fit(
            values.reshape(shape), method="gibbs", regions="iid", alpha=0.5, progress=False, **model
        )
        row = {"seconds": time.perf_counter() - start}
        row |= {key: convergence(fit)[key] for key in ("R-hat", "effective draws")}
        counts = fit.to_arviz()["posterior"]["dominant_components"].values
        row["R-hat of their number"] = float(array_stats.rhat(counts))
        row["probability of one"] = np.mean(counts == 1)
        record("labels", {"data": name}, row)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("study", choices=["default", "moves", "coupling", "labels"])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("case", nargs="?")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--warmup", type=int, help="for default, in place of its own length")
    parser.add_argument("--draws", type=int, help="likewise")
    parser.add_argument("--moves", default="marginal,collapsed,augmented")
    arguments = parser.parse_args()
    if arguments.study == "coupling":
        learned_couplings()
    elif arguments.study == "labels":
        independent_labels()
    elif arguments.case is None:
        parser.error(f"the study {arguments.study} needs a folder and a case")
    elif arguments.study == "moves":
        runs = {each: {"method": "gibbs", "moves": each} for each in arguments.moves.split(",")}
        compare("moves", arguments.folder, arguments.case, runs)
    else:
        sampler = {"method": "gibbs", "warmup": arguments.warmup, "draws": arguments.draws}
        runs = {f"seed {n}": sampler | {"seed": n} for n in range(arguments.seeds)}
        compare("sampler", arguments.folder, arguments.case, runs | {"optimize": {}})


if __name__ == "__main__":
    main()
