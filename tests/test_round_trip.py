"""Columns that the fit does not use come back unchanged, from any table format to any other."""

import datetime
import itertools
from decimal import Decimal

import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pytest
import xarray as xr

from msgp_nb._data.inputs import read_inputs
from msgp_nb._data.targets import read_places
from msgp_nb._io.files import read_file, write_file
from msgp_nb._io.formats import Names, Wanted
from msgp_nb._storage.format import decode, encode

ROWS = 9
WORDS = ["007", "Zürich", "a, b", 'say "no"', "1e5", "NA", "+41 79", "two\nlines", "Łódź"]
# The kinds of column that each format has a type for
KINDS = {
    "csv": "text count real",
    "xlsx": "text count real flag time",
    "parquet": "text count real flag time zoned day id decimal x y",
    "gpkg": "text count real flag time zoned day id x y",
    "geojson": "text count real flag time day id x y",
    "shp": "text count day x y",
}


def random_columns(rng):
    start = datetime.datetime(2021, 3, 27)
    times = [
        start + datetime.timedelta(minutes=int(each)) for each in rng.integers(9999, size=ROWS)
    ]
    columns = {
        "text": rng.permutation(WORDS).tolist(),
        "count": rng.integers(-(10**9), 10**9, ROWS).tolist(),
        "real": [
            float(f"{each:.12g}")
            for each in rng.normal(size=ROWS) * 10.0 ** rng.integers(-9, 9, ROWS)
        ],
        "flag": (rng.random(ROWS) < 0.5).tolist(),
        "time": times,
        "zoned": [each.replace(tzinfo=datetime.UTC) for each in times],
        "day": [each.date() for each in times],
        "id": rng.integers(2**60, 2**62, ROWS).tolist(),
        "decimal": [Decimal(int(each)) / 100 for each in rng.integers(10**6, size=ROWS)],
        "x": rng.integers(99, size=ROWS).tolist(),
        "y": rng.integers(99, size=ROWS).tolist(),
    }
    for column in columns.values():
        column[rng.integers(ROWS)] = None
    return columns


def write_input(path, columns):
    table = pa.table(columns)
    if path.suffix == ".csv":
        pd.DataFrame(columns, dtype=object).to_csv(path, index=False)
    elif path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in [list(columns), *zip(*columns.values())]:
            book.active.append(row)
        book.save(path)
    elif path.suffix == ".parquet":
        pq.write_table(table, path)
    else:
        points = geopandas.GeoSeries.from_xy(columns["lon"], columns["lat"]).to_wkb()
        table = table.drop_columns(["lon", "lat"]).append_column("geometry", [list(points)])
        shape = {"geometry_name": "geometry", "geometry_type": "Point", "crs": "EPSG:4326"}
        pyogrio.write_arrow(table, path, encoding="UTF-8", **shape)


def read_output(path):
    if path.suffix == ".csv":
        text = pd.read_csv(path, dtype=str, keep_default_na=False)
        kinds = {"text": str, "count": int, "real": float}
        return {
            name: [kind(each) if each else None for each in text[name]]
            for name, kind in kinds.items()
            if name in text
        }
    if path.suffix == ".xlsx":
        return {
            name: list(cells) for name, *cells in zip(*openpyxl.load_workbook(path).active.values)
        }
    if path.suffix == ".parquet":
        return pq.read_table(path).to_pydict()
    found = pyogrio.read_arrow(path, datetime_as_string=True)[1].to_pydict()
    for name in found.keys() & {"time", "zoned"}:
        found[name] = [each and datetime.datetime.fromisoformat(each) for each in found[name]]
    return found


@pytest.mark.parametrize("seed, pair", list(enumerate(itertools.product(KINDS, KINDS))), ids=str)
def test_columns_come_back(seed, pair, tmp_path):
    rng = np.random.default_rng(seed)
    first, second = (set(KINDS[suffix].split()) for suffix in pair)
    own = {name: each for name, each in random_columns(rng).items() if name in first & second}
    used = {name: rng.uniform(1, 9, ROWS).round(6).tolist() for name in ("lon", "lat", "rain")}
    given, output = tmp_path / f"in.{pair[0]}", tmp_path / f"out.{pair[1]}"
    write_input(given, own | used)

    data, names, source, *_ = read_file(given, Wanted(Names("rain", ["lon", "lat"])))
    inputs = read_inputs(data, crs=source.get("crs"), **names._asdict())
    ones = read_places(inputs).label(np.ones(ROWS))
    pred = xr.Dataset(dict.fromkeys(["prediction", "sd", "lower", "upper"], ones))
    # `msgp predict` has the columns from a saved fit.
    for kept in (source, decode(encode(source))):
        write_file(output, pred, inputs.data, kept, own_places=True)
        found = read_output(output)
        for name, column in own.items():
            assert found[name] == column
            assert list(map(type, found[name])) == list(map(type, column)) or name == "real", name
