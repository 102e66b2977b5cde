title: Failure modes and RAIM
order: 50
paper: milner2008
headlines:
  raim_availability_conventional: {label: "RAIM availability, conventional", form: availability}
  raim_availability_exact: {label: "RAIM availability, exact", form: availability}
  bias_probability_30_to_2000_m: {label: Probability of a bias of 30 to 2000 m, form: bound}
terms:
  Alert limit:
  Almanac:
  Availability:
  Continuity:
  Exposure time: "The time for which a failure lasts before the control segment finds it."
  Parity vector: "The part of the range errors that no position and clock can explain."
  Prior probability:
  RAIM:
  URA:
symbols:
  "$b$":
  '$P_\text{md}$':
  '$\beta$': "The length of a bias in parity, in sigmas."
  '$\lambda$':
  '$\sigma$':
  '$\Phi$':
