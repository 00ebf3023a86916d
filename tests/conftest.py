"""Most of the tests' time goes to compiling small programs, so XLA is set up for that."""

import os
import subprocess
import sys
import tempfile

# The older code generator, with fewer passes, compiles twice as fast.
FLAGS = "--xla_cpu_use_fusion_emitters=false --xla_backend_optimization_level=1"

# A jaxlib that does not know a flag aborts, so another process tries it first.
if "XLA_FLAGS" not in os.environ:
    probe = [sys.executable, "-c", "import jax; jax.devices()"]
    if (
        subprocess.run(probe, env=os.environ | {"XLA_FLAGS": FLAGS}, capture_output=True).returncode
        == 0
    ):
        os.environ["XLA_FLAGS"] = FLAGS

# The processes of one run share what they compile.
if "MSGP_CACHE_DIR" not in os.environ:
    CACHE = tempfile.TemporaryDirectory()
    os.environ["MSGP_CACHE_DIR"] = CACHE.name

# A worker gets a core to itself. Otherwise the idle threads of its pools spin on the other workers'
# cores.
if "PYTEST_XDIST_WORKER" in os.environ and hasattr(os, "sched_setaffinity"):
    cores, workers = sorted(os.sched_getaffinity(0)), int(os.environ["PYTEST_XDIST_WORKER_COUNT"])
    number = int(os.environ["PYTEST_XDIST_WORKER"].removeprefix("gw")) % workers
    os.sched_setaffinity(0, cores[number::workers] or cores)


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="run the notebooks' slow cells")
