"""Write the tables of the benchmarks page from the measurements in `results`.

    python scripts/benchmark_tables.py [--check]

On the page, each table follows a comment that names it: `<!-- table: maps -->`.
"""

import argparse
import json
import math
import re
import sys
from pathlib import Path

import pandas as pd
from results import read_results

PAGE = Path(__file__).resolve().parents[1] / "nbs" / "benchmarks.ipynb"
Row = dict[str, str]

SPLITS = {"test": "", "fold": "", "test_blocks": ", blocks", "test_last": ", last"}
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


def digits(value: float, count: int = 3) -> str:
    """To `count` significant digits, and never fewer than the whole number has."""
    decimals = max(0, count - 1 - math.floor(math.log10(value)))
    return f"{value:,.{decimals}f}"


def cases(names: list[str]) -> dict[str, pd.DataFrame]:
    """For each split of these data sets, the scores of each method."""
    scores = read_results("scores", ["data", "split", "method"])
    return {
        name + SPLITS[split]: methods.droplevel("split")
        for name in names
        for split, methods in scores.loc[name].groupby("split")
    }


def our_scores(names: list[str]) -> list[Row]:
    rows = []
    for case, methods in cases(names).items():
        ours = methods.loc["msgp"]
        covered = ours[["covers_50", "coverage", "covers_99"]]
        rows.append(
            {
                "case": case,
                "components": f"{ours['components']:.0f}",
                "MAE": digits(ours["mae"]),
                "RMSE": digits(ours["rmse"], 4),
                "CRPS": digits(ours["crps"]),
                "interval score": digits(ours["interval_score"]),
                "50, 95, 99% cover": " / ".join(f"{share:.3f}" for share in covered),
                "seconds": digits(ours["seconds"], 2),
                "peak GB": f"{ours['GB']:.1f}",
            }
        )
    return rows


TABLES = {"maps": lambda: our_scores(MAPS)}


def markdown(rows: list[Row]) -> str:
    header, *body = (f"| {' | '.join(cells)} |" for cells in [rows[0], *map(dict.values, rows)])
    return "\n".join([header, "|---" * len(rows[0]) + "|", *body])


def with_tables(text: str) -> str:
    return re.sub(
        r"(<!-- table: (.+) -->)(\n+\|.*)*",
        lambda found: f"{found[1]}\n\n{markdown(TABLES[found[2]]())}",
        text,
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--check", action="store_true", help="fail if the page is out of date")
    arguments = parser.parse_args()
    before = PAGE.read_text(encoding="utf-8")
    notebook = json.loads(before)
    for cell in notebook["cells"]:
        cell["source"] = with_tables("".join(cell["source"])).splitlines(keepends=True)
    if not arguments.check:
        PAGE.write_text(json.dumps(notebook, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    elif notebook != json.loads(before):
        sys.exit("The benchmarks page is out of date: run scripts/benchmark_tables.py.")


if __name__ == "__main__":
    main()
