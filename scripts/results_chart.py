"""The chart that opens the benchmarks page."""

from pathlib import Path

import matplotlib.pyplot as plt
from results_tables import CUBES, LARGE_TABLES, MAPS, METHODS, SMALL_TABLES, STATIONS, cases

MARKERS = {
    "msgp": "o",
    "gpboost": "s",
    "muygpys": "^",
    "sklearn": "D",
    "pykrige": "v",
    "daily": "P",
}


def draw_chart(path: Path) -> None:
    """Each case's CRPS, as a multiple of the best on that case, against its time."""
    points: dict[str, list] = {method: [] for method in MARKERS}
    figure, ax = plt.subplots(figsize=(8, 4.2), layout="constrained")
    for found in cases(MAPS + CUBES + SMALL_TABLES + LARGE_TABLES + STATIONS).values():
        found = found[found.index.isin(MARKERS)].dropna(subset="crps")
        if len(found) > 1:
            for method, row in found.iterrows():
                points[method].append((row["seconds"], row["crps"] / found["crps"].min()))
    for method, marker in MARKERS.items():
        is_ours = method == "msgp"
        style = {"color": "k", "zorder": 3} if is_ours else {"alpha": 0.7}
        ax.plot(*zip(*points[method]), marker, label=METHODS[method].strip("*"), **style)
    ax.set(xscale="log", yscale="log", xlabel="seconds", ylabel="CRPS over the best on that case")
    ticks = [each for each in (1, 1.1, 1.25, 1.5, 2, 3, 5, 10) if each < ax.get_ylim()[1]]
    ax.set_yticks(ticks, map(str, ticks))
    ax.yaxis.minorticks_off()
    ax.legend(loc="upper left")
    figure.savefig(path, dpi=100)
