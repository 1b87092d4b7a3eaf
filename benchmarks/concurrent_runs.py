"""Twenty first runs started at once, which share one empty cache of kernels."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks.measure import ROTOR, ROTOR_NOTE, at_least, empty_cache, noted, report, scratch, words

_RUNS = 20


def _publish(documents: list[str]) -> None:
    rows = [at_least("Runs that succeed", len(documents), _RUNS)]
    if documents:
        damage = np.array([[row["damage"] for row in json.loads(each)["results"]] for each in documents])
        apart = (np.ptp(damage, axis=0) / damage.max(axis=0, initial=1e-300)).max()
        rows += [
            noted("Runs whose results are equal to the last digit", max(map(documents.count, documents))),
            noted("Largest relative difference in damage among all", apart),
        ]
    report("concurrent_runs", rows, ROTOR_NOTE)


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
    _publish([each.stdout for each in runs if each.returncode == 0])
