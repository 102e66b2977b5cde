# What surrounds the printed values in milner2008.csv. The texts are Markdown.
title: Failure modes and effects analysis of GNSS aviation applications
citation: "[Milner and Ochieng (2008)](#ref-milner2008)"
places:
  Eq. 7: a ramp's time in one bin
  Section on the bias model: the grid of biases
  Eq. 14: the probability of a major failure
  Eq. 15: the same, with orbit errors
  Figure 11: the gain in availability
readings:
  - >-
    We read the powers of ten in the introduction as 10⁻⁷ for the integrity risk, 10⁻⁴ for a failure
    and 10⁻³ for missed detection.
  - The grid that the paper describes has 291 edges. We take the 292nd to be infinity.
  - >-
    The cross-covariance of its eq. 27 is zero when the weights match the errors, although the text
    says otherwise. It matters only for mismatched weights.
reasons:
  exposure: >-
    Eq. 14 needs each mode's exposure time, which the paper does not print. We assume its example of
    1.5 to 4 hours for all, and leave out the upload error that affects only single-frequency users.
  orbit: Eq. 15 also needs a model of orbit errors, which the paper does not print. Ours has none.
  error-model: >-
    The gain in availability needs the error model, false-alarm rate, mask and constellation, which the
    paper does not print. Ours is the mean over latitudes of the exact method's gain, on the defaults.
