"""The fields of each kind of table, and the headers that people give them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

ARC_VALUES = ("capacity", "lower", "cost", "cost2", "ratio", "mix", "transit_time", "period", "undirected")
NODE_VALUES = ("supply", "demand", "role", "storage", "holding_cost", "x", "y", "lon", "lat")
FIELDS = {
    "arcs": ("from", "to", *ARC_VALUES, "commodity", "arc", "supply", "demand"),
    "nodes": ("node", *NODE_VALUES, "commodity", "isolated"),
    "commodities": ("commodity", "source", "sink", "demand"),
}
KINDS = (*FIELDS, "matrix", "ignore")
AMOUNT = "amount"
"""Stands for a header that gives an amount, but not whether it is supplied or demanded."""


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


_SYNONYMS = {
    "from": "source src origin orig tail start begin sender shipper upstream departure fromloc node1 nodea "
    "von quelle de depuis origine origen desde origem van",
    "to": "target tgt destination dest dst head end sink receiver recipient consignee downstream arrival node2 nodeb "
    "nach ziel vers destino hasta destinazione naar",
    "capacity": "cap capacities upper upperbound ub upperlimit max maximum maxflow maximumflow limit maxcapacity "
    "uppercapacity bandwidth throughput kapazitat kapazitaet capacite capacidad capacidade capacita capaciteit",
    "lower": "lowerbound lb low lowerlimit min minimum minflow minimumflow mincapacity lowercapacity untergrenze",
    "cost": "cost1 costs unitcost costperunit price unitprice kosten preis cout prix costo coste custo precio",
    "cost2": "secondcost secondarycost co2 co2e emission emissions carbon ghg",
    "ratio": "share split splitratio splitshare proportion fraction distributionratio",
    "mix": "mixratio mixshare blend recipe assemblyratio",
    "transit_time": "transit leadtime traveltime traversaltime duration delay",
    "period": "departureperiod timeperiod",
    "undirected": "bidirectional twoway bothways bothdirections",
    "commodity": "commodities product sku good goods material produkt produit producto",
    "node": "nodes vertex name id location site facility city place label knoten noeud nodo standort ort",
    "supply": "supplies supplydemand netsupply available availability production offer "
    "angebot offre oferta offerta aanbod",
    "demand": "demands netdemand required requirement requirements need needs needed consumption orders "
    "bedarf nachfrage demande demanda domanda vraag",
    "role": "",
    "storage": "storagecapacity storagelimit maxstorage maxinventory inventorycapacity waitingcapacity",
    "holding_cost": "holding storagecost inventorycost waitingcost carryingcost",
    "x": "posx xpos xcoord coordx xcoordinate xposition easting",
    "y": "posy ypos ycoord coordy ycoordinate yposition northing",
    "lon": "long lng longitude",
    "lat": "latitude",
    "isolated": "",
    "arc": "",
    AMOUNT: "imbalance balance quantity qty net netflow netinflow netoutflow inflow outflow volume units value b "
    "rhs excess divergence demandsupply menge",
}
_LAST_RESORTS = {
    "from": "u i",
    "to": "v j",
    "cost": "weight distance dist length km miles mileage rate tariff freight fee toll fare",
    "cost2": "risk",
    "transit_time": "time days hours weeks",
    "role": "type kind nodetype",
}
# The first rule with a word in the header decides. A rule without a field keeps the header from all later ones.
_KEYWORDS = (
    ("", "total fixed setup reduced penalty shortage cumulative sum utilisation utilization used spare unused slack "
     "remaining unmet shadow actual optimal profit revenue margin currency uom date note notes comment"),
    ("holding_cost", "holding"),
    ("cost2", "co2 co2e emission emissions carbon ghg cost2"),
    ("cost", "cost costs price tariff kosten cout costo cost1"),
    ("transit_time", "transit leadtime lead duration"),
    ("lon", "lon lng longitude"),
    ("lat", "lat latitude"),
    ("storage", "storage"),
    ("demand", "demand demands demanded required requirement requirements"),
    ("supply", "supply supplies supplied available availability"),
    ("lower", "min minimum lower"),
    ("capacity", "capacity cap max maximum upper limit"),
    ("mix", "mix"),
    ("ratio", "ratio share"),
    ("from", "from origin source src tail"),
    ("to", "to destination dest target sink"),
)  # fmt: skip
_FILLERS = frozenset(
    [
        "node",
        "vertex",
        "id",
        "name",
        "code",
        "location",
        "loc",
        "site",
        "city",
        "facility",
        "point",
        "no",
        "number",
        "ship",
    ]
)
_TOTAL = re.compile(r"(grand |sub ?)?(totals?|sum|summe|gesamt|totale|totaal|suma|somme)( .*)?")


def _table(groups: dict[str, str], match: Match) -> dict[str, Meaning]:
    return {word: Meaning(field, match) for field, words in groups.items() for word in words.split()}


_HEADERS = {
    **_table(_LAST_RESORTS, Match.LAST_RESORT),
    **_table(_SYNONYMS, Match.SYNONYM),
    **{field.replace("_", ""): Meaning(field, Match.NAME) for field in _SYNONYMS},
}


def words(header: str) -> list[str]:
    """In lower case, without accents or punctuation, and split at the humps of StartNode."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", header[:200]) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold())


