title: Ranging biases on geostationary satellites
order: 40
paper: walter2019_geo
headlines:
  geo_cases_above_allocation: {label: GEO cases above allocation, form: whole}
  geo_inputs_assumed: {label: GEO inputs assumed, form: whole, answer: false}
terms:
  Allocation:
  CCC: "Code-carrier coherence. Its monitor looks for a code that drifts from its carrier."
  GEO: "A geostationary satellite."
  GIVEI: "The index of the broadcast bound on the ionospheric error at a grid point."
  NPA: "Non-precision approach: one with no vertical guidance."
  Overbound:
  PA: "Precision approach: one with vertical guidance."
  Prior probability:
  SBAS: "Satellite-based augmentation system, such as WAAS."
  SQM: "Signal quality monitoring, which looks for a deformed signal."
  UDRE: "The broadcast bound on a satellite's corrected clock and orbit error. UDREI is its index."
  WAAS:
symbols:
  "$b$":
  '$b_\text{nom}$':
  "$K$": "The multiple of the broadcast sigma that gives the protection level."
  '$P_\text{md}$':
  '$P_\text{PL}$':
  '$\alpha$': "The broadcast sigma of a range over its actual sigma."
  '$\gamma$': "The bias of a range over its actual sigma."
  '$\mu$': "The bias of a range without a fault."
  '$\sigma$':
  '$\Phi$':
