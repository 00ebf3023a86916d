"""Every file in `saved` must open in every release. Beside each lies what it predicted when
it was written.
"""

import shutil
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import msgp_nb as msgp
from msgp_nb._cli.main import main
from msgp_nb._storage.format import VERSION
from msgp_nb._storage.netcdf_tree import read_tree

SAVED = Path(__file__).parent / "saved"


# Files hold no code, so these fits need their functions again.
KERNELS = {
    "v4_covariance": msgp.Covariance(
        lambda distance, power: jnp.exp(-(distance**power)), {"power": (0.3, 1.9)}
    ),
    "v4_spectral_density": msgp.SpectralDensity(lambda squared: (1 + squared) ** -2),
}
# These were kriged from neighbours, so another solver may move a prediction by so many sds. The
# table's predictions, then and now, are each up to 0.2 sd from the exact ones.
APPROXIMATE = {"v4_large_table": 0.4, "v4_large_stations": 0.1}
# One station reports between the others' steps, where the roughness now allows for a storm.
APPROXIMATE["v3_stations"] = 0.02


@pytest.mark.parametrize("name", sorted(path.stem for path in SAVED.glob("*.csv")))
def test_opens_and_predicts(name):
    fit = msgp.load(SAVED / f"{name}.nc", kernel=KERNELS.get(name))
    expected = pd.read_csv(SAVED / f"{name}.csv")
    pred = fit.predict()
    means = pred["prediction"].values.ravel()
    if name in APPROXIMATE:
        moved = (means - expected["prediction"]) / expected["sd"]
        assert_allclose(moved, 0, atol=APPROXIMATE[name])
        assert np.sqrt(np.mean(moved**2)) < 0.05
    else:
        assert_allclose(means, expected["prediction"], atol=1e-4)
    # A part of the sd is simulated, and a later release may draw other numbers for it.
    assert_allclose(pred["sd"].values.ravel(), expected["sd"], rtol=0.1)
    assert_allclose(fit.regions().values[0].ravel(), expected["first_weight"], atol=1e-5)
    assert np.isfinite(fit.summary()["estimate"]).all()


def test_map_has_four_components():
    assert msgp.load(SAVED / "v1_map.nc").regions().sizes["component"] == 4


def test_a_table_comes_back_with_its_types(tmp_path):
    assert main(["predict", str(SAVED / "v7_columns.nc"), "-o", str(tmp_path / "out.parquet")]) == 0
    first = pd.read_parquet(tmp_path / "out.parquet").iloc[0]
    assert first["time"].isoformat() == "2021-03-27T00:00:00+01:00"
    assert (first["id"], first["cost"]) == (2**60 + 1, Decimal("1.25"))


# The first component's range in each draw of the run that wrote the checkpoint, had it gone on.
UNBROKEN = {
    "augmented": [1.072859, 1.085883, 1.085883, 1.085883, 1.008367, 1.008367, 1.077730, 1.024596],
    "collapsed": [5.251412, 0.640021, 10.201924, 10.201924, 2.026479, 2.800000, 2.800000, 7.473737],
    "marginal": [4.40125, 8.84706, 14.30327, 4.21486, 2.19348, 9.72703, 8.00339, 3.51141],
}


def resumed(original, folder, data, **options):
    path = shutil.copy(original, folder)
    saved = read_tree(path, "msgp_nb checkpoint", VERSION)
    options |= {"components": 2, "warmup": 10, "draws": 8, "chains": 1, "progress": False}
    # The hash of the settings covers computed numbers, whose last bits differ between machines.
    with patch(
        "msgp_nb._storage.checkpoints._fingerprint", side_effect=[saved["data"], saved["settings"]]
    ):
        fit = msgp.fit(data, method="gibbs", checkpoint=path, **options)
    return fit.to_arviz()["posterior"]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("moves", UNBROKEN)
def test_checkpoint_resumes(moves, tmp_path):
    (original,) = SAVED.glob(f"v*_checkpoint_{moves}.nc")
    series = [(7 * n * n % 23) / 8 + n / 4 for n in range(40)]
    posterior = resumed(original, tmp_path, series, kernel=msgp.Exponential(), moves=moves)
    assert_allclose(posterior["range_dim_0"].values[0, :, 0], UNBROKEN[moves], rtol=1e-3)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_checkpoint_of_a_table_holds_its_saved_estimate(tmp_path):
    n = np.arange(40)
    table = pd.DataFrame({"x": n * 0.618 % 1, "y": n * 0.755 % 1, "v": 7 * n * n % 23 / 8 + n / 4})
    posterior = resumed(SAVED / "v9_checkpoint_table.nc", tmp_path, table, value="v")
    unbroken = [0.262338, 0.262338, 0.416182, 0.340535, 0.345785, 0.168812, 0.192080, 0.812488]
    assert_allclose(posterior["noise_sd"].values[0, :, 0], unbroken, rtol=1e-3)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_checkpoint_of_a_cube_keeps_its_simpler_kernel(tmp_path):
    n = np.arange(240)
    cube = ((7 * n * n % 23) / 8 + n % 40 / 4).reshape(6, 5, 8)
    posterior = resumed(SAVED / "v4_checkpoint_cube.nc", tmp_path, cube, time=0)
    unbroken = [0.098626, 0.059664, 0.019632, 0.035736, 0.035168, 0.010456, 0.020452, 0.021958]
    assert_allclose(posterior["noise_sd"].values[0, :, 0], unbroken, rtol=1e-3)
