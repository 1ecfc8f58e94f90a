"""A network and its formulas, to and from JSON."""

import math
import sys
from collections.abc import Collection, Iterable
from contextlib import suppress

from ..network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression
from ..network.model import MAX_COORDINATE, Curation, Edge, Extras, Model, Presets, Rate, Remarks
from ..network.spelling import key_text, parse_key
from ..network.start import are_weights
from ..supervision import interruptible
from .document import Field, Json

_CODES = {"0": FALSE, "1": TRUE, "!": NOT, "&": AND, "|": OR, "^": XOR}
_SIGNS = {code: sign for sign, code in _CODES.items()}
_OPERANDS: dict[str | int, int] = {NOT: 1, AND: 2, OR: 2, XOR: 2}


def write_formula(expression: Expression) -> list[str | list[str]]:
    """Postfix, so that it needs no grammar of names and no depth of brackets.

    >>> write_formula(("a", "&", NOT, AND))
    ['a', ['&'], '!', '&']
    """
    return [
        _SIGNS[token] if isinstance(token, int) else [token] if token in _CODES else token
        for token in interruptible(expression)
    ]


def read_formula(field: Field, names: Collection[str]) -> Expression:
    tokens: list[str | int] = []
    depth = 0
    for word in interruptible(field.of(list)):
        if isinstance(word, str) and word in _CODES:
            tokens.append(_CODES[word])
        else:
            name = word[0] if isinstance(word, list) and len(word) == 1 else word
            if not isinstance(name, str) or name not in names:
                raise field.fault(f"has {name!r:.60}, which is no variable and no operator")
            tokens.append(name)
        depth += 1 - _OPERANDS.get(tokens[-1], 0)
        if depth < 1:
            break
    if depth != 1:
        raise field.fault("must be one formula, with each operator after its operands")
    return tuple(tokens)


def write_network(model: Model) -> Json:
    extras = model.extras
    return {
        "source": model.source,
        "variables": list(model.variables),
        "inputs": list(model.inputs),
        "levels": {name: list(bits) for name, bits in model.levels.items()},
        "rules": {name: write_formula(rule) for name, rule in model.expressions.items()},
        "initial_states": _write_states(extras.initial_states),
        "mutants": _write_presets(extras.mutants),
        "unequal_rates": extras.unequal_rates,
        **{key: value for key, value in _write_optional(extras).items() if value},
    }


def read_network(field: Field) -> Model:
    variables = [name.of(str) for name in field["variables"].elements()]
    names = set(variables)
    if not names or len(names) < len(variables):
        raise field["variables"].fault("must list one name or more, each once")
    rules = {n: read_formula(rule, names) for n, rule in field["rules"].members(names).items()}
    inputs = [name.among(names, "a variable") for name in field["inputs"].elements()]
    if lost := sorted(names.difference(rules, inputs)):
        raise field["rules"].fault(f"lacks {lost[0]!r}, which is not an input")
    levels = _read_levels(field["levels"], names)
    extras = Extras(
        _read_states(field["initial_states"], names, levels),
        _read_presets(field["mutants"], {*names, *levels}),
        field["unequal_rates"].of(bool),
        {name: _read_rates(pair, names) for name, pair in _optional(field, "rates", names)},
        {name: bit.bit() for name, bit in _optional(field, "mutations", names)},
        {name: _read_draws(draws) for name, draws in _optional(field, "schedule", names)},
        _read_edges(field, names, levels),
        _read_curation(field["curation"]) if "curation" in field else Curation(),
    )
    source = field["source"].of(str, type(None))
    return Model(rules, order=variables, inputs=inputs, levels=levels, source=source, extras=extras)


def read_bits(field: Field, names: Collection[str] | None) -> dict[str, int]:
    """A value for each of some Boolean variables."""
    return {name: bit.bit() for name, bit in field.members(names).items()}


def _read_levels(field: Field, names: set[str]) -> dict[str, tuple[str, ...]]:
    levels = {}
    free = set(names)
    for name, listed in field.members().items():
        bits = tuple(bit.among(free, "a variable, in one list only") for bit in listed.elements())
        if name in names or not bits or len(set(bits)) < len(bits):
            raise listed.fault("must have a name of its own, and list each of its variables once")
        levels[name] = bits
        free.difference_update(bits)
    return levels


def _write_presets(presets: Presets) -> Json:
    usable = presets.usable.items()
    settings = {title: {key_text(key): x for key, x in each.items()} for title, each in usable}
    return {"settings": settings, "left_out": dict(presets.left_out)}


def _read_presets(field: Field, known: Collection[str]) -> Presets:
    usable = {}
    for title, setting in field["settings"].members().items():
        values = setting.members().items()
        usable[title] = {parse_key(key, known): x.of(int, float, str) for key, x in values}
    return Presets(usable, {name: why.of(str) for name, why in field["left_out"].members().items()})


