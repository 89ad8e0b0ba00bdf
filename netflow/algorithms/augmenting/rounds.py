"""The sentence that says when the linear program stood in for the paper's search."""

from netflow.model.solution import Rounds
from netflow.model.wording import counted


def program_note(rounds: Rounds | None) -> str:
    """Empty if the search found every subgraph, or if another method ran."""
    if not rounds or not rounds["lp"]:
        return ""
    return (
        "The search for augmenting subgraphs gave up before the flow was largest, so a linear program supplied the "
        f"subgraph in {rounds['lp']:,} of {counted(rounds['search'] + rounds['lp'], 'round')}."
    )
