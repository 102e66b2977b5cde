"""Prior probabilities for a ground-based augmentation system: Pullen et al. (2006). Internal."""
