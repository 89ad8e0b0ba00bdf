"""The fields of each kind of table, and the headers that people give them."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise, takewhile

from netflow.formats.report import LABEL_MARK
from netflow.model import fields


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


ARC_VALUES = tuple(field.name for field in fields.ARC_FIELDS)
POSITIONS = ("x", "y", "lon", "lat")
_NODE_COLUMNS = ("supply", "demand", *(f.name for f in fields.NODE_FIELDS if f.name != "supply"), "lon", "lat")
NODE_VALUES = tuple(name for name in _NODE_COLUMNS if name not in (*ARC_VALUES, "open", "penalty"))
"""The columns that show a table to be about nodes. One that a table of arcs may have too shows nothing."""
SITE_VALUES = tuple(name for name in _NODE_COLUMNS if name not in NODE_VALUES)
"""The other columns about a node."""
FLAGS = (*(field.name for field in fields.FIELDS if field.kind is fields.Kind.FLAG), "isolated")
QUANTITIES = (
    *(field.name for field in fields.FIELDS if field.kind is fields.Kind.NUMBER),
    *("transit_time", "demand", "price", "loss"),
)
FIELDS = {
    "arcs": ("from", "to", *ARC_VALUES, "commodity", "arc", "supply", "demand", "loss", "year", "active"),
    "nodes": ("node", *_NODE_COLUMNS, "amount", "commodity", "period", "year", "price", "isolated"),
    "commodities": ("commodity", "source", "sink", "demand"),
}
KEYS = {"arcs": ("from", "to"), "nodes": ("node",), "commodities": ("source", "sink")}
"""By kind of table: the fields that hold the names of nodes, which it can't do without."""
NAME_FIELDS = tuple(field for keys in KEYS.values() for field in keys)
AMOUNTS = ("supply", "demand", "amount")
OTHER_SIDE = {"supply": "demand", "demand": "supply"}
KINDS = (*FIELDS, "matrix", "by-period", "by-commodity", "ignore")
ONE_WAY = ("oneway", "isoneway")
SOURCE_WORDS = frozenset(["source", "src", "s", "supply", "supplier", "origin", "producer", "plant", "factory"])
SINK_WORDS = frozenset(["sink", "t", "demand", "customer", "destination", "target", "consumer", "market", "store"])


class Match(IntEnum):
    """How sure the reading of a header is. The surest header of a field takes it."""

    LAST_RESORT = 1
    KEYWORD = 2
    SYNONYM = 3
    NAME = 4


@dataclass(frozen=True)
class Meaning:
    field: str
    match: Match


