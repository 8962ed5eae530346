"""The titles of cases and policies."""

from ....policies.notices import Term
from .. import title_words
from ..marks import N_, Message
from ..title_words import AS_IT_IS, as_phrase, joined, policy_title, quoted, stowage_title
from ..translation import _, translate


def _with_case(changes: list[Term]) -> str:
    return _("With {changes}", changes=joined(map(as_phrase, changes))) if changes else translate(AS_IT_IS)


def _with_result(case: Term | None, policy: str, stowage: str | None) -> str:
    policies = joined(map(quoted, [policy_title(policy), *([stowage_title(stowage)] if stowage else [])]))
    if case:
        return _("{case}, under {policies}", case=case, policies=policies)
    return _("Under {policies}", policies=policies)


def _cases(cases: list[Term], more: int) -> str:
    return joined([*(quoted(str(case)) for case in cases), *([_("{count:,} more", count=more)] if more else [])])


MESSAGES: dict[str, Message] = {}
TERMS = {
    "as-it-is": AS_IT_IS,
    "berths-title": title_words.berths_title,
    "case-title": lambda changes: title_words.together(changes),
    "case-titles": _cases,
    "in-cases": N_("In the cases {cases}"),
    "policy-title": lambda name: quoted(policy_title(name)),
    "scale-title": title_words.scale_title,
    "setting-title": title_words.setting_title,
    "what-if-title": title_words.what_if_title,
    "with-case": _with_case,
    "with-result": _with_result,
}
