# How to put the GEO bias analysis on your own inputs. These ones are made up, and describe no real
# system. What is left out keeps its default.
format: 1
title: GEO biases in a made-up augmentation system
hypothetical: true
parts: [geo_biases]
geo_biases:
  gps_satellites: 10
  geo_bias_m: 2
  nominal_bias_m: 0.3
  storm: {mean: 0.02, sigma: 0.45}
  gps_udre:
    5: {mean: 0.01, sigma: 0.25}
    10: {mean: 0.02, sigma: 0.25}
  geos:
    - name: West
      longitude_deg: -125
      udre: {10: {mean: 0.01, sigma: 0.25}}
      mt28:
        scale_exponent: 0
        e: [[320, 0, 0, 170], [0, 320, 0, 230], [0, 0, 320, 30], [0, 0, 0, 32]]
    - name: East
      longitude_deg: -100
      udre: {10: {mean: 0.01, sigma: 0.22}}
      retiring: true
  monitors:
    sqm_geo: {prior_per_hour: 1e-3}
  missed_detection: geo-missed-detection.csv
  allocations:
    udre_gps: {vertical: 2.25e-8, horizontal: 1e-10, npa: 1e-8}
