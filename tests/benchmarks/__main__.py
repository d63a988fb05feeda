"""Run the benchmarks: `python -m tests.benchmarks [physics] [panels] [grading]`."""

import os
import sys
from importlib import import_module

# The baselines use one core, so slotlib gets one too.
for variable in "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
    os.environ[variable] = "1"

NAMES = ["physics", "panels", "grading"]
chosen, sys.argv[1:] = sys.argv[1:] or NAMES, []
if unknown := set(chosen) - set(NAMES):
    sys.exit(f"no benchmark called {', '.join(sorted(unknown))}; there are {', '.join(NAMES)}")
missed = []
for name in chosen:
    print(f"\n## {name}\n")
    if import_module(f"tests.benchmarks.{name}").main() is False:
        missed.append(name)
if missed:
    sys.exit(f"a target is missed in: {', '.join(missed)}")
