"""The parts of `build_docs.py`, which turns the notebooks into the website."""
