"""Columns of a node table whose meaning depends on the row's node: a capacity and a price."""

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.choosing import choice, chosen
from netflow.formats.tables.reading import TableReading, node_tables, of_kind
from netflow.formats.tables.vocabulary import SOURCE_WORDS, words
from netflow.model.messages import Remedy
from netflow.model.vector import Mask


def with_supply(readings: list[TableReading], *, even_zero: bool) -> Cells:
    """The nodes whose supply some table states."""

    def rows(reading: TableReading, field: str) -> Mask:
        return reading.filled(field) if even_zero or field not in reading else reading.numerals(field).vector(".") > 0

    tables = node_tables(readings)
    stated = [cells.take(reading["node"], rows(reading, "supply") | rows(reading, "amount")) for reading in tables]
    return cells.join(stated + [r["source"] for r in of_kind(readings, "commodities") if "source" in r])


def capacity_as_supply(reading: TableReading, entered: Cells, supplied: Cells) -> TableReading:
    """In a table that mixes plants and warehouses, the capacity of a plant with no supply is its supply."""
    if "capacity" not in reading or reading.declared or chosen(reading).get("supply") == "":
        return reading
    given = reading.filled("capacity") & ~reading.numerals("capacity").bad
    message = "With a capacity of 0 the node can't receive its demand. Leave the capacity empty for no limit."
    reading.mention(given & ~reading.numbers("capacity").nonzero() & demands(reading), "capacity", message)
    plants = given & ~cells.among(reading["node"], cells.join([entered, supplied]))
    plants &= ~reading.flags("isolated") & ~reading.numbers("demand").nonzero()
    if not plants.any():
        return reading
    reading.mention(plants, "capacity", "No arc enters this node and it has no supply, so its capacity is its supply.")
    return reading.moved("capacity", "supply", plants)


def demands(reading: TableReading) -> Mask:
    """The rows that hold a demand."""
    by_role = reading.filled("amount")
    if "amount" in reading and "role" in reading:
        by_role = by_role & ~reading.lookup("role", SOURCE_WORDS)[0]
    return (reading.numbers("supply") < 0) | reading.numbers("demand").nonzero() | by_role


def with_prices(tables: list[TableReading]) -> tuple[list[TableReading], bool]:
    """With each price as a penalty where it is a selling price, or else as a cost; and whether anything is sold."""
    if not any("price" in reading for reading in tables):
        return tables, False
    buyers = cells.join([cells.take(reading["node"], demands(reading)) for reading in tables])
    settled = [_with_price(reading, buyers) if "price" in reading else (reading, False) for reading in tables]
    sells = any(sold for _, sold in settled)
    for reading in (reading for reading in tables if sells and "price" not in reading):
        message = "Another table has selling prices, so this penalty counts as one in the profit."
        reading.mention(reading.filled("penalty"), "penalty", message)
    return [reading for reading, _ in settled], sells


def _with_price(reading: TableReading, buyers: Cells) -> tuple[TableReading, bool]:
    header, priced = reading.fields["price"], reading.filled("price") & ~reading.numerals("price").bad
    says_sold = bool({"selling", "sell", "sale", "sales", "revenue"}.intersection(words(header)))
    supplies = reading.numbers("supply") > 0
    is_own_row = reading.filled("period") | reading.filled("commodity")
    sold = priced & ~(supplies & is_own_row) & (says_sold | cells.among(reading["node"], buyers))
    if (both := sold & reading.filled("penalty")).any():
        reading.report.ask(
            reading.fault("The demand has both a selling price and a penalty.", int(both.argmax()), "price"),
            Remedy("use the price", choice(reading, "penalty", "")),
            Remedy("use the penalty", choice(reading, "price", "")),
        )
    if sold.any() and (not says_sold or "revenue" in words(header)):
        message = "Read as the selling price of one unit, so a demand is met only where that pays."
        remedy = Remedy("To meet every demand,", choice(reading, "price", ""))
        reading.report.note(reading.fault(message, field="price"), remedy)
    rest = priced & ~sold & reading.numbers("price").nonzero()
    bought = rest & ~reading.filled("cost") & np.logical_not(says_sold)
    reading.mention(bought, "price", "The node has no demand, so its price was read as its cost per unit.")
    reading.mention(rest & ~bought, "price", "The row has no demand, so its price is not used.")
    return reading.moved("price", "cost", bought).moved("price", "penalty", sold), bool(sold.any())
