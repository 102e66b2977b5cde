"""The decision rule, its tests and its error rates, as tables."""

from collections.abc import Sequence

from gnss_dossier.display import show, words
from gnss_dossier.display.parts.araim_probabilities import advice
from gnss_dossier.display.show import Column
from gnss_dossier.rates import verdict as rule
from gnss_dossier.rates.assumptions import BURST, ENOUGH_FAULTS
from gnss_dossier.rates.error_rates import ErrorRates
from gnss_dossier.rates.recommendation import Recommendation

_STATUSES = (rule.SUPPORTED, rule.NOT_SUPPORTED, rule.WITHHELD)


def percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def tests_table(advised: Recommendation) -> None:
    outcomes = advised.tests.values()
    show.table(
        "assumption_tests",
        f"The tests. Each rejects at a *p*-value of {words.exact(advised.rule.level)} or less. With"
        f" fewer than {ENOUGH_FAULTS} faults, a test that does not reject is reported as too few to"
        " tell.",
        [
            Column("test", "Test", advised.tests, lambda t: t.replace(BURST, "burst").capitalize()),
            Column("faults", "Faults tested", (o.faults for o in outcomes), words.whole, "faults"),
            Column("p_value", "*p*-value", (o.p_value for o in outcomes), words.up, "probability"),
            Column("verdict", "Verdict", (o.verdict for o in outcomes)),
        ],
    )


def rule_table(advised: Recommendation) -> None:
    p_sat, p_const = advice.TYPESET.values()
    narrow, wide = (words.counted(p.needed_years, "year") for p in advised.by_scope.values())
    conditions = {
        rule.BURSTING: "The test for a burst rejects.",
        rule.RISING: "The test for a trend rejects.",
        rule.REPEATING: "The test for repeats on a satellite rejects.",
        rule.UNTESTABLE: "There are faults, but only their total is known.",
        rule.CONTRADICTED: (
            "The count, or the mean duration, is above the commitment with"
            f" {words.confidence(rule.CONTRADICTION_TAIL)} confidence."
        ),
        rule.TOO_SHORT: (
            f"Under {narrow} were watched for {p_sat}, or under {wide} for {p_const}; or even no"
            " fault would leave the estimate above the commitment."
        ),
        rule.NOT_SHOWN: "The estimated rate, or the mean duration, is above the commitment.",
        rule.WITHIN: "None of the above.",
    }
    reasons = list(rule.STATUS_OF_REASON)
    here = (
        " and ".join(advice.TYPESET[s] for s, p in advised.by_scope.items() if p.reason == reason)
        for reason in reasons
    )
    show.table(
        "decision_rule",
        "The decision rule. Narrow and wide faults are judged apart, each by the first row that"
        " applies.",
        [
            Column("condition", "If", map(conditions.get, reasons), show.markdown),
            Column("status", "Status", rule.STATUS_OF_REASON.values()),
            Column("reason", "Reason", reasons),
            Column("here", "Here", here, show.markdown),
        ],
        result=False,
    )


def error_rates_table(rows: Sequence[ErrorRates]) -> None:
    show.table(
        "rule_error_rates",
        "The share of simulated steady histories that get each status, with this exposure and"
        " commitment."
        + " A dash marks histories too large to simulate."
        * any(not r.histories for r in rows),
        [
            Column("faults", "Faults", (row.scope for row in rows), str.capitalize),
            Column(
                "multiple",
                "True rate over the commitment",
                (row.multiple for row in rows),
                words.exact,
                "ratio",
            ),
            *(
                Column(
                    status.replace(" ", "_"),
                    status.capitalize(),
                    [row.share(status) for row in rows],
                    percent,
                    "probability",
                )
                for status in _STATUSES
            ),
            Column("histories", "Histories", (r.histories for r in rows), words.whole, "histories"),
        ],
    )


def error_rates_sentence(rows: Sequence[ErrorRates]) -> str:
    """The two errors: to support a rate that is too high, and to deny one that is low enough."""
    shares = {(row.scope, row.multiple): row.share(rule.SUPPORTED) for row in rows}
    said = []
    for scope, symbol in advice.TYPESET.items():
        twice, half = shares[scope, 2], shares[scope, 0.5]
        if twice is not None and half is not None:
            said.append(
                f"{symbol} is supported in {percent(twice)} of the histories with twice the"
                f" committed rate, and in {percent(half)} of those with half of it."
            )
    return " ".join([*said, "A history that is not supported may thus be a sound one."])
