"""The .bnet format, as ``to_bnet`` writes it."""

from pathlib import Path

from colomoto_modules.adapters.formats.bnet import write_renamed
from colomoto_modules.exporting.curation import dropped_remarks
from colomoto_modules.exporting.output import Output, changed_names, dropped_extras, levels_as_bits
from colomoto_modules.network.model import Model
from colomoto_modules.network.renaming import plain_names

_FORMAT = ".bnet"


def write(model: Model, path: Path) -> Output:
    renaming = plain_names(model)
    losses = [
        *changed_names(_FORMAT, renaming),
        *levels_as_bits(_FORMAT, model, renaming),
        *dropped_extras(_FORMAT, model),
        *dropped_remarks(model.extras.curation),
    ]
    return Output({path: write_renamed(model, renaming).encode()}, losses)
