"""The currencies and units that headers name."""

import re

from netflow.formats.tables.vocabulary import word_set, words

ANY_UNIT = "unit"
DISTANCES = ("km", "mile")

_CURRENCY = re.compile(
    r"[$€£¥₹]|(?<![a-z])(usd|eur|gbp|chf|jpy|cny|inr|aud|sek|nok|dkk|pln|brl|mxn|zar)(?![a-z])", re.I
)
_SYMBOLS = {"USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "CNY": "¥", "INR": "₹"}
_SAME = {
    **dict.fromkeys(("item", "piece", "pc", "each", "ea"), ANY_UNIT),
    **dict.fromkeys(("t", "tonne", "mt"), "ton"),
    **dict.fromkeys(("kilometre", "kilometer", "tkm"), "km"),
    **dict.fromkeys(("truckload", "lorry", "ftl"), "truck"),
    "mi": "mile",
    "kilo": "kg",
    "kilogram": "kg",
    "pound": "lb",
    "l": "litre",
    "liter": "litre",
    "boxe": "box",
}
_LOADS = word_set("truck van trailer vehicle container wagon railcar barge vessel load trip shipment delivery order")
_GOODS = word_set("unit ton kg lb cwt pallet case crate box carton bag drum barrel litre gallon bushel m3 teu mwh kwh")
_LENGTHS = word_set("distance dist km kms kilometre kilometres kilometer kilometers mi miles mileage")
_UNCOUNTED = ("kg", "lb", "cwt", "m3", "teu", "mwh", "kwh")


def _unit(word: str) -> str | None:
    singular = word.removesuffix("s") or word
    found = _SAME.get(singular, singular)
    return found if found in _LOADS or found in _GOODS or found in DISTANCES else None


def cost_unit(header: str) -> str | None:
    """What a cost is for: "crate" for "Cost per crate" and "$/crate", and "km" for "Rate per ton-km"."""
    found = words(header.replace("/", " per "))
    units = [unit for word in found[found.index("per") + 1 :][:3] if (unit := _unit(word))] if "per" in found else []
    return next((unit for unit in units if unit in DISTANCES), units[0] if units else None)


def amount_unit(header: str) -> str | None:
    """What an amount is counted in: "pallet" for "Demand (pallets per week)"."""
    found = words(header.replace("/", " per "))
    units = (_unit(word) for word in found[: found.index("per") if "per" in found else None][1:])
    return next((unit for unit in units if unit and unit not in (*DISTANCES, "order", "delivery", "shipment")), None)


def plural(unit: str) -> str:
    return unit if unit in _UNCOUNTED else "boxes" if unit == "box" else f"{unit}s"


def is_load(word: str | None) -> bool:
    """Whether it is a vehicle or a trip, which holds many units."""
    return word is not None and _unit(word) in _LOADS


def is_distance(header: str) -> bool:
    said = {*words(header)}
    is_rate = (
        said & {"cost", "costs", "rate", "rates", "price", "prices", "per"} or "/" in header or currency_in(header)
    )
    return bool(said & _LENGTHS) and not is_rate


def distance_unit(header: str) -> str:
    """ "miles" for Mileage, "km" for "Distance (km)", and "" if the header names neither."""
    units = {_unit(word) for word in words(header)}
    return "miles" if "mile" in units or "mileage" in words(header) else "km" if "km" in units else ""


def currency_in(text: str) -> str:
    """As a symbol if it has one, and otherwise as its code. Empty if the text names none."""
    found = match[0].upper() if (match := _CURRENCY.search(text)) else ""
    return _SYMBOLS.get(found, found)


def bracketed_unit(header: str) -> str:
    """ "kg" for "CO2 (kg/unit)"."""
    return match[1].strip() if (match := re.search(r"[(\[]([^\W\d][\w ]{0,11}?)(/| per |[)\]])", header)) else ""
