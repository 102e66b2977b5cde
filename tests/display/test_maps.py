"""The scale of a map of availability."""

import numpy as np
import pytest

from gnss_dossier.display import figures, maps
from gnss_dossier.raim.availability import world_grid


@pytest.mark.parametrize(
    ("least", "most"), [(0, 0), (0, 0.4), (0, 1), (0.03, 1), (0.37, 0.93), (0.9965, 1), (1, 1)]
)
def test_the_colour_bar_covers_every_share_and_ends_at_100_percent(least, most):
    lat, lon = world_grid(30)
    shares = np.linspace(least, most, lat.size * lon.size).reshape(lat.size, -1)
    drawing = maps.availability_maps(lat, lon, {"": shares})
    figures.svg(drawing)
    bar = drawing.axes[-1]
    low, high = bar.get_ylim()
    assert -1e-5 < low <= 100 * least
    assert high == pytest.approx(100)
    assert max(bar.get_yticklabels(), key=lambda label: label.get_position()[1]).get_text() == "100"
