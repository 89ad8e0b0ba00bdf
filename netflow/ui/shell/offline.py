"""Keeps Streamlit from contacting the internet."""

from streamlit import net_util


def forbid_address_lookups() -> None:
    """Streamlit finds this machine's addresses by asking a web service and by opening a socket to a public address.

    It does so for its welcome message, and whenever a page of another origin tries to connect. No setting turns the
    second off, so both functions are replaced. A visitor's own page has the app's origin and needs neither.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
