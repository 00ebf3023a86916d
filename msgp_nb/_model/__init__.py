"""Lattices, kernels and their parameters."""
