"""What a run must tell besides its numbers."""

from dataclasses import dataclass, field
from pathlib import Path

from fatigue_cli.readers.text import sha256


@dataclass
class Log:
    folder: Path
    warnings: list[str] = field(default_factory=list)
    # The SHA-256 of each file read, by its name in the case.
    inputs: dict[str, str] = field(default_factory=dict)
    # Whether verdicts that rest on RAOs are provisional.
    doubtful_raos: bool = False

    def warn(self, *messages: str) -> None:
        self.warnings += [message for message in messages if message not in self.warnings]

    def input(self, name: str) -> Path:
        path = self.folder / name
        if name not in self.inputs:
            self.inputs[name] = sha256(path)
        return path

    def warn_if_scaled(self, what: str, total: float) -> None:
        if abs(total - 1) > 1e-6:
            self.warn(f"The {what} add up to {total:.6g} and were scaled to 1.")
