"""A default fit loads no library that it does not need."""

import subprocess
import sys

PRELUDE = """
import sys
import numpy as np
import pandas as pd
import msgp_nb as msgp

rng = np.random.default_rng(0)


def use(data, **options):
    fit = msgp.fit(data, progress=False, **options)
    fit.save("fit.nc")
    fit = msgp.load("fit.nc")
    assert np.isfinite(fit.predict()["sd"]).all() and np.isfinite(fit.simulate(2)).all()
    assert len(fit.summary()) and repr(fit)


def table(count, stations):
    x, y = np.resize(rng.random((stations, 2)), (count, 2)).T
    value = np.sin(5 * x) + x * rng.normal(size=count)
    return pd.DataFrame({"x": x, "y": y, "time": np.arange(count) // stations, "value": value})
"""


def loaded_after(script, folder):
    report = "print(*sorted({'jax', 'numba'} & sys.modules.keys()))"
    command = [sys.executable, "-c", "\n".join([PRELUDE, script, report])]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout.split()


def test_small_data_need_no_compiler(tmp_path):
    script = """
use(table(300, 300).drop(columns="time"))
use(table(300, 20), value="value", time="time")
use(rng.normal(size=(20, 25)).cumsum(axis=0))
"""
    assert loaded_after(script, tmp_path) == []


def test_larger_data_need_no_jax(tmp_path):
    script = """
use(table(2100, 2100).drop(columns="time"))
use(rng.normal(size=(6, 14, 15)).cumsum(axis=0), time=0)
"""
    assert loaded_after(script, tmp_path) == ["numba"]
