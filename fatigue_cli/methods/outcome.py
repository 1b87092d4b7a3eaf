"""The one signature of the methods: what each is given, and what it returns for a structure."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from fatigue_cli.model.response import Structure
from fatigue_cli.model.study import Study
from fatigue_cli.units import Floats

Tables = dict[str, list[dict[str, Any]]]
# What is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Means:
    """How the work is done. No result depends on it."""

    jobs: int = field(default_factory=all_cores)
    progress: Progress = lambda *_: None


@dataclass(frozen=True, eq=False)
class Outcome:
    """Damage over the design life at each point; NaN where the method cannot tell."""

    damage: Floats
    ci95: Floats | None = None
    tables: Tables = field(default_factory=dict)


Method = Callable[[Study, Structure, Means], Outcome]
