title: What the values buy
order: 25
leads: true
paper: add
headlines:
  lpv_200_availability: {label: LPV-200 availability, form: availability}
  lpv_250_availability: {label: LPV-250 availability, form: availability}
  rnp_0_1_coverage: {label: RNP 0.1 coverage, form: availability}
terms:
  ADD: "The Algorithm Description Document, which defines the baseline ARAIM receiver."
  Alert limit:
  Almanac:
  ARAIM:
  Availability:
  Commitment:
  Coverage: "The share of the Earth's surface where the availability reaches a target."
  EMT: "Effective monitor threshold: the largest vertical threshold among the likelier fault modes."
  Exclusion: "Leaving out a satellite after an alarm, so that the operation can go on."
  Fault mode: "A hypothesis of which satellites are faulted."
  HPL: "The horizontal protection level."
  LPV: "An approach with vertical guidance, down to 200 or 250 feet."
  MFD: "Mean fault duration: the mean time to notify, as a receiver is told it."
  Narrow fault:
  RNP: "Required navigation performance: horizontal guidance to within so many nautical miles."
  URA:
  URE: "User range error: the standard deviation that is used for accuracy and for false alerts."
  Wide fault:
symbols:
  '$b_\text{nom}$':
  '$P_\text{const}$':
  '$P_\text{sat}$':
  '$R_\text{const}$, $R_\text{sat}$': "The rates of wide and of narrow faults, as a receiver is told them."
  '$\sigma$':
  '$\Phi$':
