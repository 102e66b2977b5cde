format: 1
constellation: gps
period:
  start: '2000-01-02'
  end: '2000-01-02'
exposure: exposure.csv
faults:
  file: faults.csv
  covers:
    start: '2000-01-02'
    end: '2000-01-02'
  note: Found by comparing broadcast with precise orbits every 900 s or less; a shorter fault can be missed,
    and each duration is the longest that the samples allow. A further 0.0 healthy satellite-hours could
    not be compared.
parts:
- bayesian_rates
- araim_probabilities
- monitoring
monitoring:
  results: monitoring.json
  constellation: gps
