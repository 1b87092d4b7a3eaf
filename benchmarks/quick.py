"""The two quick methods, and the gust-factor study."""

from benchmarks.measure import ROTOR, ROTOR_NOTE, at_most, best_s, command, report
from fatigue_cli import load_case, run


def main() -> None:
    case = load_case(ROTOR)
    quick_s = best_s(lambda: run(case, ["superposition", "correlation"]))
    command("gust-factor", "--wind-speed", 10, "--roll-period", 10)  # compiles what the study needs
    study = command("gust-factor", "--table", "--json")
    heights, speeds, periods = (
        len({row[key] for row in study.document["table"]})
        for key in ("height_m", "wind_speed_m_s", "roll_period_s")
    )
    size = f"{heights} heights, {speeds} speeds, {periods} periods"
    rows = [
        at_most("`superposition` and `correlation`, computing", quick_s, 0.3, "s"),
        at_most(f"`gust-factor --table`: {size}", study.wall_s, 15, "s"),
    ]
    report("quick", rows, ROTOR_NOTE)
