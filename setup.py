from configparser import ConfigParser
from pathlib import Path

from setuptools import find_packages, setup

here = Path(__file__).parent
parser = ConfigParser()
parser.read(here / "settings.ini", encoding="utf-8")
settings = parser["DEFAULT"]

setup(
    name=settings["lib_name"],
    version=settings["version"],
    description=settings["description"],
    long_description=(here / "README.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    author=settings["author"],
    keywords=settings["keywords"],
    license="Apache-2.0",
    packages=find_packages(include=["msgp_nb*"], exclude=["msgp_nb._testing"]),
    package_data={settings["lib_path"]: ["py.typed"]},
    python_requires=">=" + settings["min_python"],
    install_requires=settings["requirements"].split(),
    extras_require={
        extra: settings[f"{extra}_requirements"].split()
        for extra in ("dev", "notebooks", "geotiff", "vector", "tables", "dask", "benchmark")
    },
    # An earlier plain install leaves Numba's cache behind, in a folder with the package's name.
    # That folder would hide an editable install, unless the clone itself is on the path.
    options={"editable_wheel": {"mode": "compat"}},
    entry_points={
        "console_scripts": settings["console_scripts"].split(),
        "nbdev": [f"{settings['lib_name']}={settings['lib_path']}._modidx:d"],
    },
)
