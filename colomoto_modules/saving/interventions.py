"""Interventions, to and from JSON."""

from colomoto_modules.questions.interventions.answer import Answer
from colomoto_modules.saving.fields import Field, Json
from colomoto_modules.saving.networks import read_bits


def write_interventions(answer: Answer) -> Json:
    return {
        "target": answer.target,
        "fix": answer.fixed,
        "candidates": list(answer.candidates),
        "values": list(answer.values),
        "max_size": answer.max_size,
        "interventions": list(map(dict, answer.found)),
    }


def read_interventions(root: Field) -> Answer:
    candidates = tuple(name.of(str) for name in root["candidates"].elements())
    place = {name: i for i, name in enumerate(candidates)}

    def held(field: Field) -> tuple[tuple[str, int], ...]:
        levels = field.members(place)
        return tuple((n, levels[n].natural()) for n in sorted(levels, key=place.__getitem__))

    return Answer(
        root["target"].of(str),
        read_bits(root["fix"], None),
        candidates,
        tuple(value.among((0, 1), "0 or 1") for value in root["values"].elements()),
        root["max_size"].natural(),
        tuple(map(held, root["interventions"].elements())),
    )
