from pathlib import Path

import click

from netflow.formats.saving import save
from netflow.model.errors import InputError


@click.command()
@click.argument("algorithm")
@click.option("--size", default="small", show_default=True, metavar="small|medium|large")
@click.option("--seed", type=int, default=1, show_default=True, help="The same seed gives the same exercise.")
@click.option("--count", type=click.IntRange(1, 1000), default=1, help="Write this many, from that seed upwards.")
@click.option("--output", "-o", type=click.Path(path_type=Path, file_okay=False), default=".", help="The folder.")
def exercise(algorithm: str, size: str, seed: int, count: int, output: Path) -> None:
    """Write an exercise: a printable question, its worked solution, and its network.

    \b
    ALGORITHM is one of: ford-fulkerson, edmonds-karp, dinic, push-relabel,
    cycle-cancelling, successive-shortest-paths, feasible-tree,
    network-simplex, compaction, augmenting-paths, augmenting-subgraphs,
    tableau-north-west, tableau-least-cost, tableau-vogel, hungarian,
    bit-scaling, bins, gub, flow-over-time.
    """
    from netflow.teaching.exercises import generate
    from netflow.ui.views.exercises import sheets

    exercises = [generate(algorithm, size, number) for number in range(seed, seed + count)]
    parts = {output / sheets.file_name(made, part): (made, part) for made in exercises for part in sheets.FILES}
    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {output} can't be made: {error.strerror}. Choose another.") from None
    save((path, sheets.contents(made, part)) for path, (made, part) in parts.items())
    click.echo("\n".join(map(str, parts)))
