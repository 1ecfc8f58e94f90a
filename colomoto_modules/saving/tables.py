"""A DataFrame, to and from JSON, in which 1, "1" and a count of any length each stay themselves."""

from math import isfinite
from typing import Any

import numpy as np
import pandas as pd

from ..display.tables.checks import CheckFrame
from ..display.tables.frames import noted
from ..display.tables.probabilities import ENDS, SCHEDULE, curve_ends
from ..supervision import interruptible
from ..table_reader import table_notes
from ..wording import Count, digits
from .document import Field, Json

EXACT = 1 << 53
"""From here on, many readers of JSON round an integer."""

_NONE = type(None)
_TYPES: dict[str, tuple[Any, tuple[type, ...]]] = {
    "integer": ("int64", (int, Count)),
    "optional integer": ("Int64", (int, Count, _NONE)),
    "number": ("float64", (float, int, Count, _NONE)),
    "boolean": ("bool", (bool,)),
    "text": (pd.Series([""]).dtype, (str, _NONE)),  # It depends on the version of pandas.
    "mixed": (object, (str, int, Count, float, bool, _NONE)),
}
"""For each type of column: its dtype, and what its cells may be."""


def write_table(table: "pd.DataFrame") -> Json:
    index = [table.index.get_level_values(k) for k in range(table.index.nlevels)]
    columns = [column for _, column in table.items()]
    notes = table_notes(table)
    cells = map(_write_column, (*index, *columns))
    return {
        "index": list(map(_write_heading, index)),
        "columns": list(map(_write_heading, columns)),
        "rows": list(map(list, zip(*cells, strict=True))),
        **({"notes": notes} if notes else {}),
        **({"is_check": True} if isinstance(table, CheckFrame) else {}),
        **_write_course(table),
    }


def _write_course(table: "pd.DataFrame") -> Json:
    """What the chart of a time course needs beside its rows."""
    if ENDS not in table.attrs:
        return {}
    schedule = [{"time": t, "label": label} for t, label in table.attrs.get(SCHEDULE, [])]
    ends = {name: {"low": low, "high": high} for name, (low, high) in curve_ends(table).items()}
    return {"schedule": schedule, "ends": ends}


def _read_course(root: Field) -> dict[str, Any]:
    if "ends" not in root:
        return {}
    entries = root["schedule"].elements()
    ends = {}
    for name, field in root["ends"].members().items():
        low, high = ends[name] = [field[side].of(float, int) for side in ("low", "high")]
        if not 0 <= low <= high <= 1:
            raise field.fault("must be a range of probabilities")
    return {SCHEDULE: [[e["time"].of(float, int), e["label"].of(str)] for e in entries], ENDS: ends}


def read_table(root: Field) -> "pd.DataFrame":
    depth = len(root["index"].elements())
    if not depth:
        raise root["index"].fault("must not be empty")
    headings = [*root["index"].elements(), *root["columns"].elements()]
    rows = root["rows"].elements()
    for row in interruptible(rows):
        if len(row.of(list)) != len(headings):
            raise row.fault(f"must have {len(headings)} cells")
    cells = [row.elements() for row in rows]
    labels = [_read_cell(heading["name"]) for heading in headings]
    columns = [_read_column(each, [row[k] for row in cells]) for k, each in enumerate(headings)]
    table = pd.DataFrame(dict(enumerate(columns[depth:])), index=range(len(rows)))
    table.columns = labels[depth:]
    index = [pd.Index(columns[k], dtype=columns[k].dtype) for k in range(depth)]
    table.index = index[0] if depth == 1 else pd.MultiIndex.from_arrays(index)
    table.index.names = labels[:depth]
    if "is_check" in root and root["is_check"].of(bool):
        table = CheckFrame(table)
    table.attrs |= _read_course(root)
    return noted(table, (note.of(str) for note in root.optional_list("notes")))


def _write_heading(column: Any) -> Json:
    dtype = column.dtype
    if isinstance(dtype, pd.StringDtype):
        kind = "text"
    elif isinstance(dtype, np.dtype):
        kind = {"i": "integer", "f": "number", "b": "boolean"}.get(dtype.kind, "mixed")
    else:
        kind = {"i": "optional integer", "f": "number"}.get(dtype.kind, "mixed")
    return {"name": _write_cell(column.name, column.name), "type": kind}


def _write_column(column: Any) -> list[object]:
    """Only a column of objects tells NaN from None."""
    has_type = column.dtype != object
    cells = zip(column.tolist(), column.isna(), strict=True)
    return [None if gone and has_type else _write_cell(cell, column.name) for cell, gone in cells]


def _write_cell(value: object, label: object) -> object:
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    if value is None or value is pd.NA:
        return None
    if isinstance(value, bool | str):
        return value
    if isinstance(value, int):
        return value if abs(value) < EXACT else {"integer": digits(value)}
    if isinstance(value, float):
        return value if isfinite(value) else {"number": str(value)}
    raise TypeError(
        f"cannot save column {label!r}: labels and cells must be numbers, text, True, False or "
        f"missing, not {type(value).__name__}"
    )


def _read_column(heading: Field, fields: list[Field]) -> "pd.Series":
    kind = heading["type"].among(_TYPES, f"one of: {', '.join(_TYPES)}")
    dtype, allowed = _TYPES[kind]
    cells = list(map(_read_cell, interruptible(fields)))
    for field, cell in zip(fields, cells, strict=True):
        too_long = kind != "mixed" and isinstance(cell, int) and not -(2**63) <= cell < 2**63
        if too_long or type(cell) not in allowed:
            raise field.fault(f"does not fit a column of type {kind!r}")
    return pd.Series(cells, dtype=dtype)


def _read_cell(field: Field) -> object:
    if not isinstance(field.value, dict | list):
        return field.value
    if isinstance(field.value, dict) and "number" in field.value:
        return float(field["number"].among(("nan", "inf", "-inf"), '"nan", "inf" or "-inf"'))
    return Count(field["integer"].digits(signed=True))
