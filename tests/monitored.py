"""A folder of made-up days under the monitor, as a user would keep it."""

import csv

from helpers import rows
from orbit_files import rinex, sp3
from planting import Day

from gnss_dossier.commands.cli import main
from gnss_dossier.monitor.day.generated import START_S
from gnss_dossier.params.loading import load_set


class Study:
    def __init__(self, folder):
        self.days, self.out = folder / "days", folder / "out"
        self.review = self.out / "review.csv"
        self.days.mkdir()

    def add(self, number, *faults, flagged=()):
        day = Day.made_up(900, START_S + 86400 * number)
        for fault in faults:
            day.move_clocks(*fault)
        for prn, hour in flagged:
            day.messages["G"].healthy[day.sent(prn, hour)] = False
        (self.days / f"{number}.nav").write_text(rinex(day.messages["G"]))
        (self.days / f"{number}.sp3").write_text(sp3(day.precise))
        assert self.run() == 0

    def run(self):
        return main(["monitor", str(self.days), "--out", str(self.out), "--jobs", "1"])

    def decide(self, delimiter=",", encoding="utf-8", **decisions):
        listed = rows(self.review)
        for row in listed:
            if decision := decisions.get(row["candidate"][:3]):
                row.update(decision=decision, reason=f"Geprüft; <b>{decision}</b>", reviewer="AB")
        with self.review.open("w", newline="", encoding=encoding) as file:
            writer = csv.DictWriter(
                file, [*dict.fromkeys([*listed[0], "reviewer"])], delimiter=delimiter
            )
            writer.writeheader()
            writer.writerows(listed)

    @property
    def loaded(self):
        return load_set(str(self.out / "params.yml")).study

    @property
    def history(self):
        return self.loaded.history

    @property
    def counts(self):
        return self.history.counts.narrow, self.history.counts.wide
