"""The hook by which a value shows itself in a notebook. ``reports/notebook.py``, in a later layer, fills it in."""

from functools import singledispatch


@singledispatch
def as_html(value: object) -> str | None:
    """None leaves a notebook to show the value's ``repr``."""
    return None


class Displayed:
    def _repr_html_(self) -> str | None:
        return as_html(self)