@lru_cache(maxsize=4096)
def meaning(header: str) -> Meaning | None:
    """The field that a header stands for. ``from`` and ``to`` stand for a commodity's source and sink too."""
    if named := re.match(r"(?i)(cost2?): ", header):
        return Meaning(named[1].lower(), Match.NAME)
    whole = words(header)
    bare = words(re.sub(r"\(.*?\)|\[.*?\]", " ", header[:200]))
    core = [word for word in bare if word not in _FILLERS]
    for spelling in (whole, bare):
        if found := _HEADERS.get("".join(spelling)):
            return found
    if not core:
        return Meaning("node", Match.SYNONYM) if bare and set(bare) - {"no", "number", "ship"} else None
    glued = re.sub(r"^node|(node|id|name|city)$", "", "".join(core))
    if (found := _HEADERS.get("".join(core)) or _HEADERS.get(glued)) and found.field in (
        "from",
        "to",
        "commodity",
        "node",
        "role",
        "supply",
        "demand",
        "x",
        "y",
    ):
        return Meaning(found.field, min(found.match, Match.SYNONYM))
    return _by_keyword(bare)


def _by_keyword(found: list[str]) -> Meaning | None:
    present = set(found)
    if len(found) > 7 or {"from", "to"} <= present or {"origin", "destination"} <= present:
        return None
    if {"supply", "demand"} <= present:
        return Meaning("supply" if found.index("supply") < found.index("demand") else AMOUNT, Match.KEYWORD)
    if present & {"min", "minimum"} and present & {"demand", "supply"}:
        return None
    if "total" in present and len(found) == 2 and present & {"supply", "demand", "capacity"}:
        present.remove("total")
    for field, keywords in _KEYWORDS:
        if present.intersection(keywords.split()):
            if field == "cost" and "per" in present and present & {"km", "mile", "kilometre", "kilometer"}:
                return None
            return Meaning(field, Match.KEYWORD) if field else None
    weak = [known for word in found if (known := _HEADERS.get(word)) and len(word) > 1]
    return next(
        (Meaning(k.field, Match.LAST_RESORT) for k in weak if k.field in ("cost", "transit_time", AMOUNT)), None
    )


def is_numeric(text: str) -> bool:
    """A quick look, for telling headers and names from values."""
    return bool(
        re.fullmatch(r"[-+−(]?\s?[$€£¥]?\s?-?[.,]?\d[\d.,/' \xa0\u202f]*([eE][-+]?\d+)?\s?[%$€£)]?", text[:100])
    )


def known_count(row: Iterable[str]) -> int:
    """How many different fields the cells name."""
    return len({found.field for cell in row if cell and (found := meaning(cell.strip()))})


def is_header(row: list[str]) -> bool:
    return known_count(row) > 1 and not any(map(is_numeric, row))


def is_total(text: str) -> bool:
    found = words(text)
    return bool(_TOTAL.fullmatch(" ".join(found))) or found[-1:] == ["total"]
