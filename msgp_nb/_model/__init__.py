"""Kernels and their parameters, on a lattice and at points."""
