title: Bayesian bounds on the fault rate
order: 10
paper: milner2016
headlines:
  rate_bound_tail: {label: Confidence, form: confidence, answer: false}
  rate_bound_per_hour: {label: "Rate bound per satellite-hour", form: bound}
  factor_over_commitment: {label: Bound over commitment, form: up, answer: false}
terms:
  Commitment:
  Confidence:
  Continuous fault: "One that can begin at any instant, such as a clock jump."
  Discrete fault: "One that can begin only at an event, such as an upload of navigation data."
  Exposure:
  Posterior:
  Prior:
  Tail:
symbols:
  "$k$":
  "$n$":
  "$p$":
  '$P_\text{md}$':
  "$T$":
  "$T_0$": "The exposure that a prior is worth."
  '$\epsilon$':
  '$\lambda$':
  '$\nu$':
  '$\tau$':
