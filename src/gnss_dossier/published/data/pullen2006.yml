# What surrounds the printed values in pullen2006.csv. The texts are Markdown.
title: Prior probability models for LAAS
citation: "[Pullen et al. (2006)](#ref-pullen2006)"
places:
  Section II: the allocation to nominal conditions
  Eq. 2: the service-failure prior
  Section III: the margin of the standard prior
  Eq. 3: approaches in ten years
  Eq. 4: signal deformation on any satellite in view
  Section IV: signal deformation on one satellite
  Table 1: shares of days with a storm
  Table 2: shares of days with the strongest storms
  Eq. 5: the bound on threatening days
  Table 3: the chain of credits
  Section V: the ionosphere's prior
readings:
  - The paper's bounds are those of Clopper and Pearson. In its eq. 5, 0.4 is the upper tail of *F*.
  - Its eq. 3 has a year of 365 days, and its eq. 2 one of 8766 hours.
  - Its Table 3 starts from the bound rounded up to three digits, and so does ours.
  - >-
    The storm counts of its Table 1 are inputs here. The real Kp record does not give them. Its shares
    on NOAA's scale follow from 900, 360, 130, 60 and 4 days in a cycle, which it does not print.
reasons: {}
