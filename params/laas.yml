# How to put the LAAS priors on your own numbers. These ones are made up.
format: 1
title: Prior probabilities for a made-up landing system
hypothetical: true
parts: [laas_priors]
laas_priors:
  fault_modes: 8  # Assumed.
  signal_deformation:
    faults: 2
    years: 20
    satellites: 28
    in_view: 14
    tail: 0.05
    typical: {years: 24, satellites: 31, in_view: 10, tail: 0.25}
  ionosphere:
    threatening_days: 3
    days: 4018
    tail: 0.1
    kp_period: {start: 2009-01-01, end: 2019-12-31}  # The Kp record itself is real.
    credits:
      - {name: "This airport, at this time", factor: 900/86400, averaged: true}
      - {name: One approach direction, factor: 1/6, averaged: true}
      - {name: No early warning, factor: 0.5}
