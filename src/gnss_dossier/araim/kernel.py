"""The compiled protection levels, for blocks of skies that have the same numbers in view.

To say only whether a sky is within its limits takes up to three steps, and most need the first.
Where only the HPL has a limit, `screen` mostly spares all three.

1. Bounds from the subsets' variances alone, taking the largest of each kind of mode.
2. Each mode's bias and threshold, and the levels at which it alone would use its share of risk.
3. The sum of the risks, at the vertical limit or in a bisection that stops once it is clear.
"""

import math
from typing import Any

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.downdates import (
    ACCURACY,
    DOUBT,
    WEIGHT,
    Work,
    covariance,
    put_triple,
    spread,
    sum_systems,
    triple,
)
from gnss_dossier.araim.lanes import WIDTH, Lanes, compiled, every, get, inner, larger, put, root
from gnss_dossier.araim.plans import Plan
from gnss_dossier.araim.screen import find_shares, is_clear

_EMT, _SIGMA = 3, 4  # Columns of `Work.bounds`.
_TOLERANCE = 1e-8  # Relative.
_NO_TAIL = 12  # Sigmas.


@inner
def _raise_to(array: FloatArray, row: int, column: int, value: Lanes) -> None:
    put(array, row, column, larger(get(array, row, column), value))


@inner
def _bracket(work: Work, plan: Plan, group: int, kind: int, axis: int, terms: Any) -> None:
    """Widen the bounds for one mode. `terms` has its sigma, and two of threshold and of bias."""
    for side in range(2):
        threshold, quantile = terms[1 + side], plan.quantiles[group, kind, axis, side]
        if quantile >= 0:
            _raise_to(work.bounds, side, axis, threshold + terms[3 + side] + quantile * terms[0])
        if axis == 2 and plan.in_emt[kind]:
            _raise_to(work.bounds, side, _EMT, threshold)


@inner
def _bound(work: Work, plan: Plan, excluded: int, group: int, ratios: Any, exact: bool) -> None:
    """Step 1, or step 2 if `exact`.

    In step 1, a separation's variance is the subset's less the full set's, times something between
    the least and the greatest ratio of the two range variances. Cauchy and Schwarz bound the bias.
    """
    zero = every(0.0)
    for column in range(6):
        put(work.bounds, 0, column, zero)
        put(work.bounds, 1, column, zero)
    full = zero, zero, zero
    for kind in range(len(plan.prior)):
        worst, any_mode = (zero, zero, zero), False
        # A mode that is alone of its kind is a constellation's, and most often decides.
        alone = plan.first[kind + 1] - plan.first[kind] == 1
        for mode in range(plan.first[kind], plan.first[kind + 1]):
            observable, p = covariance(work, plan, kind, mode, excluded)
            if not observable or plan.prior[kind] == 0:
                put_triple(work.terms, mode, 0, (zero, zero, zero))
                continue
            variance = p[0][0], p[1][0], p[1][2]
            if not (exact or alone):
                east, north = larger(worst[0], variance[0]), larger(worst[1], variance[1])
                worst, any_mode = (east, north, larger(worst[2], variance[2])), True
                continue
            bias, separation = spread(work, plan, kind, mode, excluded, p)
            for axis in range(3):
                sigma, apart = root(variance[axis]), root(separation[axis])
                threshold = apart * (plan.multipliers[axis] if mode else 0.0)
                put(work.terms, mode, axis, sigma)
                put(work.terms, mode, 3 + axis, threshold + bias[axis])
                terms = sigma, threshold, threshold, bias[axis], bias[axis]
                _bracket(work, plan, group, kind, axis, terms)
            if mode == 0:
                full = variance
                put(work.bounds, 0, _SIGMA, root(separation[2]))
                put(work.bounds, 1, _SIGMA, root(separation[2]))
        for axis in range(3 if any_mode else 0):
            sigma = root(worst[axis])
            apart = plan.multipliers[axis] * root(larger(worst[axis] - full[axis], 0.0))
            terms = sigma, ratios[0] * apart, ratios[1] * apart, zero, ratios[2] * sigma
            _bracket(work, plan, group, kind, axis, terms)


@inner
def _narrow(work: Work, plan: Plan, group: int, axis: int, lane: int, level: float) -> None:
    """Step 3: move the upper bound to that level if it keeps the budget, or else the lower."""
    risk = 0.0
    for kind in range(len(plan.prior)):
        for mode in range(plan.first[kind], plan.first[kind + 1]):
            sigma, room = work.terms[mode, axis, lane], level - work.terms[mode, 3 + axis, lane]
            if sigma > 0 and room < _NO_TAIL * sigma:
                tail = math.erfc(room / (sigma * math.sqrt(2))) / 2 if room > 0 else 1.0
                risk += plan.prior[kind] * tail
    enough = risk <= plan.budgets[group, axis]
    work.bounds[int(enough), axis, lane] = level if enough else level * (1 + 1e-15)


