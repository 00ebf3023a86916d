"""Every file in `saved` must open in every release. Beside each lies what it predicted when it was written."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import msgp_nb as msgp

SAVED = Path(__file__).parent / "saved"


@pytest.mark.parametrize("name", ["v1_series", "v1_stations", "v1_chains"])
def test_opens_and_predicts(name):
    fit, expected = msgp.load(SAVED / f"{name}.nc"), pd.read_csv(SAVED / f"{name}.csv")
    pred = fit.predict()
    assert_allclose(pred["prediction"].values.ravel(), expected["prediction"], atol=1e-4)
    # A part of the sd is simulated, and a later release may draw other numbers for it.
    assert_allclose(pred["sd"].values.ravel(), expected["sd"], rtol=0.1)
    assert_allclose(fit.regions().values[0].ravel(), expected["first_weight"], atol=1e-5)
    assert np.isfinite(fit.summary()["estimate"]).all()
