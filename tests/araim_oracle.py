"""Solution separation written out with sets and loops. It shares no code with the library."""

import itertools
import math
from collections import defaultdict

import numpy as np
from scipy import optimize, special, stats


def solution(sky, deleted):
    """Rows for east, north and up, or None if the subset gives no position."""
    system = sky.events.system
    kept = [i for i in range(system.size) if i not in deleted]
    clocks = [system[kept] == own for own in set(system[kept])]
    rows = np.column_stack([-sky.line_of_sight[kept], *clocks])
    scale = sky.integrity_variance_m2[kept] ** -0.5
    if len(kept) < 4 or np.linalg.matrix_rank(rows * scale[:, None], rtol=1e-7) < rows.shape[1]:
        return None
    found = np.zeros((3, system.size))
    found[:, kept] = np.linalg.lstsq(rows * scale[:, None], np.diag(scale))[0][:3]
    return found


def monitored(sky, operation, exclusion):
    """Each mode's two priors, by the satellites that it deletes; and what is not monitored."""
    system, p = sky.events.system, sky.events.probability
    both = np.c_[p, p * (1 + operation.exposure_hours / sky.events.duration_hours)]
    members = [{i} for i in range(system.size)]
    members += [set(np.flatnonzero(system == own)) for own in sorted(set(system))]
    clear, odds = np.prod(1 - both, axis=0), both / (1 - both)
    priors, rest = defaultdict(lambda: np.zeros(2)), 1 - clear[1]
    for size in itertools.count(1):
        for chosen in itertools.combinations(np.flatnonzero(p), size):
            own = clear * np.prod(odds[list(chosen)], axis=0)
            priors[frozenset().union(*(members[i] for i in chosen))] += own
            rest -= own[1]
        if rest <= operation.most_unmonitored and size >= 1 + (operation.consolidation > 0):
            break
    for index in range(system.size, p.size):
        whole, least = (
            frozenset(members[index]),
            operation.consolidation * clear[0] * odds[index, 0],
        )
        if solution(sky, whole) is not None:
            for mode in [m for m in priors if m < whole and priors[m][0] < least]:
                priors[whole] += priors.pop(mode)
    usable = {mode: own for mode, own in priors.items() if solution(sky, mode) is not None}
    modes = {mode: own for mode, own in usable.items() if own[1] > operation.risk}
    if exclusion and not operation.is_vertical:
        likely = [own for own in members[system.size :] if priors[frozenset(own)][0] > 9e-7]
        usable = {m: v for m, v in usable.items() if all(len(m | c) < system.size for c in likely)}
    for size in range(1, system.size + 2):
        unmonitored = 1 - clear[1] - sum(own[1] for own in modes.values())
        if unmonitored <= operation.most_unmonitored:
            break
        modes |= {mode: own for mode, own in usable.items() if len(mode) == size}
    return modes, unmonitored, clear[0]


def oracle(sky, operation, exclusion=False):
    """VPL, HPL, EMT and accuracy, all infinite if the sky cannot be protected."""
    candidates = [set(), *({i} for i in range(len(sky.line_of_sight) * exclusion))]
    if any(solution(sky, own) is None for own in candidates):
        return np.full(4, np.inf)
    modes, unmonitored, clear = monitored(sky, operation, exclusion)
    tests = max(len(modes), 1) * operation.samples
    false_alerts = [operation.horizontal_false_alert / 4] * 2 + [operation.vertical_false_alert / 2]
    multipliers = stats.norm.isf(np.divide(false_alerts, tests))
    shares = np.array([*[operation.horizontal_risk / 2] * 2, operation.vertical_risk])
    worst = np.zeros(4)
    for excluded in candidates:
        full, spare = solution(sky, excluded), (operation.risk - unmonitored) / len(candidates)
        terms, emt = [], 0
        for mode, (prior, exposed) in [(frozenset(), (2, 0)), *modes.items()]:
            if (own := solution(sky, mode | excluded)) is None:
                spare -= exposed
                continue
            threshold = multipliers * np.sqrt((own - full) ** 2 @ sky.accuracy_variance_m2)
            sigma = np.sqrt(own**2 @ sky.integrity_variance_m2)
            terms.append([[prior] * 3, threshold + abs(own) @ sky.b_nom_m, sigma])
            emt = max(emt, threshold[2] * (prior >= operation.emt_prior * clear))
        if spare <= 0:
            return np.full(4, np.inf)
        budgets = shares / operation.risk * spare / operation.samples
        east, north, up = map(_level, np.transpose(terms, (2, 1, 0)), budgets)
        accuracy = math.sqrt(full[2] ** 2 @ sky.accuracy_variance_m2)
        worst = np.maximum(worst, [up, math.hypot(east, north), emt, accuracy])
    return worst


def _level(terms, budget):
    prior, offset, sigma = terms

    def excess(level):
        tails = np.where(level > offset, special.erfc((level - offset) / sigma / 2**0.5) / 2, 1)
        return prior @ tails - budget

    return optimize.bisect(excess, 0, (offset + 10 * sigma).max(), rtol=1e-11, maxiter=200)
