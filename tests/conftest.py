"""Most of the tests' time goes to compiling small programs. XLA's older code generator does that twice as fast."""

import os
import subprocess
import sys

FLAG = "--xla_cpu_use_fusion_emitters=false"

# A jaxlib that does not know a flag aborts, so another process tries it first.
if "XLA_FLAGS" not in os.environ:
    probe = [sys.executable, "-c", "import jax; jax.devices()"]
    if subprocess.run(probe, env=os.environ | {"XLA_FLAGS": FLAG}, capture_output=True).returncode == 0:
        os.environ["XLA_FLAGS"] = FLAG
