"""Which methods a case can run."""

from collections.abc import Iterable

from fatigue_cli.errors import InputError, suggestion
from fatigue_cli.model.study import Study

METHODS = ("direct",)


def obstacle(study: Study, method: str) -> str | None:
    """Why the method cannot run, with the remedy."""
    if missing := study.ship.without_raos:
        return (
            f"there are no RAOs for {', '.join(missing)}; name a table under raos, or compute one with "
            "`waps-fatigue raos`"
        )
    return None


def chosen_methods(study: Study, asked: Iterable[str]) -> list[str]:
    asked = list(asked) or list(METHODS)
    for name in asked:
        if name not in METHODS:
            raise InputError(f"no method is called {name}; {suggestion(name, METHODS)}")
        if reason := obstacle(study, name):
            raise InputError(f"{study.case.source.path}: {name} cannot run, because {reason}")
    return [name for name in METHODS if name in asked]
