"""A made-up wide fault of the clocks does not end, or begin, at midnight."""

import pytest
from helpers import rows
from orbit_files import rinex, sp3
from planting import Day

from gnss_dossier.commands.cli import main
from gnss_dossier.monitor.day.generated import START_S


@pytest.mark.parametrize(
    ("offset_m", "begins", "ends", "seen"),
    [(0, 20, 72, False), (0, 0, 52, False), (0, 20, 50, True), (300, 20, 68, True)],
    ids=["to the end", "from the start", "over a whole day", "on an offset"],
)
def test_a_wide_fault_over_three_days(tmp_path, capsys, offset_m, begins, ends, seen):
    for number in range(3):
        day = Day.made_up(900, START_S + 86400 * number)
        day.move_clocks("G", 0, 24, offset_m)
        day.move_clocks("G", begins - 24 * number, ends - 24 * number, 60)
        (tmp_path / f"{number}.nav").write_text(rinex(day.messages["G"]))
        (tmp_path / f"{number}.sp3").write_text(sp3(day.precise))
    for _ in "first", "resumed":
        assert main(["monitor", str(tmp_path), "--out", str(tmp_path / "out")]) == 0
        faults = rows(tmp_path / "out/faults.csv")
        assert len(faults) == 24
        assert {
            (f["event"], float(f["duration_min"]), "not seen" in f["remark"]) for f in faults
        } == {("G-wide-1", 60 * (ends - begins) + 15, not seen)}
    assert "Resumed: 3 days" in capsys.readouterr().out


@pytest.mark.parametrize("hours_apart", [0.75, 2])
def test_one_bad_upload_that_reaches_the_satellites_in_turn(hours_apart):
    day = Day.made_up()
    for place in range(24):
        day.precise.position_m[
            round(12 * (2 + place * 0.75 // hours_apart * hours_apart)) :, place
        ] += 99
    assert {(event.wide, event.scope) for event in day.found().events} == {(1, "wide")}
