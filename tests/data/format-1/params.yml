# A made-up history in format 1. Every release must open these files unchanged.
format: 1
title: A made-up history in format 1
hypothetical: true
constellation: galileo
commitment: {mttn_hours: 2, p_const: 1e-4, source: Made up}
period: {start: 2019-01-01, end: 2024-12-31}
exposure: exposure.csv
faults:
  file: faults.csv
  date_order: dmy
  covers: {start: 2018-01-01, end: 2024-12-31}
  note: Made up.
prior: {shape: 1.5, constellation_years: 0.5}
tails: [0.05, 1e-7]
parts: [bayesian_rates, araim_probabilities]
bayesian_rates: {sample_hours: 12, target_rate_per_hour: 1e-5, planning_satellites: 24, planning_faults: 2}
araim_probabilities:
  service: horizontal
  window_months: 12
  wide_padding: 2
  satellites_in_view: 9
  significance: 0.01
  group_by: block
