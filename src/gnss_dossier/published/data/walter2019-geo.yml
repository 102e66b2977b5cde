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
  - The paper's Table 5 has lost its header. Its columns are the case, the faulted satellite, the allocation and the risk.
reasons:
  inputs: >-
    The paper does not print the overbounds of the ionosphere, troposphere and receiver, the nominal
    bias, the number of satellites, the MT28 matrices, most monitor thresholds and priors, or its
    tables of missed detection. Our values rest on assumptions for all of these, so they say nothing
    about the real WAAS, nor about whether the printed ones are right.
