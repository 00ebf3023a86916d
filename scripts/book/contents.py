"""The book's four parts, and the order of their pages."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = ROOT / "nbs"

# Each page of the five parts, and its module
FIVE_PARTS = {
    "spectral_densities": "spectral_densities",
    "stick_breaking": "stick_breaking",
    "computational_form": "computational_form",
    "gibbs/steps": "gibbs",
    "efficiency": "efficiency",
}
PAPER = {
    "The five parts": list(FIVE_PARTS),
    "Its experiments": [
        "tutorials/paper_two_regions",
        "tutorials/how_many_components",
        "tutorials/paper_surface",
        "tutorials/paper_temperatures",
    ],
    "Its claims, checked": [
        "theory/a_valid_process",
        "theory/prediction_moments",
        "theory/beyond_remark_5",
        "theory/sampler",
        "theory/default_moves",
        "theory/departures",
    ],
}
GUIDE = {
    "Fill gaps": [
        "tutorials/fill_a_map",
        "tutorials/regions_and_calibration",
        "tutorials/files",
        "tutorials/large_rasters",
    ],
    "Map from samples": [
        "tutorials/stations",
        "tutorials/stations_to_geotiff",
        "tutorials/covariate_or_secondary",
        "api/fit_with_limits",
        "api/barriers",
    ],
    "Work over time": [
        "tutorials/forecast_a_cube",
        "api/fit_to_stations",
        "api/fit_with_cycles",
        "api/condition",
    ],
    "Reach a decision": [
        "api/areas",
        "tutorials/rain_over_catchments",
        "tutorials/map_a_pollutant",
    ],
    "Take control of the model": [
        "reference/coming_from",
        "api/fixed_variogram",
        "tutorials/your_own_kernel",
        "tutorials/the_full_posterior",
    ],
}
LOOKUP = [
    "reference/choosing",
    "reference/conventions",
    "reference/glossary",
    "reference/limits",
    "reference/saved_format",
    "benchmarks",
]
CHAPTERS = [page for part in (PAPER, GUIDE) for pages in part.values() for page in pages]


def notebooks() -> list[Path]:
    return sorted(NOTEBOOKS.glob("*.ipynb")) + sorted(NOTEBOOKS.glob("[!.]*/*.ipynb"))


def page_of(notebook: Path) -> str:
    """Addresses leave out the numbers, so that they outlast a change of order."""
    return re.sub(r"(^|/)\d+_", r"\1", notebook.relative_to(NOTEBOOKS).with_suffix("").as_posix())


def _files(pages: list[str]) -> list[str]:
    return [f"{page}.ipynb" for page in pages]


def _source() -> list:
    """Each layer's own page lists its notebooks. The architecture page gives their order."""
    (architecture,) = NOTEBOOKS.glob("reference/*architecture.ipynb")
    layers = re.findall(r'"\| \[\**`_?(\w+)`', architecture.read_text(encoding="utf-8"))
    indexes = [f"{layer}/index" for layer in layers if (NOTEBOOKS / layer).is_dir()]
    return _files([page_of(architecture), *indexes])


def sidebar(reference: list) -> list:
    def sections(part: dict[str, list[str]]) -> list[dict]:
        return [{"section": title, "contents": _files(pages)} for title, pages in part.items()]

    return [
        "index.ipynb",
        {"section": "The paper", "contents": sections(PAPER)},
        {"section": "Guide", "contents": sections(GUIDE)},
        {"section": "Reference", "contents": [*reference, *_files(LOOKUP)]},
        {"section": "The source", "contents": _source()},
    ]
