"""Clusters, and rasters in tiles."""
