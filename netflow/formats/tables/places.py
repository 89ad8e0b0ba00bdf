"""Headers that name a kind of place, such as Plant or Customer ID, and those that name something else."""

import re

from netflow.formats.tables.vocabulary import FILLERS, PLACES, field_of, word_set, words

_ECHELONS = (
    "supplier vendor mine farm grower",
    "plant factory mill producer manufacturer refinery",
    "port terminal hub warehouse wh dc depot distributor crossdock",
    "customer cust client market store shop retailer outlet consumer",
)
CUSTOMERS = len(_ECHELONS) - 1
"""The last echelon."""
_BESIDE_STEM = word_set("id name code no nr number index from to origin destination source target")
_NO_PLACE = word_set(
    "carrier haulier forwarder mode lane route arc edge link leg order shipment vehicle truck driver service "
    "status type class category note notes comment comments remark remarks description currency unit uom contract "
    "scenario email phone manager owner"
)


def echelon(header: str) -> int | None:
    """How far down a supply chain the kind of place in a header such as "Plant" or "Customer ID" lies."""
    core = [word.removesuffix("s") for word in words(header) if word not in FILLERS]
    return next((rank for rank, kinds in enumerate(_ECHELONS) if len(core) == 1 and core[0] in kinds.split()), None)


def names_places(header: str) -> bool:
    """Whether the header is like Node, Site B, Plant or Customer."""
    said = words(header)
    return (
        field_of(header) == "node"
        or (len(said) == 2 and said[0] in PLACES and len(said[1]) == 1)
        or place_kind(header) is not None
    )


def place_kind(header: str) -> int | None:
    """The echelon of a header that is a kind of place, though it may have other words too: "Shipping plant"."""
    core = stem(header).split()
    return 2 if core[:1] == ["distribution"] else echelon(core[-1]) if 0 < len(core) < 3 else None


def stem(header: str) -> str:
    """The kind of thing that a header names: "warehouse" for "From warehouse ID" and for "Warehouses"."""
    rest = (
        [word for word in words(header) if word not in _BESIDE_STEM] if not re.fullmatch(r"column \d+", header) else []
    )
    return " ".join(word.removesuffix("s") if len(word) > 2 else word for word in rest)


def names_no_place(header: str) -> bool:
    """Whether the header is like Carrier or Lane ID, whose names are no nodes."""
    return bool(_NO_PLACE.intersection(words(header))) and not names_places(header)
