"""Twenty first runs started at once, which share one empty cache of kernels."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from benchmarks.measure import ROTOR, ROTOR_NOTE, at_least, empty_cache, report, scratch, words

_RUNS = 20


def main() -> None:
    with scratch() as folder, ThreadPoolExecutor(_RUNS) as pool:

        def one(_: int) -> subprocess.CompletedProcess[str]:
            environment = os.environ | empty_cache(folder)
            return subprocess.run(
                words("run", ROTOR, "--json"), capture_output=True, text=True, env=environment
            )

        runs = list(pool.map(one, range(_RUNS)))
    for each in runs:
        if each.returncode:
            print(each.stderr, file=sys.stderr)
    documents = [each.stdout for each in runs if each.returncode == 0]
    rows = [
        at_least("Runs that succeed", len(documents), _RUNS),
        at_least("Runs with the same result", max(map(documents.count, documents), default=0), _RUNS),
    ]
    report("concurrent_runs", rows, ROTOR_NOTE)
