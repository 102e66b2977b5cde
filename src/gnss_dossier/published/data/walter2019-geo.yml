# What surrounds the printed values in walter2019-geo.csv. The texts are Markdown.
title: Ranging biases on the WAAS GEOs
citation: "[Walter, Blanch and Altshuler (2019)](#ref-walter2019-geo)"
places:
  Table 3: the fault-free risk in a storm
  Table 5: the vertical risk of each case
  Appendix: two examples of the optimal bound
readings:
  - >-
    Equations A.15, A.17 and A.18 print the square of the multiplier where A.7 requires the
    multiplier itself. As printed, they give a risk that is far too low.
  - >-
    The halving rule after A.14 is reversed: the sum falls as the multiplier grows, so a sum above one
    raises the lower end.
  - >-
    The appendix says that the simple bound is the same in its two examples. That holds only if each
    bias is taken against the least broadcast sigma; eq. 7 itself gives less in the second.
  - The paragraph before Figure 1 inverts the two ratios. The definitions of eq. 3 and A.3 hold.
  - We read the columns of Table 5 as the case, the faulted satellite, the allocation and the risk.
reasons:
  inputs: >-
    The paper does not print the overbounds of the ionosphere, troposphere and receiver, the nominal
    bias, the number of satellites, most monitor thresholds and priors, or its tables of missed
    detection. We assume all of these, so a difference does not show that a printed value is wrong.