# Columns that only files have. Reading turns them into fields, or into commodities.
_FILE_COLUMNS = {
    "commodity": "commodities product sku good goods material produkt produit producto",
    "demand": "demands netdemand required requirement requirements need needs needed consumption orders "
    "bedarf nachfrage demande demanda domanda vraag",
    "lon": "long lng longitude",
    "lat": "latitude",
    "isolated": "",
    "loss": "losses lossrate lossfactor spoilage spoilagerate shrinkage scraprate yieldloss",
    "year": "",
    "arc": "",
    "amount": "imbalance balance quantity qty net netflow netinflow netoutflow inflow outflow volume units value b "
    "supplyordemand rhs excess divergence demandsupply menge",
}
_OPPOSITES = ("undirected", " ".join(("directed", *ONE_WAY)))  # Their values are turned round.
_PRICES = ("price", "sellingprice salesprice saleprice sellprice unitprice priceperunit revenue unitrevenue")
_PERIOD = re.compile("period|month|week|wk|quarter|date|day")
_BESIDE_PERIOD = re.compile(
    "due|delivery|demand|order|ship(ping)?|required|need(ed)?|plan(ning)?|calendar|fiscal|iso|forecast|start(ing)?|"
    "end(ing)?|of|no|number|id|name|year|departure"
)
_MONEY = frozenset(["cost", "costs", "charge", "charges", "fee", "fees", "kosten"])
_ONCE = frozenset(["fixed", "setup", "opening", "building", "construction"])
_SHORT = frozenset(["shortage", "stockout", "unmet", "lost", "shortfall"])
_TIME = re.compile("day|daily|(week|month|quarter|year)(ly)?|period|annum|annual")
# The first rule with a word in the header decides. A rule without a field keeps the header from all later ones.
_KEYWORDS = (
    ("", "total is reduced cumulative sum utilisation utilization used spare unused slack "
     "remaining shadow actual optimal profit margin currency uom date note notes comment"),
    ("penalty", "penalty"),
    ("", "gain fixed setup shortage unmet revenue loss"),
    ("yield", "yield"),
    ("holding_cost", "holding"),
    ("cost2", "co2 co2e emission emissions carbon ghg cost2"),
    ("cost", "cost costs price tariff kosten cout costo cost1"),
    ("transit_time", "transit leadtime lead duration"),
    ("lon", "lon lng longitude"),
    ("lat", "lat latitude"),
    ("storage", "storage"),
    ("demand", "demand demands demanded required requirement requirements needed"),
    ("supply", "supply supplies supplied available availability"),
    ("lower", "min minimum lower"),
    ("capacity", "capacity cap max maximum upper limit"),
    ("mix", "mix"),
    ("ratio", "ratio share"),
    ("from", "from origin orig source src tail"),
    ("to", "to destination dest dst target sink"),
)  # fmt: skip
_ANY_KEYWORD = word_set(" ".join(keywords for _, keywords in _KEYWORDS))
_VAGUE = frozenset(["min", "minimum", "lower", "max", "maximum", "upper", "limit", "share", "ratio", "mix"])
_NOT_FLOW = re.compile(
    "temp(erature)?|speed|height|width|length|depth|gradient|grade|age|life|time|minutes|hours|distance|km|voltage|"
    "pressure|axle|dwell|wait|stops|service|(sur)?charges?|fees?|spend|costs?|price|tariff"
)
"""Beside a vague word, these say that it bounds or divides something other than the flow: Min charge, Speed limit."""
_LABEL = re.compile("centre|center|code|id|account|type|class|category|band|zone|group|tier|status|flag")
"""After a word for a value, these make the column a label: Cost centre, Capacity class."""
PLACES = frozenset(["node", "vertex", "location", "loc", "site", "city", "facility", "point"])
FILLERS = PLACES | {"id", "name", "code", "no", "number", "ship"}
_MAY_HAVE_FILLERS = ("from", "to", "commodity", "node", "role", "supply", "demand", "x", "y")
_SIDE_WORDS = {
    **dict.fromkeys(("supply", "supplies", "available", "availability"), "supply"),
    **dict.fromkeys(("demand", "demands", "forecast", "required", "requirement", "requirements", "orders"), "demand"),
}
_MARGINS = {"supply": "supply", "capacity": "supply", "demand": "demand"}
_ONLY_IN_MARGINS = {"output": "supply", "stock": "supply", "allocation": "demand", "sales": "demand"}
_RESULTS = frozenset(["flow", "shipped", "delivered", "sent", "utilisation", "utilization", "unmet", "slack"])
_UNIT_LABEL = re.compile(
    r"[(\[]? ?([-–—−./]*|n/a|units?|einheit|unité|unidad):? ?[)\]]?|[(\[](name|id|text|code|node|none)[)\]]",
    re.IGNORECASE,
)
_WORD, _HUMP = re.compile(r"[^\W_]+"), re.compile("(?<=[a-z])(?=[A-Z])")
_TOTAL = re.compile(r"(grand |sub ?)?(totals?|sum|summe|gesamt|totale|totaal|suma|somme)( .*)?")


def _table(groups: Iterable[tuple[str, str]], match: Match) -> dict[str, Meaning]:
    return {word: Meaning(field, match) for field, words in groups for word in words.split()}


def _headers(kind: str) -> dict[str, Meaning]:
    """The headers that are known whole. Of a field that both nodes and arcs have, some are for one of the two."""
    own = [field for field in fields.FIELDS if field.table == kind or field.name not in SITE_VALUES or not kind]
    synonyms = [
        *((field.name, field.headers) for field in fields.FIELDS if field in own or kind == "nodes"),
        *(_OPPOSITES, *_FILE_COLUMNS.items(), *[_PRICES] * (kind == "nodes")),
    ]
    return {
        **_table(((field.name, field.weak_headers) for field in own), Match.LAST_RESORT),
        **_table(synonyms, Match.SYNONYM),
        **{field.replace("_", ""): Meaning(field, Match.NAME) for field, _ in synonyms},
    }


_HEADERS_BY_KIND = {kind: _headers(kind) for kind in ("", "arcs", "nodes")}
_HEADERS = _HEADERS_BY_KIND[""]


