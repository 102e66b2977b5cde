# What surrounds the printed values in add.csv. The texts are Markdown.
title: The ARAIM Algorithm Description Document
citation: "[the ADD](#ref-add), as open programs transcribe it"
places:
  Example of version 3.0: ten satellites of two constellations
  Example of version 3.1: the same sky, with less receiver noise
readings:
  - >-
    We have not read the ADD. Its examples are as two open programs, sidereon and kshana, transcribe
    them.
  - >-
    Both are LPV-200 at one instant, with no exposure time. They agree only if no fault modes are
    consolidated.
reasons:
  tolerance: >-
    The ADD lets a level be up to 0.05 m too high on each axis, which can explain the difference. Ours
    is the root itself.
