"""Views of a run of the monitor: the status chart and the events close up."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from gnss_dossier.display import figures
from gnss_dossier.monitor.day.samples import Status, runs
from gnss_dossier.monitor.day.summary import CHART_COLUMNS, CloseUp, Summary
from gnss_dossier.orbits.timescales import DAY_S, calendar

# A label, a colour and a hatching for each status.
STATUSES = {
    Status.NOMINAL: ("No fault", figures.PALE, ""),
    Status.UNHEALTHY: ("Flagged unhealthy", figures.GREY, ""),
    Status.NO_MESSAGE: ("No valid message", "white", "...."),
    Status.NO_ORBIT: ("Healthy, no precise orbit", figures.SKY, "////"),
    Status.NO_CLOCK: ("Healthy, no precise clock", figures.ORANGE, "xxxx"),
    Status.SUSPECT: ("Suspect message", figures.PURPLE, "\\\\\\\\"),
    Status.FAULT: ("Fault", "#8f1d00", ""),
}


def status_chart(summary: Summary) -> Figure:
    drawing, axes = figures.new(height_inches=min(1.3 + 0.115 * len(summary.chart), 7))
    for row, digits in enumerate(summary.chart.values()):
        statuses = np.array([-2 if digit == " " else int(digit) for digit in digits])
        for status, first, last in runs(statuses):
            if status >= 0:
                _, colour, hatch = STATUSES[Status(status)]
                axes.fill_between(
                    [first, last + 1],
                    row - 0.42,
                    row + 0.42,
                    facecolor=colour,
                    hatch=hatch,
                    edgecolor=figures.GREY,
                    linewidth=0,
                )
    axes.set_yticks(range(len(summary.chart)), map(figures.plain, summary.chart), fontsize=7)
    days = summary.days
    if len(days) == 1:
        axes.set_xticks(np.linspace(0, CHART_COLUMNS, 9), map(str, range(0, 25, 3)))
        axes.set(xlabel=f"Hour of {calendar(days[0] * DAY_S):%Y-%m-%d} (GPS time)")
    else:
        shown = range(0, len(days), -(-len(days) // 6))
        axes.set_xticks(
            [i * CHART_COLUMNS / len(days) for i in shown],
            [f"{calendar(days[i] * DAY_S):%Y-%m-%d}" for i in shown],
        )
        axes.set(xlabel="The days that were monitored, side by side")
    axes.set(xlim=(0, CHART_COLUMNS), ylim=(len(summary.chart) - 0.5, -0.5))
    axes.grid(False)
    keys = [
        Patch(label=name, facecolor=c, hatch=h, edgecolor=figures.GREY, linewidth=0.4)
        for name, c, h in STATUSES.values()
    ]
    drawing.legend(
        handles=keys, loc="outside upper center", ncols=4, handlelength=1.5, columnspacing=1.2
    )
    return drawing


def close_ups(events: Sequence[CloseUp]) -> Figure:
    columns = min(len(events), 3)
    rows = -(-len(events) // columns)
    drawing, _ = figures.new(columns, 0.5 + 1.6 * rows, rows=rows)
    for unused in drawing.axes[len(events) :]:
        unused.remove()
    for number, (axes, close) in enumerate(zip(drawing.axes, events, strict=True), 1):
        event, status = close.event, np.array(close.status)
        hours, error = (
            (np.array(close.time_s) - event.first_s) / 3600,
            np.array(close.error_m, dtype=float),
        )
        axes.plot(hours, error, ".-", linewidth=0.7, markersize=2.5, label="Worst-user error")
        for side in 1, -1:
            figures.reference_line(axes, side * event.threshold_m, "Threshold")
        axes.plot(
            hours[status == Status.UNHEALTHY],
            np.zeros((status == Status.UNHEALTHY).sum()),
            "s",
            color=figures.GREY,
            markersize=2.5,
            label="Unhealthy",
        )
        unseen = np.isnan(error) & (status != Status.UNHEALTHY)
        axes.plot(
            hours[unseen], np.zeros(unseen.sum()), "x", color=figures.RED, label="Not compared"
        )
        axes.set_title(f"{number}: {figures.plain(event.satellite)}", loc="left")
        axes.set(
            xlabel="Hours from the onset",
            ylabel="Error (m)" * (number % columns == 1 or columns == 1),
        )
    figures.legend(drawing)
    return drawing
