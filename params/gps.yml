format: 1
constellation: gps
period: {start: 2008-01-01, end: 2018-12-31}
exposure:
  file: gps-healthy-hours.csv
  columns: {block: group}
  prorate: true
  note: >-
    Healthy hours by year and block. Each satellite counts from its first use to its retirement, less
    its announced outages. Those two dates are from the notices and from Stanford's navsu, and the
    assignments of PRNs are from the IGS satellite metadata. Unhealthy time that was never announced
    counts as healthy, so the hours err slightly high. The method agreed with the broadcast
    health flag in 1,263 of 1,268 records.
faults:
  file: gps-dated-faults.csv
  undated: 1
  covers: {start: 2008-01-01, end: 2018-12-31}
  signals: L1 and L2 with the legacy navigation message, which we infer, since the source names none
  note: >-
    Walter et al. (2019) count five GPS faults from 2008 to 2018, but print no dates. Individual outage
    notices date four of them. We have no source for the date of the fifth.
parts: [bayesian_rates, araim_probabilities, araim_availability]
prior: jeffreys
tails: [0.05, 0.01, 1e-3, 1e-5, 1e-7, 1e-9]
