"""Which lessons a site has: those of the samples, or each method that fits each of a lecturer's networks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from netflow.model.errors import InputError, NetflowError
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.model.trace import check_stepping_size
from netflow.model.wording import counted, listed
from netflow.samples import Sample, samples
from netflow.ui.canvas import Scene
from netflow.ui.site.topics import Topic, topics


@dataclass(frozen=True)
class Lesson:
    topic: Topic
    name: str
    """For its address: the sample's name, or the network's title."""
    network: Network
    summary: str
    scene: Scene

    @property
    def guesses(self) -> Sequence[str]:
        """For students, so without the lecturer's folders or the options for reading."""
        return [
            guess.replace_parts(file=guess.file and PurePath(guess.file).name, remedies=())
            for guess in guesses(self.network.notices)
        ]


def of_samples() -> list[Lesson]:
    return _in_order(lesson for sample in samples().values() for lesson in of_sample(sample))


def of_sample(sample: Sample) -> list[Lesson]:
    def lesson(topic: Topic) -> list[Lesson]:
        scene = topic.play(sample.network, sample)
        return [Lesson(topic, sample.name, sample.network, sample.description, scene)] if scene else []

    if named := [topics()[value] for value in sample.settings.values() if isinstance(value, str) and value in topics()]:
        return [made for topic in named for made in lesson(topic)]
    on_its_page = sorted((t for t in topics().values() if t.page == sample.page), key=lambda topic: topic.is_fallback)
    for topic in on_its_page:
        try:
            return lesson(topic)
        except InputError:
            if topic is on_its_page[-1]:
                raise
    return []


def of_networks(networks: Iterable[Network], tell: Callable[[str], None]) -> list[Lesson]:
    """Each network needs a title. ``tell`` hears what is left out, and why."""
    found = [lesson for network in networks for lesson in _of_network(network, tell)]
    if not found:
        raise InputError("No lesson can be made of these files, so nothing was written. The notices above say why.")
    return _in_order(found)


def _of_network(network: Network, tell: Callable[[str], None]) -> list[Lesson]:
    try:
        check_stepping_size(len(network.nodes), len(network.arcs), len(network.commodities))
    except InputError as limit:
        tell(f"{network.title} is left out. {limit}")
        return []
    size = f"{counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')}."
    lessons: list[Lesson] = []
    refused: dict[str, list[str]] = {}
    for topic in topics().values():
        try:
            if topic.suits(network) and (scene := topic.play(network, None)):
                lessons.append(Lesson(topic, network.title, network, network.description or size, scene))
        except NetflowError as error:
            why = error.faults[0].statement if isinstance(error, InputError) else str(error)
            refused.setdefault(why.replace(topic.name, "the method"), []).append(topic.title)
    for why, titles in refused.items():
        tell(f"{network.title} has no lesson in {listed(titles, len(titles), joined_by='or')}: {why}")
    if not lessons and not refused:
        tell(f"{network.title} is left out, as no method has a step to take on it.")
    return lessons


def _in_order(lessons: Iterable[Lesson]) -> list[Lesson]:
    order = list(topics())
    return sorted(lessons, key=lambda lesson: order.index(lesson.topic.name))
