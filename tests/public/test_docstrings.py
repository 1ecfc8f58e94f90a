"""What ruff cannot check: that a section is there at all, and that there is an example."""

import inspect
import re

import pytest

import colomoto_modules as cm


def public_callables():
    for name in cm.__all__:
        thing = getattr(cm, name)
        if inspect.isfunction(thing):
            yield pytest.param(thing, id=name)
        for member, method in inspect.getmembers(thing, inspect.isfunction):
            if not member.startswith("_") and method.__module__.startswith("colomoto_modules"):
                yield pytest.param(method, id=f"{name}.{member}")


@pytest.mark.parametrize("function", list(public_callables()))
def test_help_has_each_parameter_the_result_and_an_example(function):
    text, signature = inspect.getdoc(function), inspect.signature(function)
    sections = dict(re.findall(r"^(\w+):\n((?: .*\n?)+)", text, re.MULTILINE))
    described = re.findall(r"^    (\w+): ", sections.get("Args", ""), re.MULTILINE)
    assert described == [name for name in signature.parameters if name != "self"]
    assert ("Returns" in sections) == (signature.return_annotation is not None)
    assert "Raises" in sections or "self" in signature.parameters
    assert ">>> " in sections["Examples"]
