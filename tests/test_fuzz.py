"""Whatever the parsers that we wrote are given, they give a result or an error of our own."""

import time
import traceback
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import msgp_nb
from msgp_nb._data.times import as_times
from msgp_nb._io.cells import read_dates
from msgp_nb._io.files import read_file
from msgp_nb._io.formats import Spelling, Wanted
from msgp_nb._io.netcdf import _require_whole

MOST_SECONDS = 10
MOST_BYTES = 100e6
TABLES = [
    "site,lon,lat,date,rain\na,8.5,47,2021-03-01,1.5\nb,9,48,2021-03-02,\nc,9.5,46,2021-03-03,2\n",
    "Regen\n\nDate;Time;x;Value\n01.03.2021;06:30;1,5;2\n01.03.2021;24:00;2,5;1.234,5\n",
    "# x y z\n  1  2  3.5\n 10 20\n  4  5  6.5\n",
    "Holes\n3\nx\ny\ngrade\n1 2 3\n4 5 6\n",
    "lon\tlat\t2019\t2020\t2021\n8°30'E\t47°N\t1\t2\t3\n9°E\t48°N\t4\tNA\t6\n",
]
DATES = [
    "2021-03-01T24:00:00+01:00",
    "13/02/68 2:30 PM",
    "20210301",
    "1-Mar-21",
    "Mon Mar 01 2021 12:00:00 GMT+0100 (CET)",
]
PIECES = [*'\n\r\t ,;"#:/.-+eTZ°\0\xff', "9999999999", "24:00", "NA", "1e999", "\ufeff", "\u0663"]
PIECES = [each.encode() for each in PIECES] + [
    b"\xff\xff\xff\xff",
    b"\x7f\xff\xff\xff",
    b"\0\0\0\0",
]


@pytest.fixture(autouse=True)
def only_when_slow(pytestconfig):
    if not pytestconfig.getoption("slow"):
        pytest.skip("it is slow")


def mutated(content, rng):
    for _ in range(rng.integers(1, 4)):
        start = rng.integers(len(content) + 1)
        stop = start + rng.choice([0, 0, 1, 1, 4, 30])
        copied = content[rng.integers(len(content) + 1) :][: rng.integers(20)]
        pieces = [PIECES[rng.integers(len(PIECES))], copied, rng.bytes(1), b""]
        content = content[:start] + pieces[rng.choice([0, 0, 1, 2, 3])] + content[stop:]
    return content


def is_read(parse, given):
    """False if it is refused in our own words."""
    tracemalloc.start()
    start = time.process_time()
    try:
        with warnings.catch_warnings(action="ignore"):
            parse()
    except Exception as error:
        origin = traceback.extract_tb(error.__traceback__)[-1]
        is_ours = Path(msgp_nb.__file__).parent in Path(origin.filename).parents
        assert type(error) is ValueError and is_ours and origin.line.startswith("raise"), given
        return False
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < MOST_BYTES and time.process_time() - start < MOST_SECONDS, given
    return True


@pytest.mark.parametrize("seed", range(len(TABLES)))
def test_tables(seed, tmp_path):
    rng = np.random.default_rng(seed)
    path = tmp_path / "in.csv"
    outcomes = set()
    for _ in range(300):
        path.write_bytes(content := mutated(TABLES[seed].encode(), rng))
        outcomes.add(is_read(lambda: read_file(path, Wanted()), content))
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(len(DATES)))
def test_dates(seed):
    rng = np.random.default_rng(seed)
    outcomes = set()
    for _ in range(300):
        cells = [DATES[seed], mutated(DATES[seed].encode(), rng).decode(errors="replace")]
        table = pd.DataFrame({"date": cells}, dtype=object)
        outcomes.add(is_read(lambda table=table: read_dates(table, "date", Spelling()), cells))
        assert is_read(lambda cells=cells: as_times(cells), cells)
    assert outcomes == {True, False}


@pytest.mark.parametrize("version", ["CLASSIC", "64BIT_OFFSET", "64BIT_DATA"])
def test_netcdf_headers(version, tmp_path):
    rng = np.random.default_rng(0)
    path = tmp_path / "in.nc"
    file = xr.Dataset(
        {"heat": (("time", "x"), np.ones((2, 3)), {"units": "K"})}, {"x": [1.0, 2, 3]}
    )
    file.to_netcdf(path, engine="netcdf4", format=f"NETCDF3_{version}", unlimited_dims=["time"])
    whole = path.read_bytes()
    outcomes = set()
    for _ in range(3000):
        path.write_bytes(content := whole[:4] + mutated(whole[4:], rng))
        outcomes.add(is_read(lambda: _require_whole(path), content))
    assert outcomes == {True, False}
