"""What the tests of saving share."""

import json
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import colomoto_modules as cm
from colomoto_modules.questions.attractors.selection import Selection

SAMPLES = Path(__file__).parent / "version_1"


def through_file(thing, folder, edit=None, **options):
    """What comes back, after ``edit`` has changed the document."""
    path = folder / "saved.json"
    cm.save(thing, path, **options)
    if edit:
        document = json.loads(path.read_text())
        edit(document)
        path.write_text(json.dumps(document))
    return cm.restore(path)


@contextmanager
def no_solving():
    with patch.object(Selection, "attractors", side_effect=AssertionError("it solved")):
        yield


def listed(attractors):
    return [(attractor.witness, attractor.pattern) for attractor in attractors]
