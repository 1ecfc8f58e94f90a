"""One small network in every format, and ways to see what a model means."""

import io
import zipfile
from itertools import product

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.network.expression import evaluate
from colomoto_modules.network.model import rule_of


def tables(model):
    """Each variable's truth table, over the states of the sorted variables."""
    names = sorted(model.variables)
    states = [dict(zip(names, bits, strict=True)) for bits in product((0, 1), repeat=len(names))]
    return {n: [evaluate(rule_of(model, n), state, 0, 1) for state in states] for n in names}


def assert_means(model, **rules):
    assert tables(model) == tables(read(rules))


def apply(operator, *operands):
    """MathML, in which a string that is not markup is a name, and an int a number."""
    parts = [
        f"<cn type='integer'>{x}</cn>"
        if isinstance(x, int)
        else x
        if "<" in x
        else f"<ci> {x} </ci>"
        for x in operands
    ]
    return f"<apply><{operator}/>{''.join(parts)}</apply>"


def transition(target, *terms, default=0, inputs=""):
    listed = "".join(
        f"<qual:functionTerm qual:resultLevel='{level}'><math>{math}</math></qual:functionTerm>\n"
        for level, math in terms
    )
    return (
        f"<qual:transition><qual:listOfInputs>{inputs}</qual:listOfInputs><qual:listOfOutputs>"
        f"<qual:output qual:qualitativeSpecies='{target}' qual:transitionEffect='assignmentLevel'/>"
        f"</qual:listOfOutputs><qual:listOfFunctionTerms>\n{listed}"
        f"<qual:defaultTerm qual:resultLevel='{default}'/>"
        "</qual:listOfFunctionTerms></qual:transition>\n"
    )


def sbml(species, *transitions):
    """``species`` maps each id to its maxLevel, or to the text of its attributes."""
    listed = "".join(
        f"<qual:qualitativeSpecies qual:id='{key}' "
        + (f"qual:maxLevel='{value}'" if isinstance(value, int) else value)
        + "/>\n"
        for key, value in species.items()
    )
    return (
        "<?xml version='1.0' encoding='UTF-8'?>\n"
        "<sbml xmlns:qual='http://www.sbml.org/sbml/level3/version1/qual/version1'><model>\n"
        f"<qual:listOfQualitativeSpecies>\n{listed}</qual:listOfQualitativeSpecies>\n"
        f"<qual:listOfTransitions>\n{''.join(transitions)}</qual:listOfTransitions></model></sbml>\n"
    )


def node(name, maximum=1, *, functions=(), parameters=(), more=""):
    rules = [f"<parameter idActiveInteractions=' {on}' val='{k}'/>" for k, on in parameters]
    rules += [
        f"<value val='{k}'><exp str='{text.replace('&', '&amp;')}'/></value>"
        for k, text in functions
    ]
    return f"<node id='{name}' maxvalue='{maximum}' {more}>{''.join(rules)}</node>"


def edge(source, target, more="minvalue='1'", key=None):
    return f"<edge id='{key or f'{source}:{target}'}' from='{source}' to='{target}' {more}/>"


def ginml(*parts, order=""):
    return (
        "<?xml version='1.0' encoding='UTF-8'?>\n<!DOCTYPE gxl SYSTEM 'GINML_2_2.dtd'>\n"
        f"<gxl><graph class='regulatory' id='toy' nodeorder='{order}'>\n"
        + "\n".join(parts)
        + "\n</graph></gxl>\n"
    )


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


SWITCH = {"a": "u & !b", "b": "!a", "u": "u"}
"""The network that each of the texts below describes."""

TEXTS = {
    "bnet": "targets, factors\na, u & !b\nb, !a\n",
    "booleannet": "# toy\na = b = False\n1: a* = u and not b\n2: b *= not a\n",
    "boolsim": "u -> a\nb -| a\n^a -> b\nu -> u\n",
    "aeon": "#name:toy\nu -> a\nb -| a\na -|? b\n$a: u & !b\n$b: a => false\n",
    "mnet": "a:1 <- u & !b:1\nb <- !a\n",
    "equations": "a = ( u AND NOT ( b ) )\nb = ~a\n",
    "boolfunctions": "a: u & !b\nb: !a\n",
    "cnet": (
        ".v 3\n.l 1 a\n.l 2 b\n.l 3 u\n\n"
        ".n 1 2 3 2\n10 1\n0- 0\n\n.n 2 1 1\n0 1\n\n.n 3 1 3\n1 1\n.e End of file\n"
    ),
    "maboss": (
        "$k = 2;\nnode a { logic = u AND NOT b; }\n"
        "Node b {\n on = !a; // b\n rate_up = @on ? $k * 0.5 : 0;\n rate_down = a;\n}\nnode u {}\n"
    ),
    "primes": (
        '{"a": [[{"u": 0}, {"b": 1}], [{"u": 1, "b": 0}]],\n "b": [[{"a": 1}], [{"a": 0}]]}\n'
    ),
    "sbml": sbml(
        {"a": 1, "b": 1, "u": 1},
        transition("a", (1, apply("and", apply("eq", "u", 1), apply("lt", "b", 1)))),
        transition("b", (0, apply("geq", "a", 1)), default=1),
    ),
    "ginml": ginml(
        node("a", functions=[(1, "u & !b")]),
        node("b", parameters=[(1, "")]),
        node("u", more="input='true'"),
        edge("u", "a"),
        edge("b", "a"),
        edge("a", "b"),
    ),
}
