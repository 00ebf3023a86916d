"""Run every notebook's examples against the exported package, which is what users import.

`pytest --slow` runs the longest tutorials, and the notebooks that have slow cells, with those.
"""

import ast
import importlib
import re
from pathlib import Path

import jax
import matplotlib.pyplot as plt
import pytest
from execnb.nbio import read_nb
from execnb.shell import CaptureShell

NOTEBOOKS = Path(__file__).parent.parent / "nbs"
PATHS = sorted(
    path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts
)
# The longest comes first, so that it does not run alone at the end.
PATHS.sort(key=lambda path: path.parent.name != "theory")
# These tutorials take minutes, and the source's own notebooks test what they use.
SLOW_PAGES = ("large_rasters", "the_full_posterior", "forecast_a_cube", "rain_over_catchments")


def directives(cell):
    return dict(re.findall(r"^#\| *(\w+):? *(.*)$", cell.source, flags=re.MULTILINE))


def code_cells(path):
    return [cell for cell in read_nb(path).cells if cell.cell_type == "code"]


def lets_nan_pass(source):
    """Whether an assertion uses the built-in `max` or `min`, which can skip a NaN."""
    return any(
        isinstance(node, ast.Name) and node.id in ("max", "min")
        for statement in ast.walk(ast.parse(source))
        if isinstance(statement, ast.Assert)
        for node in ast.walk(statement.test)
    )


def test_checks_can_fail():
    assert lets_nan_pass("assert max([2.0, nan]) < 4")
    for path in PATHS:
        for cell in code_cells(path):
            where = f"cell {cell.idx_} of {path.name}"
            assert not lets_nan_pass(cell.source), where
            assert "slow" not in directives(cell) or "assert" in cell.source, where


@pytest.fixture(autouse=True)
def fresh_state():
    yield
    # The core's notebooks change these settings. Left on, float64 would hide a public function that
    # forgot it.
    jax.config.update("jax_enable_x64", False)
    jax.config.update("jax_disable_most_optimizations", False)
    plt.close("all")


@pytest.mark.parametrize("path", PATHS, ids=lambda path: str(path.relative_to(NOTEBOOKS)))
def test_notebook(path, tmp_path, monkeypatch, pytestconfig):
    skipped = {"export", "slow"}
    is_slow = path.stem.endswith(SLOW_PAGES)
    if pytestconfig.getoption("slow"):
        skipped.remove("slow")
        if not (is_slow or any("slow" in directives(cell) for cell in code_cells(path))):
            pytest.skip("it has no slow cell")
    elif is_slow:
        pytest.skip("it runs with --slow")
    monkeypatch.chdir(tmp_path)
    shell = CaptureShell()
    for cell in code_cells(path):
        flags = directives(cell)
        if "default_exp" in flags:
            names = vars(importlib.import_module(f"msgp_nb.{flags['default_exp']}"))
            shell.user_ns.update(
                {name: value for name, value in names.items() if not name.startswith("__")}
            )
        if flags.keys() & skipped:
            continue
        shell.run(cell.source)
        if shell.exc:
            raise AssertionError(
                f"cell {cell.idx_} of {path.name} failed:\n{cell.source}"
            ) from shell.exc
