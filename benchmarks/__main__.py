import os

from studies.blocks import run_modules

# As the command does, and before NumPy loads: one core must mean one core, for the peers too.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

run_modules("benchmarks", skipped=["concurrent_runs"])
