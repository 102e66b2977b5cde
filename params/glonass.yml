format: 1
constellation: glonass
period: {start: 2015-01-01, end: 2018-12-31}
satellites: 24  # Assumed: the nominal constellation. The source prints no exposure.
faults:
  by_year: {2015: 2, 2016: 31, 2017: 16, 2018: 7}
  note: >-
    Narrow GLONASS faults in the four years for which Walter et al. (2019) print counts. They print
    no exposure, so it is assumed. Their mean over ten years is 36.6 faults a year, well above these
    four, and they doubt that GLONASS faults are independent or their rate steady.
prior: jeffreys
tails: [0.05, 0.01, 1e-3, 1e-5, 1e-7, 1e-9]