@inner
def _horizontal(bounds: FloatArray, side: int, lane: int) -> float:
    east, north = bounds[side, 0, lane], bounds[side, 1, lane]
    return math.sqrt(east * east + north * north)


@inner
def _exceeds(bounds: FloatArray, side: int, lane: int, limits: FloatArray) -> bool:
    vertical = bounds[side, 2, lane] > limits[0] or bounds[side, _EMT, lane] > limits[2]
    level = _horizontal(bounds, side, lane) > limits[1]
    return vertical or level or bounds[side, _SIGMA, lane] > limits[3]


@inner
def _is_open(bounds: FloatArray, lane: int, limits: FloatArray) -> bool:
    return _exceeds(bounds, 1, lane, limits) and not _exceeds(bounds, 0, lane, limits)


@inner
def _settle(work: Work, plan: Plan, group: int, lane: int, limits: FloatArray, tight: bool) -> None:
    bounds = work.bounds
    while tight or _is_open(bounds, lane, limits):
        at_limit = not tight and bounds[1, 2, lane] > limits[0]
        axis, widest = -1, _TOLERANCE
        for candidate in range(3 if tight else 2):
            width = 1 - bounds[0, candidate, lane] / bounds[1, candidate, lane]
            if width > widest:
                axis, widest = candidate, width
        if at_limit:
            axis = 2
        elif axis < 0:
            return
        middle = (bounds[0, axis, lane] + bounds[1, axis, lane]) / 2
        _narrow(work, plan, group, axis, lane, limits[0] if at_limit else middle)


@inner
def _weigh(work: Work, skies: FloatArray, block: int) -> Any:
    """Take a block in. Gives step 1's two ratios of sigmas, and its bias for each sigma."""
    count, least, most, bias = len(work.system), every(0.0), every(0.0), every(0.0)
    for index in range(count):
        system, row = work.system[index], block * count + index
        integrity = get(skies, row, 3) + work.errors[system, 0]
        accuracy, weight = get(skies, row, 3) + work.errors[system, 1], 1.0 / integrity
        put_triple(work.satellites, index, 0, triple(skies, row, 0))
        put(work.satellites, index, WEIGHT, weight)
        put(work.satellites, index, ACCURACY, accuracy)
        least, most = larger(least, integrity / accuracy), larger(most, accuracy * weight)
        bias += weight * (work.errors[system, 2] * work.errors[system, 2])
    return root(1.0 / least), root(most), root(bias)


@compiled
def levels(
    skies: FloatArray, work: Work, plan: Plan, limits: FloatArray, tight: bool, found: FloatArray
) -> None:
    """Fill `found[:, block, lane]`, which starts at zero, with VPL, HPL, EMT, accuracy and doubt.

    Unless `tight`, these only compare: all are within `limits` just if the levels are.
    A sky in doubt has a subset that may not be observable, and its levels mean nothing.
    `skies[block * satellites + satellite, :, lane]` has east, north, up and the local variance.
    """
    screened = not tight and min(limits[0], limits[2], limits[3]) == math.inf
    bounds, candidates = work.bounds, len(work.system) if len(plan.budgets) > 1 else 0
    for block in range(found.shape[1]):
        ratios = _weigh(work, skies, block)
        wanted = (1 << WIDTH) - 1  # A bit for each lane that may yet be within its limits.
        clear = 0  # A bit for each group that needs no more.
        if screened:
            sum_systems(work)
            find_shares(work, plan)
            for group in range(len(plan.budgets)):
                clear |= is_clear(work, plan, group, ratios, limits[1]) << group
        for excluded in range(-1, candidates):
            index = max(excluded, 0)
            group = 0 if excluded < 0 else 1 + work.system[index]
            if clear >> group & 1:
                continue
            weight = get(work.satellites, index, WEIGHT)
            if excluded >= 0:
                put(work.satellites, index, WEIGHT, every(0.0))
            sum_systems(work)
            for step in range(int(tight), 2):
                _bound(work, plan, excluded, group, ratios, step == 1)
                unsure = 0
                for lane in range(WIDTH):
                    unsure |= _is_open(bounds, lane, limits) << lane
                if not unsure & wanted:
                    break
            for lane in range(WIDTH):
                if tight or (unsure & wanted) >> lane & 1:
                    _settle(work, plan, group, lane, limits, tight)
                found[1, block, lane] = max(found[1, block, lane], _horizontal(bounds, 1, lane))
                if not tight and _exceeds(bounds, 1, lane, limits):
                    wanted &= ~(1 << lane)
            _raise_to(found, 0, block, get(bounds, 1, 2))
            _raise_to(found, 2, block, get(bounds, 1, _EMT))
            _raise_to(found, 3, block, get(bounds, 1, _SIGMA))
            _raise_to(found, 4, block, get(bounds, 0, DOUBT))
            put(work.satellites, index, WEIGHT, weight)
            if not wanted:
                break
