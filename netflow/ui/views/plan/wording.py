"""``plain_words``, with the remedies of messages as the app's controls."""

from collections.abc import Callable

from netflow.model.network import Network
from netflow.solving import plain_words
from netflow.solving.result import Result
from netflow.ui.shell import app_wording


def everyday(network: Network) -> Callable[[str], str]:
    return plain_words.everyday(network, app_wording.plain)


def verdict(result: Result) -> tuple[str, str]:
    return plain_words.verdict(result, everyday(result.network))
