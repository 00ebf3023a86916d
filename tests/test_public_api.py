"""Every public name is promised for good, and `help` explains it with an example that runs."""

import doctest
import inspect
import re

import matplotlib.pyplot as plt
import numpy as np
import pytest

import msgp_nb as msgp

PROMISED = {
    "msgp": "Covariance CressieHuang Exponential Fit Gneiting Kernel MSGPRegressor Matern "
    "Separable SpectralDensity Spherical SquaredExponential cross_validate fill fit load score "
    "computational_form efficiency gibbs spectral_densities stick_breaking",
    "spectral_densities": "matern exponential squared_exponential cross_covariance",
    "stick_breaking": "draw_sticks log_stick_weights stick_weights draw_finite_weights "
    "choose_labels draw_labels",
    "computational_form": "fourier_coefficients component_fields simulate Check check",
    "gibbs": "prepare init describe Draw step draw_labels draw_augmented_data draw_coefficients "
    "draw_noise draw_parameters draw_weights",
    "efficiency": "Variances prediction_variances",
}
MODULES = {name: msgp if name == "msgp" else getattr(msgp, name) for name in PROMISED}


def own_methods(member):
    """With those that it inherits from this package's private classes."""
    bases = [each for each in getattr(member, "__mro__", ()) if "msgp_nb" in each.__module__]
    return {
        name: method
        for base in reversed(bases)
        for name, method in vars(base).items()
        if inspect.isfunction(method)
    }


def public_objects():
    for prefix, module in MODULES.items():
        for name in module.__all__:
            member = getattr(module, name)
            if not inspect.ismodule(member):
                yield f"{prefix}.{name}", member
            for attribute, method in own_methods(member).items():
                if not re.match(r"_|set_\w+_request", attribute):
                    yield f"{prefix}.{name}.{attribute}", method


OBJECTS = dict(public_objects())


@pytest.mark.parametrize("name", MODULES)
def test_names(name):
    assert sorted(MODULES[name].__all__) == sorted(PROMISED[name].split())


@pytest.mark.parametrize("name", OBJECTS)
def test_docstring(name):
    member = OBJECTS[name]
    text = inspect.getdoc(member)
    headings = re.findall(r"^\**(\w+(?:, \w+)*)$", text, re.MULTILINE)
    signature = inspect.signature(member)
    if member is not msgp.Fit:
        assert set(signature.parameters) - {"self"} <= set(", ".join(headings).split(", "))
    if inspect.isfunction(member) and signature.return_annotation is not None:
        assert "Returns" in headings
    assert ">>>" in text


def test_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner()
    for name, member in OBJECTS.items():
        text = inspect.getdoc(member)
        runner.run(doctest.DocTestParser().get_doctest(text, MODULES | {"np": np}, name, None, 0))
    plt.close("all")
    assert runner.tries > len(OBJECTS) and runner.failures == 0