def _write_states(states: Presets) -> Json:
    """The variables that start jointly are listed apart, since a key of JSON is one name."""
    alone = {
        title: {name: value for name, value in state.items() if isinstance(name, str)}
        for title, state in states.usable.items()
    }
    groups = [
        {"state": title, "variables": list(names), "values": list(map(list, rows))}
        | {"chances": list(rows.values())}
        for title, state in states.usable.items()
        for names, rows in state.items()
        if isinstance(names, tuple)
    ]
    return _write_presets(states._replace(usable=alone)) | ({"groups": groups} if groups else {})


def _read_states(field: Field, names: set[str], levels: Collection[str]) -> Presets:
    states = _read_presets(field, {*names, *levels})
    for group in field.optional_list("groups"):
        key = tuple(name.among(names, "a variable") for name in group["variables"].elements())
        rows = [tuple(bit.bit() for bit in row.elements()) for row in group["values"].elements()]
        chances = [chance.of(float, int) for chance in group["chances"].elements()]
        weights = dict(zip(rows, chances, strict=False))
        if not len(rows) == len(chances) == len(weights) or not are_weights(weights, len(key)):
            raise group.fault("must have one chance for each different row of values")
        states.usable[group["state"].among(states.usable, "an initial state")][key] = weights
    return states


def _write_optional(extras: Extras) -> Json:
    return {
        "edges": [{"from": a, "to": b, "value": bit} for (a, b), bit in extras.edges.items()],
        "rates": {
            name: {"up": _write_rate(up), "down": _write_rate(down)}
            for name, (up, down) in extras.rates.items()
        },
        "mutations": dict(extras.mutations),
        "schedule": {
            name: [{"time": time, "chance": chance} for time, chance in draws.items()]
            for name, draws in extras.schedule.items()
        },
        "curation": _write_curation(extras.curation),
    }


def _write_curation(curation: Curation) -> Json:
    remarks = [{"of": subject, **said._asdict()} for subject, said in curation.remarks.items()]
    whole = {"format": curation.format, "remarks": remarks, "unread": list(curation.unread)}
    return whole if remarks or curation.unread else {}


def _read_curation(field: Field) -> Curation:
    remarks = {}
    for remark in field["remarks"].elements():
        box = tuple(number.of(float, int) for number in remark["box"].elements())
        if len(box) not in (0, 2, 4) or any(abs(number) > MAX_COORDINATE for number in box):
            raise remark["box"].fault("must be empty, or have two or four coordinates")
        if not remark["of"].of(list):
            raise remark["of"].fault("must say what the remarks are about")
        remarks[_read_texts(remark["of"])] = Remarks(
            remark["title"].of(str),
            remark["comment"].of(str),
            _read_texts(remark["links"]),
            box,
            remark["xml"].of(str),
            {key: value.of(str) for key, value in remark["attributes"].members().items()},
        )
    return Curation(field["format"].of(str), remarks, _read_texts(field["unread"]))


def _read_texts(field: Field) -> tuple[str, ...]:
    return tuple(text.of(str) for text in field.elements())


def _write_rate(rate: Rate) -> list[Json]:
    """JSON has no infinity, so a rate is text."""
    return [{"rate": repr(number), "if": write_formula(condition)} for number, condition in rate]


def _optional(network: Field, key: str, names: set[str]) -> Iterable[tuple[str, Field]]:
    """The members of an object that only some networks have."""
    return network[key].members(names).items() if key in network else ()


def _read_rates(field: Field, names: set[str]) -> tuple[Rate, Rate]:
    return _read_rate(field["up"], names), _read_rate(field["down"], names)


def _read_rate(field: Field, names: set[str]) -> Rate:
    cases = []
    for case in field.elements():
        number = math.nan
        with suppress(ValueError):
            number = float(case["rate"].of(str))
        if not number > 0:
            raise case["rate"].fault("must be a positive number, as text")
        cases.append((number, read_formula(case["if"], names)))
    if not cases:
        raise field.fault("must list one rate or more")
    return tuple(cases)


def _read_draws(field: Field) -> dict[float, float]:
    draws = {}
    for entry in field.elements():
        time, chance = entry["time"].of(float, int), entry["chance"].of(float, int)
        if not (0 <= time <= sys.float_info.max and 0 <= chance <= 1):
            raise entry.fault("must have a time from 0 up, and a chance from 0 to 1")
        draws[float(time)] = float(chance)
    return draws


def _read_edges(network: Field, names: set[str], levels: Collection[str]) -> dict[Edge, int]:
    edges = {}
    for edge in network.optional_list("edges"):
        target = edge["to"].among({*names, *levels}, "a variable")
        edges[edge["from"].among(names, "a variable"), target] = edge["value"].bit()
    return edges
