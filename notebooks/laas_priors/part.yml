title: Prior probabilities for LAAS
order: 30
paper: pullen2006
headlines:
  signal_deformation_prior: {label: Signal deformation prior, form: bound}
  ionosphere_prior: {label: Ionosphere prior, form: bound}
terms:
  Allocation:
  Confidence:
  Continuity:
  Credit: "A factor below one that a prior earns for a further condition that a hazard needs."
  GBAS: "Ground-based augmentation system, such as LAAS."
  Kp: "The planetary index of geomagnetic activity, from 0 to 9."
  LAAS: "The Local Area Augmentation System, which sends corrections from an airport."
  Prior probability:
  Tail:
  WAAS:
symbols:
  "$k$":
  "$n$":
  "$p$":
  '$P_\text{md}$':
  '$P_\text{PL}$':
  '$\epsilon$':
  '$\tau$':
