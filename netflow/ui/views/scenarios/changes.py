"""The forms that each make one kind of change."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st

from netflow.analysis import Units
from netflow.formats.tables import numerals
from netflow.model.edits import Edit, fields_named, holds_words
from netflow.model.errors import InputError
from netflow.model.fields import Field, Kind
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.scenario import Action, Change
from netflow.solving.result import Result
from netflow.ui.shell.controls import MOST_OPTIONS
from netflow.ui.views.scenarios import picking

_KEY = "change"
_COST = fields_named("cost")[0]
_HOW_TO_WRITE = "+15% or -15% scales the present value, +2 or -2 adds to it, and 40 or =-40 sets it."

Form = Callable[[Network, Result], list[Change]]


def typed_value(label: str, text: str, field: Field = _COST) -> Edit:
    """A number, or a percentage with a sign. It is typed as text, so that 0.1 and 1/3 stay exact."""
    try:
        return Edit.typed(text, field, numerals.typed)
    except ValueError as error:
        raise InputError(f"{label}: {error}. Type a number such as 12 or 0.5, or a percentage such as +15%.") from None


def busiest(result: Result) -> int:
    return int(result.loads().floats().argmax())


def _number(label: str, empty: Number | None, placeholder: str) -> Number | None:
    text = st.text_input(label, key=f"{_KEY}_{label}", placeholder=placeholder, width=110)
    if "%" in text:
        raise InputError(f"{label}: there is no present value to raise or lower. Type a number such as 12 or 0.5.")
    return typed_value(label, text).value if text.strip() else empty


def _adjust(network: Network, result: Result) -> list[Change]:
    field = picking.field(network, _KEY)
    change = picking.rows(network, field, _KEY, busiest(result))
    if holds_words(field):
        words = ["source", "sink"] if field.kind is Kind.ROLE else ["yes", "no"]
        text = st.selectbox("To", [*words, "(empty)"], key=f"{_KEY}_{field.kind}", width=120).replace("(empty)", "")
    else:
        text = st.text_input("By", "+10%", key=f"{_KEY}_by", help=_HOW_TO_WRITE, width=110).strip()
        if not text:
            raise InputError(f"Say by how much. {_HOW_TO_WRITE}")
    try:
        edit = Edit.parse(text if text[:1] in tuple("+-−*x×=") else f"={text}", field, numerals.typed)
    except ValueError as error:
        raise InputError(f"By: {error}. {_HOW_TO_WRITE}") from None
    return [replace(change, how=edit.how, value=edit.value)]


def _add_lane(network: Network, _: Result) -> list[Change]:
    last = np.arange(len(network.nodes)) == len(network.nodes) - 1
    ends = picking.node(network, "From", f"{_KEY}_from"), picking.node(network, "To", f"{_KEY}_to", last)
    capacity, cost = _number("Capacity", UNLIMITED, "No limit"), _number("Cost", 0, "0")
    is_timed = network.arcs.transit_time.any()
    takes = st.number_input("Transit time", 0, 10**6, 1, key=f"{_KEY}_time", width=110) if is_timed else 0
    return [Change.add_lane(*ends, capacity=capacity or 0, cost=cost or 0, transit_time=takes)]


def _add_site(network: Network, _: Result) -> list[Change]:
    name = st.text_input("Site's name", key=f"{_KEY}_new_site", width=130).strip()
    order = np.argsort(~picking.sites(network), kind="stable")[:MOST_OPTIONS].tolist()
    hint = "The new site gets this one's values and lanes. With no lanes, add them as further changes."
    names = [network.nodes.names[node] for node in order]
    like = st.selectbox(
        "With lanes like", [*names, None], format_func=lambda n: n or "(no lanes)", help=hint, width=160
    )
    x = y = None
    if not np.isnan(network.nodes.x).all():
        for label in ("Latitude", "Longitude") if network.geographic else ("x", "y"):
            typed = st.number_input(label, value=None, format="%g", key=f"{_KEY}_{label}", placeholder="Same", width=90)
            x, y = (typed, y) if label in ("Longitude", "x") else (x, typed)
    fields = {"capacity": "Capacity", "fixed_cost": "Fixed cost"}
    texts = {
        field: st.text_input(label, key=f"{_KEY}_new_{field}", placeholder="Same", width=90)
        for field, label in fields.items()
    }
    if not name:
        raise UnfinishedError("Give the new site a name.")
    edits = {field: typed_value(fields[field], text) for field, text in texts.items() if text.strip()}
    values = (Change.adjust(field, edit, {"node": name}) for field, edit in edits.items())
    return [Change.add_site(name, like=like, x=x, y=y), *values]


def _limit_sites(_: Network, result: Result) -> list[Change]:
    most = st.number_input("At most", 0, 10**6, max(len(result.open) - 1, 1), key=f"{_KEY}_most_sites", width=130)
    return [Change.limit_sites(most)]


def _limit_second_cost(_: Network, __: Result) -> list[Change]:
    hint = "A total, or a percentage from the base plan's total."
    edit = typed_value("At most", st.text_input("At most", "-10%", key=f"{_KEY}_most", help=hint, width=130))
    if edit.value is None:
        raise UnfinishedError("Give a total, or a percentage such as -10%.")
    return [Change(Action.LIMIT_COST2, value=edit.value, how=edit.how)]


class UnfinishedError(InputError):
    """The form is not filled in yet, which is no fault."""


def chosen(network: Network, result: Result) -> list[Change]:
    """Asks for the kind of change, and shows its form."""

    def site(network: Network) -> str:
        return picking.node(network, "Site", f"{_KEY}_site", picking.sites(network))

    forms: dict[str, Form] = {
        "Change a value": _adjust,
        "Close a lane": lambda n, _: [picking.lane(n, Change.close_lane("", ""), _KEY, busiest(result))],
        "Close a node": lambda n, _: [Change.close_node(picking.node(n, "Node", f"{_KEY}_node"))],
        "Force a site open": lambda n, _: [Change.open_site(site(n))],
        "Force a site closed": lambda n, _: [Change.close_site(site(n))],
        "Add a lane": _add_lane,
        "Add a site": _add_site,
    }
    if network.nodes.fixed_cost.any():
        forms["Limit the open sites"] = _limit_sites
    if network.cost2_name is not None and not result.problem.maximises_flow:
        forms[f"Limit the total {Units.of(network).second_name}"] = _limit_second_cost
    return forms[st.selectbox("Change", list(forms), key=_KEY, width=180)](network, result)
