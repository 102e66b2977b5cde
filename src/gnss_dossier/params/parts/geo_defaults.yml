# The inputs of the GEO bias analysis. Those under `printed` are in Walter, Blanch and Altshuler
# (2019), or in the source named. Those under `assumed` are round values, chosen before any result
# was seen.
printed:
  geo_bias_m: 2.5
  gps_udre:  # Table 2. UDREI 13 has too few samples for an overbound, and is left out.
    5: {mean: 0.0083, sigma: 0.232}
    6: {mean: -0.0171, sigma: 0.208}
    7: {mean: -0.0099, sigma: 0.207}
    8: {mean: -0.0111, sigma: 0.194}
    9: {mean: -0.0110, sigma: 0.190}
    10: {mean: -0.0163, sigma: 0.255}
    11: {mean: -0.0122, sigma: 0.114}
    12: {mean: -0.0044, sigma: 0.031}
  # Table 2. The paper prints no longitudes or MT28 matrices: these are the operational ones, as
  # Stanford's MAAST has them.
  geos:
    - name: CRW
      longitude_deg: -133
      retiring: true
      udre: {10: {mean: 0.0007, sigma: 0.281}, 11: {mean: -0.0055, sigma: 0.129}}
      mt28:
        scale_exponent: 5
        e: [[317, 312, 41, 446], [0, 41, -59, 22], [0, 0, 28, 3], [0, 0, 0, 1]]
    - name: CRE
      longitude_deg: -107.3
      udre: {10: {mean: 0.0006, sigma: 0.244}, 11: {mean: -0.0103, sigma: 0.087}}
      mt28:
        scale_exponent: 5
        e: [[157, 484, 48, 510], [0, 63, -11, 58], [0, 0, 38, 4], [0, 0, 0, 1]]
    - name: SM9
      longitude_deg: -117
      udre: {10: {mean: -0.0035, sigma: 0.214}, 11: {mean: 0.0220, sigma: 0.056}}
      mt28:
        scale_exponent: 5
        e: [[213, 401, 37, 455], [0, 51, -28, 42], [0, 0, 30, 3], [0, 0, 0, 1]]
    - name: S15
      longitude_deg: -129
      udre: {10: {mean: -0.0034, sigma: 0.237}, 11: {mean: 0.0230, sigma: 0.109}}
      mt28:
        scale_exponent: 5
        e: [[302, 356, 30, 466], [0, 42, -42, 27], [0, 0, 30, 3], [0, 0, 0, 1]]
  monitors:
    ccc_geo: {prior_per_hour: always, noise: 0.643, unit: m}  # Table 4.
    udre_gps: {prior_per_hour: always}
    udre_geo: {prior_per_hour: always}
  allocations:  # Tables 3 and 5.
    fault_free: {vertical: 6.66e-10, horizontal: 3.33e-10, npa: 1e-9}
    ccc_gps: {vertical: 4.17e-13}
    ccc_geo: {vertical: 1e-10}
    sqm_gps: {vertical: 2.5e-9}
    sqm_geo: {vertical: 2.5e-9}
    udre_gps: {vertical: 2.25e-8}
    udre_geo: {vertical: 2.25e-8}
assumed:
  gps_satellites: 12
  least_givei: 9  # The paper's worst cases lie there, which suggests a floor.
  nominal_bias_m: 0.5
  ionosphere: {mean: 0.05, sigma: 0.3}
  storm: {mean: 0.05, sigma: 0.6}
  troposphere: {mean: 0.05, sigma: 0.5}
  receiver: {mean: 0.05, sigma: 1}
  monitors:
    # The paper's GPS CCC threshold is about 5 m at UDREI 10. That and the GEO's noise, in sigmas of
    # that UDRE, stand in for every monitor. The prior is ten satellites at the GPS commitment.
    ccc_gps: {prior_per_hour: 1e-4, threshold: 2.2, noise: 0.28, unit: udre_sigmas}
    ccc_geo: {threshold: 2.5}  # The bias that the paper says its threshold tolerates.
    sqm_gps: {prior_per_hour: 1e-4, threshold: 2.2, noise: 0.28, unit: udre_sigmas}
    sqm_geo: {prior_per_hour: 1e-4, threshold: 2.2, noise: 0.28, unit: udre_sigmas}
    udre_gps: {threshold: 2.2, noise: 0.28, unit: udre_sigmas}
    udre_geo: {threshold: 2.2, noise: 0.28, unit: udre_sigmas}
