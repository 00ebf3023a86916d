"""Write the chart and the tables of the benchmarks page from the measurements in `results`.

    python scripts/benchmark_tables.py [--check]

On the page, each table follows a comment that names it: `<!-- table: maps -->`.
"""

import argparse
import json
import re
import sys
from pathlib import Path

from results_chart import draw_chart
from results_tables import TABLES, Row

PAGE = Path(__file__).resolve().parents[1] / "nbs" / "benchmarks.ipynb"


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
        draw_chart(PAGE.with_suffix(".png"))
        PAGE.write_text(json.dumps(notebook, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    elif notebook != json.loads(before):
        sys.exit("The benchmarks page is out of date: run scripts/benchmark_tables.py.")


if __name__ == "__main__":
    main()
