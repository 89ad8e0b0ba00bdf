"""Values that are written in another unit than the model's: per month, in days, as percentages or as losses."""

from fractions import Fraction

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.choosing import choice
from netflow.formats.tables.periods import Unit, unit_in
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.timeline import Timeline
from netflow.formats.tables.vocabulary import words
from netflow.model.messages import Remedy
from netflow.model.vector import Mask, Vector
from netflow.model.wording import counted

_LENGTHS = (
    {Unit.MINUTE: 1, Unit.HOUR: 60, Unit.DAY: 1_440, Unit.WEEK: 10_080},
    {Unit.MONTH: 1, Unit.QUARTER: 3, Unit.YEAR: 12},
)
"""Units within one group convert exactly."""
_PER_PERIOD = ("capacity", "lower", "supply", "demand", "holding_cost")


def in_periods(reading: TableReading, timeline: Timeline) -> TableReading:
    """With fixed costs for the whole plan, and transit times in periods."""
    if "fixed_cost" in reading:
        reading = _fixed_cost_in_all(reading, timeline)
    if timeline.unit in (None, Unit.PERIOD):
        return reading
    for field in (field for field in _PER_PERIOD if field in reading):
        if (unit := unit_in(reading.fields[field])) not in (None, Unit.PERIOD, timeline.unit):
            trouble = f"The header says per {unit}, but the values were read as written, per {timeline.unit}."
            reading.report.note(reading.fault(f"{trouble} Convert them if that is wrong.", field=field))
    return _transit_in_periods(reading, timeline) if "transit_time" in reading else reading


def _fixed_cost_in_all(reading: TableReading, timeline: Timeline) -> TableReading:
    if (unit := unit_in(reading.fields["fixed_cost"])) is None:
        return reading
    if timeline.length and unit in (timeline.unit, Unit.PERIOD):
        message = f"The fixed cost is per {unit}, so it is paid for {counted(timeline.length, unit)}."
        reading.report.inform(reading.fault(message, field="fixed_cost"))
        return reading.with_numbers("fixed_cost", reading.numbers("fixed_cost") * timeline.length)
    because = f"the periods are not {unit}s" if timeline.length else "no supply or demand has a period"
    message = f"The fixed cost is per {unit}, but {because}, so it is paid once, as written."
    remedy = f"If the plan covers more or less than one {unit}, give the cost for the whole plan."
    reading.report.note(reading.fault(f"{message} {remedy}", field="fixed_cost"))
    return reading


def _transit_in_periods(reading: TableReading, timeline: Timeline) -> TableReading:
    field, header = "transit_time", reading.fields["transit_time"]
    unit = unit_in(" ".join(reading.numerals(field).units())) or unit_in(header)
    if unit in (timeline.unit, Unit.PERIOD) or not (times := reading.numbers(field)).any():
        return reading
    if unit is None:
        if header != field:
            message = f"The transit times have no unit, so they were read as {timeline.unit}s, like the periods."
            reading.report.note(reading.fault(message, field=field))
        return reading
    lengths = next((group for group in _LENGTHS if unit in group and timeline.unit in group), None)
    uneven = times.nonzero()
    if lengths and timeline.unit:
        times = times * Fraction(lengths[unit], lengths[timeline.unit])
        uneven = times.fractional()
    if not uneven.any():
        reading.report.inform(reading.fault(f"The {unit}s were converted to {timeline.unit}s.", field=field))
        return reading.with_numbers(field, times)
    trouble = f"The transit times are in {unit}s, but the periods are {timeline.unit}s."
    reading.report.ask(
        reading.fault(f"{trouble} Give them in whole {timeline.unit}s, or ignore them.", int(uneven.argmax()), field),
        Remedy(f"all arrives in the {timeline.unit} in which it leaves", choice(reading, field, "")),
    )
    return reading


def with_yields(reading: TableReading) -> TableReading:
    """With a yield of 95 under "Yield %" as 0.95, and with a loss as the yield that it leaves."""
    if "yield" in reading:
        yields, bare = reading.numbers("yield"), _without_percent_sign(reading, "yield")
        if _says_percent(reading.fields["yield"]) and (bare & (yields > 2)).any():
            reading.report.inform(reading.fault("The yields were read as percentages.", field="yield"))
            return reading.with_numbers("yield", _hundredths(yields, bare))
        if not (bare & (yields > 100)).any():
            message = "The yield was read as written, so far more arrives than is sent. If it is a percentage, add %."
            reading.mention(bare & (yields >= 50), "yield", message)
    elif "loss" in reading:
        losses, bare = reading.numbers("loss"), _without_percent_sign(reading, "loss")
        # A spreadsheet stores the 5% that it shows as 0.05.
        headed = _says_percent(reading.fields["loss"]) and not reading.table.body.typed
        in_percent = headed or (bare & (losses >= 1)).any()
        losses = _hundredths(losses, bare) if in_percent else losses
        wrong = (losses < 0) | (losses >= 1)
        reading.reject(
            wrong, "loss", "A loss must be at least 0% and below 100%. Give the share that is lost, like 5%."
        )
        if (bare & losses.nonzero()).any():
            example = "5 is a loss of 5%" if in_percent else "0.05 is a loss of 5%"
            reading.report.note(
                reading.fault(f"Read as the share of what is sent that is lost: {example}.", field="loss")
            )
        reading = reading.with_numbers("loss", -losses.where(~wrong) + 1)
        return reading.moved("loss", "yield", np.ones(len(reading), dtype=bool))
    return reading


def _says_percent(header: str) -> bool:
    return "%" in header or bool({"percent", "percentage", "pct"}.intersection(words(header)))


def _without_percent_sign(reading: TableReading, field: str) -> Mask:
    return reading.filled(field) & (cells.without(reading[field], b"%")[1] < 0)


def _hundredths(values: Vector, rows: Mask) -> Vector:
    return values.where(~rows, values * Fraction(1, 100))
