"""YAML to plain values, without the traps of YAML 1.1.

`1e-5` is a number, `NO` and dates are text, `010` is ten, and a repeated key is an error.
"""

import re
from pathlib import Path
from typing import Any

import yaml

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.readers.text import decode, read_bytes, require_known_code_page

MAX_BYTES = 256_000
MAX_DEPTH = 20
MAX_VALUES = 10_000  # With aliases expanded.

_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
_FLOAT = re.compile(r"[-+]?(\.[0-9]+|[0-9]+\.?[0-9]*)([eE][-+]?[0-9]+)?")
_TEXT = (0, "document")  # Under this key, issue 1.10 is not 1.1, nor number 007 seven.
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


def read_yaml(path: Path) -> Any:
    text, guessed = decode(read_bytes(path, MAX_BYTES), path)
    require_known_code_page(text, guessed, path)
    # Text pasted from a web page is indented and separated by no-break spaces.
    return parse_yaml(text.replace("\u00a0", " "), str(path))


def parse_yaml(text: str, source: str) -> Any:
    """The one document in `text`. `source` names it in messages."""
    try:
        _check_events(text, source)
        node = yaml.compose(text, Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.context_mark or error.problem_mark
        cure = (
            "Use spaces, not tabs."
            if "'\\t'" in str(error.problem)
            else (
                "Check the indentation and brackets, and put quotes around text that holds a colon."
            )
        )
        cause = ", ".join(filter(None, [error.context, error.problem]))
        raise InputError(
            f"{source}, line {mark.line + 1 if mark else 1}: {cause}. {cure}"
        ) from None
    except yaml.YAMLError as error:
        raise InputError(f"{source}: {str(error).splitlines()[0]}.") from None
    return None if node is None else _Converter(source).value(node, 0)


def _too_deep(source: str) -> InputError:
    return InputError(f"{source} is nested beyond the limit of {MAX_DEPTH} levels.")


def _too_many(source: str) -> InputError:
    return InputError(f"{source} is over the limit of {MAX_VALUES:,} values, aliases included.")


def _check_events(text: str, source: str) -> None:
    """Refuse tags and excess before the recursive composer meets them."""
    depth = 0
    for number, event in enumerate(yaml.parse(text, Loader=yaml.BaseLoader)):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise _too_deep(source)
        if number > 2 * MAX_VALUES:
            raise _too_many(source)
        if getattr(event, "tag", None):
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise InputError(f"{source}, line {line}: tags (!) are not read. Quote the value.")


class _Converter:
    def __init__(self, source: str) -> None:
        self.source = source
        self.values = 0

    def value(self, node: yaml.Node, depth: int, as_text: bool = False) -> Any:
        self.values += 1
        if self.values > MAX_VALUES:
            raise _too_many(self.source)
        if depth > MAX_DEPTH:
            raise _too_deep(self.source)
        if isinstance(node, yaml.ScalarNode):
            found = node.value if node.style else _plain(node.value)
            return node.value if as_text and found is not None else found
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, depth + 1, as_text) for item in node.value]
        mapping: dict[str, Any] = {}
        for key, item in node.value:
            where = f"{self.source}, line {key.start_mark.line + 1}"
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{where}: a key must be a word, not a list or a mapping.")
            if key.value in mapping:
                raise InputError(f"{where}: the key {quoted(key.value)} is repeated. Keep one.")
            mapping[key.value] = self.value(item, depth + 1, as_text or (depth, key.value) == _TEXT)
        return mapping


def _plain(text: str) -> Any:
    if _INTEGER.fullmatch(text):
        return int(text)
    if _FLOAT.fullmatch(text):
        return float(text)
    return _WORDS.get(text.lower(), text)


class _Dumper(yaml.SafeDumper):
    """Quotes text that `parse_yaml` would otherwise read as a number or a keyword."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        plain = _plain(text) == text and "\u00a0" not in text
        return self.represent_scalar("tag:yaml.org,2002:str", text, None if plain else '"')

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(str, _Dumper.represent_text)


def dump_yaml(values: Any) -> str:
    """Text that `parse_yaml` reads back as `values`."""
    return yaml.dump(values, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)
