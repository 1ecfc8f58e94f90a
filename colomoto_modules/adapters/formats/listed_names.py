"""The comment that ends an exported XML file, and lists the names that its ids could not spell.

Other tools skip it. The ``name`` of a node or a species could not do its job: modellers write
descriptions there, which must not rename their variables.
"""

import json
from collections.abc import Mapping

from colomoto_modules.errors import ModelError

_START, _END = "<!-- The names of the variables, by id: ", " -->"


def names_comment(names: Mapping[str, str]) -> list[str]:
    """The line that lists some names by their ids. An XML comment may not hold two hyphens."""
    return [_START + json.dumps(names).replace("--", r"-\u002d") + _END] if names else []


def with_listed_names(names: Mapping[str, str], text: str) -> dict[str, str]:
    """The name for each id, with those that a file lists in place of the given ones.

    >>> with_listed_names({"_4E": "_4E", "b": "b"}, names_comment({"_4E": "4---E"})[0])
    {'_4E': '4---E', 'b': 'b'}
    """
    start = text.rfind(_START) if text.rstrip().endswith(_END) else -1
    if start < 0:
        return dict(names)
    try:
        listed = json.loads(text[start + len(_START) :].partition(_END)[0])
        found = {key: listed.get(key, name) for key, name in names.items()}
        if len({name for name in found.values() if name.strip()}) == len(found):
            return found
    except (ValueError, AttributeError, RecursionError):
        pass
    cause = "this comment does not give each variable a name of its own: correct or remove it"
    raise ModelError(cause, line=text.count("\n", 0, start) + 1)
