"""A notebook's sentences and captions: Jinja templates, filled from its own variables.

A template is our own Markdown, wrapped as prose is. A value is only ever text, so nothing that a
user wrote can become markup. Each function of `words` in `_FORMS` is a filter: `{{ rate|bound }}`.
The filter `ours` passes Markdown that the notebook itself wrote.
"""

import html
import re
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import jinja2

from gnss_dossier.display import show, words

_FORMS = (
    words.availability, words.bound, words.confidence, words.counted, words.duration, words.exact,
    words.limit, words.number, words.percent, words.scientific, words.share, words.short,
    words.tail, words.up, words.whole, words.window,
)  # fmt: skip


class Markdown(str):
    """Text that is escaped already, and so goes into a template unchanged."""


def typeset(text: object) -> Markdown:
    """Plain text as Markdown, with its symbols set as mathematics."""
    if text is None:
        raise ValueError("a sentence was given None for a value")
    return text if isinstance(text, Markdown) else _with_symbols(words.literal(str(text)))


def plain(markdown: str) -> str:
    """The reverse of `typeset`, for a table that is stored."""
    symbol = r"\$(?:\\mathrm\{)?(\w+)\}?_\\text\{(\w+)\}\$"
    return html.unescape(re.sub(symbol, r"\1_\2", markdown))


def _with_symbols(markdown: str) -> Markdown:
    found = re.sub(r"\b(P|R|MFD|b)(?:_|&#95;)(sat|const|nom)\b", r"$\1_\\text{\2}$", markdown)
    return Markdown(found.replace("$MFD", r"$\mathrm{MFD}"))


def _listing(items: Iterable[object]) -> Markdown:
    return Markdown(words.listing(map(typeset, items)))


ENVIRONMENT = jinja2.Environment(undefined=jinja2.StrictUndefined, finalize=typeset)
ENVIRONMENT.filters |= {form.__name__: form for form in _FORMS}
ENVIRONMENT.filters |= {"listing": _listing, "ours": Markdown}


@cache
def _template(source: str) -> jinja2.Template:
    """A line's end is a space, unless a blank line or an item of a list follows."""
    paragraphs = re.split(r"\n\s*\n", re.sub(r"(?m)^ +", "", source).strip())
    return ENVIRONMENT.from_string("\n\n".join(re.sub(r"\n(?!- )", " ", p) for p in paragraphs))


def _filled(source: str, values: Mapping[str, Any]) -> Markdown:
    caller = sys._getframe(2)
    text = _template(source).render({**caller.f_globals, **caller.f_locals, **values})
    lines = (re.sub(" +", " ", line).strip(" ") for line in text.split("\n"))
    return _with_symbols(re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n"))


def prose(template: str, /, **values: Any) -> Markdown:
    """The template, filled from the caller's variables and `values`."""
    return _filled(template, values)


def say(
    template: str, style: show.Style = "", record: Mapping[str, tuple[Any, str]] | None = None
) -> None:
    """Show the filled template, as `show.text` does, unless nothing is left of it."""
    if (text := _filled(template, {})) or record:
        show.text(text, style, record)
