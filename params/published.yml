# The papers on their own inputs. Only with these does a section claim agreement with its paper.
format: 1
title: "GNSS fault probabilities: the published methods"
constellation: gps
commitment:
  p_const: none
  source: >-
    GPS SPS Performance Standard, 4th edition (2008), as the papers quote it. The time to notify is
    not from it: Walter et al. take that hour from a study of the data
period: {start: 2004-01-01, end: 2012-07-16}
# Milner et al. (2016) take 30 satellites for 8.5 years in section 6, but 24 for 3119 days in
# section 8. Both are kept to reproduce the paper. A history of your own has one exposure.
exposure: {hours: 2235330, discrete_hours: 1796544}
faults:
  continuous: 21
  discrete: 7
  covers: {start: 2004-01-01, end: 2012-07-16}
  note: >-
    Potential GPS anomalies that Heng (2012) found, as Milner et al. (2016) report them. They were
    not all verified independently, and faults shorter than 15 minutes may be missing.
prior: jeffreys
tails: [0.05, 0.01, 1e-3, 1e-5, 1e-7, 1e-9]
parts: [bayesian_rates, araim_probabilities, laas_priors, geo_biases, fmea_raim, monitoring]
bayesian_rates:
  sample_hours: 48
  planning_satellites: 24
  planning_faults: 1
araim_probabilities:
  satellites_in_view: 10  # Assumed: it turns the total rate into the paper's P_const.
  history:
    period: {start: 2008-01-01, end: 2018-12-31}
    satellites: 30
    faults:
      file: gps-faults.csv
      covers: {start: 2008-01-01, end: 2018-12-31}
      note: >-
        Walter et al. (2019) print no dates for these five faults. Four of ours match an outage notice.
        The fifth, 2010-04-25, was recalled by a language model and has no source. Milner et al.
        (2016) count 28 over years that overlap with these. Theirs are potential anomalies from 2004
        on, not all verified; Walter et al. leave out the years before 2008, as not like the later ones.
# Not among the parts, so only that part's notebooks and `araim` read this. The values are assumed:
# they are those of a common study case, in which LPV-200 is mostly available.
araim_availability:
  operation: lpv-200
  constellations:
    gps: {ura_m: 1.5, ure_m: 1, b_nom_m: 0.75}
    galileo: {ura_m: 1.5, ure_m: 1, b_nom_m: 0.75, p_sat: 1e-5, p_const: 1e-4}
