"""The options of ``netflow scenarios`` that each make one change."""

from dataclasses import replace
from typing import Any

import click

from netflow.cli.files import Command, decorated
from netflow.model.edits import Edit, fields_named
from netflow.model.errors import InputError
from netflow.model.numbers import Number, divide
from netflow.model.scenario import Action, Change

_NONE = "-"
_IN_ORDER = (
    Action.ADD_SITE,
    Action.ADD_LANE,
    Action.SET_CAPACITY,
    Action.SET_COST,
    Action.SET_SITE_CAPACITY,
    Action.SET_SITE_COST,
    Action.SET_SUPPLY,
    Action.SCALE_DEMAND,
    Action.ADJUST,
    Action.OPEN_SITE,
    Action.CLOSE_SITE,
    Action.CLOSE_LANE,
    Action.CLOSE_NODE,
    Action.LIMIT_SITES,
    Action.LIMIT_COST2,
)


def _number(text: str) -> Number:
    from netflow.formats.tables import numerals

    if "%" in text:
        raise ValueError(f'"{text}" is a percentage, but there is no present value for it to raise or lower')
    return numerals.typed(text)


def _value(text: str) -> Edit:
    """A new value, or a percentage by which to raise or lower the present one."""
    if (edit := Edit.typed(text, fields_named("cost")[0], _number)).value is None:
        raise ValueError("a number is needed")
    return edit


def _factor(text: str) -> Number:
    """1.2, 120% and +20% are the same factor."""
    is_plain_percent = text.endswith("%") and text[:1].isdigit()
    return divide(_number(text[:-1]), 100) if is_plain_percent else _value(text).value or 0


_OPTIONS = (
    click.option(
        "--adjust",
        multiple=True,
        nargs=3,
        metavar="FIELD BY WHERE",
        help="Change a field on every row that matches. BY is +15%, -2 or =40. WHERE is LABEL=VALUE, a node's name, "
        "lanes or nodes; join several with &.",
    ),
    click.option("--close-node", multiple=True, metavar="NODE"),
    click.option("--close-lane", multiple=True, nargs=2, metavar="FROM TO"),
    click.option("--scale-demand", multiple=True, type=_factor, metavar="FACTOR"),
    click.option("--set-supply", multiple=True, type=(str, _value), metavar="NODE SUPPLY"),
    click.option("--set-cost", multiple=True, type=(str, str, _value), metavar="FROM TO COST"),
    click.option("--set-capacity", multiple=True, type=(str, str, _value), metavar="FROM TO CAPACITY"),
    click.option("--add-lane", multiple=True, type=(str, str, _number, _number), metavar="FROM TO CAPACITY COST"),
    click.option("--set-site-capacity", multiple=True, type=(str, _value), metavar="NODE CAPACITY"),
    click.option("--set-site-cost", multiple=True, type=(str, _value), metavar="NODE COST"),
    click.option("--open-site", multiple=True, metavar="NODE", help="Force it open, and pay its fixed cost."),
    click.option("--close-site", multiple=True, metavar="NODE", help="Force it closed."),
    click.option(
        "--add-site",
        multiple=True,
        nargs=3,
        metavar="NAME LIKE X,Y",
        help=f"A new site with the values and lanes of the site LIKE, at longitude X and latitude Y. Give {_NONE} for "
        "no site to copy, or for no new position.",
    ),
    click.option(
        "--limit-sites",
        multiple=True,
        type=click.IntRange(0),
        metavar="N",
        help="Open at most N sites in this scenario. --max-open also limits the base.",
    ),
    click.option(
        "--limit-cost2",
        multiple=True,
        type=_value,
        metavar="MOST",
        help="Limit the total second cost, such as CO2: to a number, or to -10% of the base plan's.",
    ),
)


def takes_changes(command: Command) -> Command:
    return decorated(command, _OPTIONS)


def changes_from(options: dict[str, Any]) -> list[Change]:
    """Takes these options out: new sites and lanes first, then values, then openings, closures and limits."""
    given = ((action, words) for action in _IN_ORDER for words in options.pop(action.name.lower()))
    return [_change(action, *words if isinstance(words, tuple) else (words,)) for action, words in given]


def _change(action: Action, *words: Any) -> Change:
    if action is Action.ADJUST:
        return _adjustment(*words)
    if action is Action.ADD_SITE:
        return _new_site(*words)
    if action is Action.ADD_LANE:
        return Change.add_lane(words[0], words[1], capacity=words[2], cost=words[3])
    make = getattr(Change, action.name.lower())
    change: Change = make(*words[:-1], edit.value) if isinstance(edit := words[-1], Edit) else make(*words)
    return replace(change, how=edit.how) if isinstance(edit, Edit) else change


def _adjustment(field: str, by: str, where: str) -> Change:
    known = fields_named(field)[0]
    try:
        edit = Edit.parse(by, known, _number)
    except ValueError as error:
        raise InputError(f"In --adjust {field}, {error}. Write it like +15%, -2 or =40.") from None
    return Change.adjust(field, edit, where)


def _new_site(name: str, like: str, position: str) -> Change:
    try:
        x, y = (None, None) if position == _NONE else map(float, position.split(","))
    except ValueError:
        raise InputError(f'"{position}" is not a position. Write it like -104.99,39.74, or give {_NONE}.') from None
    return Change.add_site(name, like=None if like == _NONE else like, x=x, y=y)