def words(header: str) -> list[str]:
    """In lower case, without accents or punctuation, and split at the humps of StartNode."""
    if not (plain := header[:200]).isascii():
        plain = "".join(c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
    return _WORD.findall(_HUMP.sub(" ", plain).casefold())


def meaning(header: str, kind: str = "") -> Meaning | None:
    """The field that a header stands for, in this kind of table if that is known.

    ``from`` and ``to`` stand for a commodity's source and sink too.
    """
    return _meaning(header, kind if kind in _HEADERS_BY_KIND else "")


@lru_cache(maxsize=2**15)  # More than a table may have columns, since every header is looked up many times.
def _meaning(header: str, kind: str) -> Meaning | None:
    whole = _HEADERS_BY_KIND[kind]
    # A row of numbers is tried as a header too, and may be thousands of cells long.
    if header.startswith(LABEL_MARK) or not header.strip("0123456789.,+-e"):
        return None
    if named := re.match(r"(?i)(cost2?): ", header):
        return Meaning(named[1].lower(), Match.NAME)
    bare = words(re.sub(r"\(.*?\)|\[.*?\]", " ", header[:200]))
    if len(bare) == 2 and bare[0] == "demand" and len(bare[1]) == 1:  # Demand A is not the Spanish demanda.
        return Meaning("demand", Match.KEYWORD)
    if found := whole.get("".join(words(header))) or whole.get("".join(bare)):
        return found
    if _names_a_period(bare):
        return Meaning("period", Match.LAST_RESORT)
    core = [word for word in bare if word not in FILLERS]
    if not core and set(bare) - {"no", "number", "ship"}:
        return Meaning("node", Match.SYNONYM)
    if bare[:1] in (["supply"], ["demand"]) and bare[1:] and bare[1] in PLACES and len(core) == 1:
        return Meaning("from" if bare[0] == "supply" else "to", Match.SYNONYM)
    found = _HEADERS.get("".join(core)) or _HEADERS.get(re.sub(r"^node|(node|id|name|city)$", "", "".join(core)))
    if found and found.field in _MAY_HAVE_FILLERS:
        return Meaning(found.field, min(found.match, Match.SYNONYM))
    priced = is_priced(header)
    if field := _by_phrase({*bare}, {*words(header)}, kind, priced=priced):
        return Meaning(field, Match.KEYWORD)
    found = _by_keyword(bare, priced=priced)
    # A weight or a distance is the cost of an arc, but not of a node.
    return None if found and kind == "nodes" and found == Meaning("cost", Match.LAST_RESORT) else found


def _names_a_period(found: list[str]) -> bool:
    """Whether a header is like Month or Due date. "Demand week" is one, but "Week demand" is a demand."""
    rest = [word for word in found if not _BESIDE_PERIOD.fullmatch(word)]
    return bool(rest) and all(map(_PERIOD.fullmatch, rest)) and found[-1] not in ("demand", "required", "needed")


def _by_phrase(bare: set[str], every: set[str], kind: str, *, priced: bool) -> str | None:
    """The fields that take two words to tell from a cost per unit. ``every`` has the words in brackets too."""
    is_money = priced or bool(bare & _MONEY)
    if bare & {"total", "actual", "cumulative", "centre", "center"}:
        return None
    if bare & {"holding", "storage", "inventory", "carrying"}:
        return "holding_cost" if is_money and kind == "nodes" and not bare & _ONCE else None
    if is_money and bare & _SHORT:
        return "penalty"
    if is_money and bare & _ONCE:
        return "fixed_cost"
    if bare & {"loss", "spoilage", "shrinkage"} and not is_money:
        return "loss" if bare & {"rate", "pct", "percent", "percentage", "transit", "share"} else None
    if kind != "nodes":
        return None
    if bare & {"price", "revenue"} and not bare & {"purchase", "buying", "cost", "shadow", "list", "min", "max"}:
        return "price"
    if "single" in bare and bare & {"source", "sourced", "sourcing"}:
        return "single_source"
    is_per_unit = bool(every & {"unit", "units", "handling", "production", "variable", "pallet", "t", "ton", "kg"})
    if is_money and not is_per_unit and any(map(_TIME.fullmatch, every)):
        return "fixed_cost"
    if (
        is_money
        and is_per_unit
        and not bare & {"min", "minimum", "max", "maximum", "co2", "carbon", "profit", "margin"}
    ):
        return "cost"
    return "capacity" if "throughput" in bare and not is_money else None


def known_headers() -> dict[str, str]:
    """The field of each header that is known whole, written in lower case without spaces."""
    return {header: found.field for header, found in _HEADERS.items()}


def field_of(header: str, kind: str = "") -> str | None:
    return found.field if (found := meaning(header, kind)) else None


def has_positions(found: Collection[str]) -> bool:
    """Whether these fields include both axes of a position."""
    return {"x", "y"} <= {*found} or {"lon", "lat"} <= {*found}


def side_named(text: str) -> str | None:
    """ "supply" or "demand", if a header or a table's name has a word for just one of them."""
    sides = {_SIDE_WORDS[word] for word in words(text) if word in _SIDE_WORDS}
    return sides.pop() if len(sides) == 1 else None


def margin_match(label: str) -> tuple[Match, str] | None:
    """How well a matrix's label matches "supply" or "demand", and which. "Demand 2" and "Supply A" are nodes."""
    if side := _ONLY_IN_MARGINS.get("".join(words(label))):
        return Match.LAST_RESORT, side
    known = meaning(label)
    if not known or known.field not in _MARGINS or re.search(r"\b(\d{1,2}|[A-Z])$", label):
        return None
    return known.match, _MARGINS[known.field]


def margin_side(label: str) -> str | None:
    found = margin_match(label)
    return found[1] if found and (found[0] is not Match.KEYWORD or _is_phrase(label)) else None


def _is_phrase(label: str) -> bool:
    """Whether "Plant capacity" is meant, and not a place such as Cap Town."""
    return bool({"capacity", *_SIDE_WORDS}.intersection(words(label)))


def names_a_total(label: str) -> bool:
    return words(label) in (["total"], ["totals"], ["sum"], ["grand", "total"])


def named_fields(row: list[str]) -> set[str]:
    """The fields that these cells clearly name. Single letters and mere keywords may as well be names of nodes."""
    return {found.field for cell in row if len(cell) > 1 and (found := meaning(cell)) and found.match > Match.KEYWORD}


def is_priced(header: str) -> bool:
    return bool(re.search(r"[$€£¥]|\b(USD|EUR|GBP)\b", header))


def is_about_results(header: str) -> bool:
    return bool(_RESULTS.intersection(words(header))) and "net" not in words(header)


def _by_keyword(found: list[str], *, priced: bool) -> Meaning | None:
    present = set(found)
    if not 0 < len(found) < 8:
        return Meaning("cost", Match.LAST_RESORT) if priced and not found else None
    if {"supply", "demand"} <= present:
        return Meaning("supply" if found.index("supply") < found.index("demand") else "amount", Match.KEYWORD)
    if present & {"min", "minimum"} and present & {"demand", "supply"}:
        return None
    if "per" in present and present & {"km", "mile", "kilometre", "kilometer"}:
        return None
    if present & _VAGUE and _measures_something_else(found):
        return Meaning("transit_time", Match.LAST_RESORT) if found[-2:] == ["time", "min"] else None
    for word, after in pairwise(found):
        if _LABEL.fullmatch(after) and word in _HEADERS and _HEADERS[word].field in (*ARC_VALUES, "supply", "demand"):
            return None
    if len(found) == 2 and present & {"supply", "demand", "capacity"}:
        present.discard("total")
    for field, keywords in _KEYWORDS if present & _ANY_KEYWORD else ():
        if present.intersection(keywords.split()) and (field not in ("from", "to") or _names_an_end(found, keywords)):
            return Meaning(field, Match.KEYWORD) if field else None
    weak = [known.field for word in found if len(word) > 1 and (known := _HEADERS.get(word))] + ["cost"] * priced
    return next(
        (Meaning(field, Match.LAST_RESORT) for field in ("cost", "transit_time", "amount") if field in weak), None
    )


def _measures_something_else(found: list[str]) -> bool:
    """In "Max flow per time unit", what follows "per" is only the unit."""
    subject = set(takewhile("per".__ne__, found))
    return any(map(_NOT_FLOW.fullmatch, subject)) and not subject & {"capacity", "flow", "transit", "lead", "holding"}


def _names_an_end(found: list[str], keywords: str) -> bool:
    """Whether a header names an end, as "Origin port" does but "Days to ship", "From/To" and "Destination 2" don't."""
    both = {"from", "to"} <= {*found} or {"origin", "destination"} <= {*found}
    return (
        not both
        and len(found[-1]) > 1
        and not found[-1].isdigit()
        and bool({found[0], found[-1]} & {*keywords.split()})
    )


def is_numeric(text: str) -> bool:
    """Whether the text looks like a number. It is a rough test, for telling headers and names from values."""
    return bool(
        re.fullmatch(r"[-+−(]?\s?[$€£¥]?\s?-?[.,]?\d[\d.,/' \xa0\u202f]*([eE][-+]?\d+)?\s?[%$€£)]?", text[:100])
    )


def known_count(row: Iterable[str]) -> int:
    """How many different fields the cells name."""
    return len({found.field for cell in row if cell and (found := meaning(cell.strip()))})


def is_header(row: list[str]) -> bool:
    return known_count(row) > 1 and not any(map(is_numeric, row))


def suggests_scale(text: str) -> bool:
    """Whether the text says that numbers are scaled, as "Cost ($000)" and "All amounts in thousands" do."""
    return bool(re.search(r"000s?\b|thousand|million", text, re.IGNORECASE))


def is_unit_label(text: str) -> bool:
    """Whether a row of units may have this where other rows have a name: nothing, a dash, "Unit" or "(text)"."""
    return bool(_UNIT_LABEL.fullmatch(text))


def is_total(text: str) -> bool:
    found = words(text)
    return bool(_TOTAL.fullmatch(" ".join(found))) or found[-1:] == ["total"]
