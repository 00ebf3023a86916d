"""The package is layered, and `nbs` mirrors it."""

import ast
import importlib.util
import inspect
import re
from pathlib import Path

import pytest

import msgp_nb

PACKAGE = Path(msgp_nb.__file__).parent
NOTEBOOKS = Path(__file__).parent.parent / "nbs"
MODULES = sorted(path for path in PACKAGE.rglob("*.py") if path.stem not in ("__init__", "_modidx"))

(PAGE,) = NOTEBOOKS.glob("reference/*architecture.ipynb")
LAYERS = [*re.findall(r'"\| \[\**`(\w+)`', PAGE.read_text(encoding="utf-8")), "__main__"]
CORE = LAYERS[: LAYERS.index("efficiency") + 1]


def name_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


def notebook_of(module):
    *folder, name = (part.strip("_") for part in module.split("."))
    (path,) = NOTEBOOKS.glob(f"{folder[0]}/[0-9][0-9]_{name}.ipynb" if folder else f"{name}.ipynb")
    return path


def rank(module):
    """Within a layer, the numbers of the notebooks give the order."""
    layer, _, rest = module.partition(".")
    return LAYERS.index(layer), notebook_of(module).name if rest else "~"


def imports_of(source, module):
    package = f"msgp_nb.{module}".rpartition(".")[0]
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            if PACKAGE.parent.joinpath(*base.split(".")).is_dir():
                yield from (f"{base}.{alias.name}" for alias in node.names)
            else:
                yield base


def backward_imports(source, module):
    ours = {name for name in imports_of(source, module) if name.startswith("msgp_nb.")}
    names = {name.removeprefix("msgp_nb.") for name in ours} - {"__version__"}
    return sorted(name for name in names if rank(name) >= rank(module))


def test_every_layer_is_listed():
    assert {name_of(path).split(".")[0] for path in MODULES} == set(LAYERS)


def test_a_backward_import_is_found():
    source = "from .._api.fit import fit\nfrom . import trend\nfrom .._util.arrays import Numbers"
    assert backward_imports(source, "_model.lattice") == ["_api.fit", "_model.trend"]


@pytest.mark.parametrize("path", MODULES, ids=name_of)
def test_module(path):
    module = name_of(path)
    source = path.read_text(encoding="utf-8")
    assert f'default_exp {module}"' in notebook_of(module).read_text(encoding="utf-8")
    assert backward_imports(source, module) == []
    assert module in msgp_nb.__all__ or re.search(r"(^|\.)_", module), "it would be public"
    if module.split(".")[0] in CORE:
        assert not {"xarray", "netCDF4"} & set(imports_of(source, module))


def test_only_one_module_imports_jax():
    for path in MODULES:
        if path.parent.name != "_testing" and path.stem != "deferred_jax":
            source = path.read_text(encoding="utf-8")
            assert not re.search(r"^(from|import) jax", source, re.MULTILINE), name_of(path)


def test_the_dense_reference_stands_alone():
    source = (PACKAGE / "_model" / "dense_reference.py").read_text(encoding="utf-8")
    assert set(imports_of(source, "_model.dense_reference")) == {"numpy"}


def own_classes():
    for path in MODULES:
        if path.stem != "__main__":
            module = importlib.import_module(f"msgp_nb.{name_of(path)}")
            classes = inspect.getmembers(module, inspect.isclass)
            yield from (kind for _, kind in classes if kind.__module__ == module.__name__)


def test_no_class_has_more_than_two_of_ours_above_it():
    ancestors = {
        kind.__name__: [each for each in kind.__mro__[1:] if each.__module__.startswith("msgp_nb")]
        for kind in own_classes()
    }
    assert len(ancestors["StationSolver"]) == 2
    assert [name for name, above in ancestors.items() if len(above) > 2] == []


def type_tests(source):
    """The names of the classes that `isinstance` is asked about."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "isinstance":
            yield from (each.id for each in ast.walk(node.args[1]) if isinstance(each, ast.Name))


def test_nothing_above_the_solver_asks_which_engine_it_has():
    assert list(type_tests("isinstance(x, A | B)")) == ["A", "B"]
    kinds = r"Solver|Kriging|Trainer|Neighbours|Regions|(Lattice|Direct)(Covariance|Pairs)"
    engines = {kind.__name__ for kind in own_classes() if re.search(kinds, kind.__name__)}
    assert {"FFTSolver", "Trainer", "DirectCovariance"} <= engines
    for path in MODULES:
        if path.parent.name != "_kriging":
            assert not engines & set(type_tests(path.read_text(encoding="utf-8"))), name_of(path)


def size_thresholds(source):
    """The lines that compare a count with a number of a hundred or more."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare):
            sides = [node.left, *node.comparators]
            counts = re.search(r"len\(|\.size\b|prod\(|count", ast.unparse(node))
            numbers = [side.value for side in sides if isinstance(side, ast.Constant)]
            if counts and any(isinstance(each, int | float) and each >= 100 for each in numbers):
                yield ast.unparse(node)


def test_thresholds_of_size_stand_on_one_page():
    assert list(size_thresholds("len(a) > 2000 or len(a) > 2")) == ["len(a) > 2000"]
    for path in MODULES:
        if name_of(path).split(".")[0] in CORE or path.parent.name in ("_data", "_api"):
            assert list(size_thresholds(path.read_text(encoding="utf-8"))) == [], name_of(path)
