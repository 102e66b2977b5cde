"""A bound on the HPL for all the exclusions from one constellation at once.

Without any d of its satellites, a constellation keeps at least some share of its matrix: one less
the largest eigenvalue of a d by d block of its hat matrix. Those shares bound every covariance.
"""

from typing import Any

from gnss_dossier.araim import downdates
from gnss_dossier.araim.downdates import KEPT, SOLUTION, WEIGHT, Work, inverse, matrix, offset, plus
from gnss_dossier.araim.lanes import WIDTH, every, get, if_above, inner, larger, put, root
from gnss_dossier.araim.plans import Plan


@inner
def find_shares(work: Work, plan: Plan) -> None:
    """After `sum_systems`: what each constellation keeps without none, one or two."""
    rows, first = work.satellites, 0
    for system in range(len(work.systems)):
        total, one, two = get(work.systems, system, WEIGHT), every(0.0), every(0.0)
        p, clear = inverse(matrix(work, system), total)
        for i in range(first, first + plan.left[0, system]):
            weight, gain = get(rows, i, WEIGHT), downdates.times(p, offset(work, i))
            for j in range(i, first - 1, -1):
                x, y, z = offset(work, j)
                hat = 1.0 / total + gain[0] * x + gain[1] * y + gain[2] * z
                if j == i:
                    put(rows, i, SOLUTION, weight * hat)
                a, b = get(rows, i, SOLUTION), get(rows, j, SOLUTION)
                cross = hat * hat * weight * get(rows, j, WEIGHT) * int(j != i)
                pair = (a + b) / 2 + root((a - b) * (a - b) / 4 + cross)
                one, two = larger(one, a), larger(two, pair)
        first += plan.left[0, system]
        kept = clear * larger(0.999 - one, 0.0), clear * larger(0.999 - two, 0.0)  # For rounding.
        downdates.put_triple(work.systems, system, KEPT, (every(1.0), *kept))


@inner
def is_clear(work: Work, plan: Plan, group: int, ratios: Any, limit: float) -> bool:
    """Whether every sky is within the limit. `group` and `ratios` are as in the kernel's step 1."""
    east = north = zero = every(0.0)
    for kind in range(len(plan.prior)):
        m, weight = ((zero, zero, zero), (zero, zero, zero)), zero
        for system in range(len(work.systems)):
            gone = plan.left[0, system] - plan.left[kind, system] + (group == 1 + system)
            if gone < 3:
                kept, own = get(work.systems, system, KEPT + gone), matrix(work, system)
                m = plus(m[0], kept, own[0]), plus(m[1], kept, own[1])
            weight += get(work.systems, system, WEIGHT)
        p, clear = inverse(m, weight)
        margin = max(plan.quantiles[group, kind, 0, 1], 0.0)  # East and north have the same.
        sigmas = plan.multipliers[0] * ratios[1] + ratios[2] + margin
        east = larger(east, if_above(clear, 0.0, sigmas * sigmas * p[0][0], 1e300))
        north = larger(north, sigmas * sigmas * p[1][0])
    put(work.bounds, 1, 0, root(east + north))
    beyond = 0
    for lane in range(WIDTH):
        beyond += not work.bounds[1, 0, lane] <= limit
    return beyond == 0
