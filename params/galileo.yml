# A hypothetical history, to show what a young constellation can claim. It is not Galileo's record.
format: 1
constellation: galileo
hypothetical: true
period: {start: 2021-01-01, end: 2023-12-31}
satellites: 24
faults:
  by_year:
    2021: {continuous: 1, discrete: 0}
    2022: {continuous: 0, discrete: 0}
    2023: {continuous: 0, discrete: 0}
  note: >-
    These counts, their years and the exposure are made up, to show what a young constellation can
    claim. They are not the record of Galileo.
prior: jeffreys
tails: [0.05, 1e-3, 1e-5, 1e-9]
