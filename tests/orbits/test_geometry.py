"""Orbits, look angles and error models against Stanford's MAAST."""

import numpy as np
from helpers import reference

from gnss_dossier.orbits import error_models, frames
from gnss_dossier.orbits.almanac import do229_constellation
from gnss_dossier.sbas import ranging
from gnss_dossier.sbas.analysis import OPERATIONS

USERS = reference("maast-users")


def sky(user, seconds):
    place = USERS[user - 1]
    return frames.look_angles_deg(
        place["lat_deg"], place["lon_deg"], do229_constellation().positions_m(seconds)
    )


def test_positions_to_a_millimetre():
    for row in reference("maast-satellite-positions"):
        ours = do229_constellation().positions_m(row["tow_s"])[row["prn"] - 1]
        assert np.linalg.norm(ours - [row["x_m"], row["y_m"], row["z_m"]]) < 1e-3
    ours = frames.surface_position_m(USERS["lat_deg"], USERS["lon_deg"])
    np.testing.assert_allclose(
        ours.T, [USERS["x_m"], USERS["y_m"], USERS["z_m"]], rtol=0, atol=1e-3
    )


def test_look_angles_and_broadcast_variances():
    for row in reference("maast-look-angles"):
        azimuth, elevation = (angles[row["prn"] - 1] for angles in sky(row["user"], row["tow_s"]))
        np.testing.assert_allclose(
            [azimuth, elevation], [row["az_deg"], row["el_deg"]], rtol=0, atol=1e-6
        )
        np.testing.assert_allclose(
            (ranging.broadcast_terms_m(5, 9, elevation) ** 2).sum(),
            row["sigma2_total_m2"],
            rtol=1e-6,
        )


def test_error_models():
    table = reference("maast-error-models")
    for column, model in [
        ("sigma_trop_m", error_models.troposphere_sigma_m),
        ("sigma_air_aadb_with_multipath_m", error_models.airborne_sigma_m),
        ("obliquity", error_models.obliquity),
    ]:
        np.testing.assert_allclose(model(table["el_deg"]), table[column], rtol=1e-6)
    assert list(ranging.UDRE_VARIANCE) == reference("udrei")["sigma2_m2"].tolist()
    assert list(ranging.GIVE_VARIANCE) == reference("givei")["sigma2_m2"].tolist()


def test_sbas_protection_levels():
    for row in reference("maast-sbas-protection-levels"):
        azimuth, elevation = sky(row["user"], row["tow_s"])
        seen = elevation >= ranging.MASK_DEG
        sigma = np.linalg.norm(ranging.broadcast_terms_m(5, 9, elevation[seen]), axis=0)
        spread = (
            frames.projection(frames.geometry_matrix(azimuth[seen], elevation[seen]), sigma) * sigma
        )
        major = np.linalg.norm(spread[:2], 2)
        ours = np.array([o.k_mops for o in OPERATIONS.values()]) * [
            np.linalg.norm(spread[2]),
            major,
            major,
        ]
        np.testing.assert_allclose(
            ours, [row["vpl_m"], row["hpl_pa_m"], row["hpl_npa_m"]], rtol=1e-6
        )
