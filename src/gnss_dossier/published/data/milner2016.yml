# What surrounds the printed values in milner2016.csv. The texts are Markdown.
title: Bayesian inference of GNSS failures
citation: "[Milner et al. (2016)](#ref-milner2016)"
places:
  Table 2: expert priors, in faults a year
  Table 4: GPS, per satellite-hour
  Table 5: GLONASS, per satellite-hour
  Table 6: a new constellation, continuous faults per hour
  Table 7: GPS, discrete faults per sample
  Table 8: GPS, discrete faults per satellite-hour
  Table 9: a new constellation, discrete faults per hour
  Table 10: GPS, total per satellite-hour
  Table 11: a new constellation, total per hour
  Table 12: seven priors, 1 fault
  Table 13: seven priors, 2 faults
  Table 14: seven priors, 10 faults
  Table 15: seven priors, 30 faults
  Section 1: the commitment, in faults a year
  Section 6: GPS exposure, and factor over the commitment
  Section 8: numbers of independent samples
  Section 9: factors of the total over the commitment
readings:
  - >-
    The text that we used is the authors' version in the HAL archive (hal-01849420). The journal's
    version may differ.
  - >-
    A year is 8766 hours. Continuous GPS faults are counted against 30 satellites for 8.5 years,
    and discrete ones against 24 satellites for 3119 days. The two exposures disagree; both are
    the paper's.
  - >-
    The paper's Table 2 gives no unit for its priors' exposure. Its yearly figures follow if the rate is per 20
    years. Tables 12 to 15 apply it per observation window, so they hold for 20 years of data.
  - >-
    The paper's Table 6 follows from the uniform prior, although the text adopts Jeffreys' prior.
    The uniform prior gives the higher bound.
  - >-
    The paper's Table 9 follows from Jeffreys' prior with one fault, and one 48-hour sample for the
    whole constellation.
  - The caption of the paper's Table 15 says 3 faults. Its values are those of 30.
reasons:
  mean-above-percentile: >-
    A mean of 67 cannot go with the 95th percentile of 47 in the same row. The row's parameters
    give 20.
  rounded-up: >-
    The rest of the table is our value rounded up. This cell would be too, had the calculation come
    out 0.05% higher. We could not confirm that as the cause.
  shifted-rows: >-
    In the paper's Table 6, the rows labelled 5, 10, 20 and 30 years hold the values for 3, 5, 10
    and 15 years. Its Table 11 takes them over.
  repeated-column: >-
    The 2-hour column repeats the continuous column of the paper's Table 4, which belongs to
    another count and another model.
  too-low: >-
    The paper's own 48-hour column implies our value, since the rate per hour barely depends on the
    length of a sample. We did not find the cause.
  exponent: The digits are right and the power of ten is misprinted.
  rounded-entries: The value was worked out from entries of the table that were already rounded.
