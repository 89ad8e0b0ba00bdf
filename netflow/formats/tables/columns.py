"""Reading one field's cells as a column of the node or arc table."""

import numpy as np

from netflow.formats.tables.reading import TableReading
from netflow.model.fields import Column, Field, Kind


def read(reading: TableReading, field: Field) -> Column:
    """With the field's default for empty cells. Bad cells are reported."""
    name = field.name
    if name not in reading:
        return field.blank(len(reading))
    if field.kind is Kind.NUMBER:
        values, given = reading.numbers(name), reading.filled(name) & ~reading.numerals(name).bad
        return values if given.all() else values.where(given, field.default or 0)
    if field.kind is Kind.POSITION:
        axis = reading.numbers(name).floats()
        return np.where(reading.filled(name) & np.isfinite(axis), axis, np.nan)
    array = reading.flags(name) if field.kind is Kind.FLAG else reading.whole_numbers(name)
    return np.where(reading.filled(name), array, np.array(field.default))
