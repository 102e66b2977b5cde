title: Fault probabilities for ARAIM
order: 20
leads: true
paper: walter2019_araim
headlines:
  p_sat: {label: P_sat, form: bound}
  p_const: {label: P_const, form: bound}
  mean_narrow_rate_per_hour: {label: "Mean narrow rate per satellite-hour", form: bound}
terms:
  ARAIM:
  Commitment:
  Exposure:
  ISM: "Integrity support message. It tells an ARAIM user how far to trust each constellation."
  MTTN: "Mean time to notify: how long a fault lasts until it ends or users are told."
  NAGU:
  NANU:
  Narrow fault:
  Outage file:
  Overbound:
  Padding: "Faults counted beyond those seen, so that the next one need not change the broadcast value."
  Posterior:
  Prior:
  PRN:
  RAIM:
  Reservation: "A doubt that is stated beside a verdict. It changes no value and no status."
  SINEX:
  Sliding window: "A span of fixed length that is moved along the history. The worst one gives the narrow rate."
  SVN: "The number of a satellite itself."
  URA:
  Wide fault:
  Withheld: "The status of a validation when the history fails a test of the method's assumptions, or cannot be tested."
symbols:
  '$b_\text{nom}$':
  "$e$":
  "$k$":
  "$k_f$":
  '$P_\text{const}$':
  '$P_\text{md}$':
  '$P_\text{sat}$':
  "$T$":
  '$\lambda$':
  '$\nu$':
  '$\sigma$':
  '$\Phi$':
