"""Means, variances and simulations for given parameters."""
