"""Damaged files give a network or one of our own errors, and nothing else."""

import io
import os
import random
import re
import zipfile
from pathlib import Path

import pytest

from netflow import Arc, Commodity, InputError, Network, Node
from netflow.formats import TEMPLATES, Upload, export, preview, read, read_matrix
from tests.formats.tables import test_commodities, test_layouts, test_matrix

ROUNDS = 3000 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 150
WORDS = [
    *b"from to node supply demand cost capacity ratio commodity role source sink Total period qty lat".split(),
    *b"inf -1 0 1,200 1.200 1/0 1e99 99999999999999999999 -inf null [] {} \xff \xc3\xa9 # ' a".split(),
    *[b"", b",", b";", b"\t", b'"', b"\n", b"\n\n", b"  ", b"\0"],
]
NETWORK = Network.build(
    [Arc("a", "b", 5, 1, "0.5", 2, ratio="1/3", transit_time=1), Arc("a", "c", ratio="2/3"), Arc("b", "c", period=1)],
    [Node("a", 3, "source", 1, 1, 0.5, 2), Node("c", -3)],
    [Commodity("k", {"a": 1}, {"b": 1, "c": 2}, {0: 4})],
)
SEEDS = {
    **{suffix: [export(NETWORK, f"a.{suffix}").files] for suffix in ("csv", "xlsx", "graphml", "min", "max", "min.gz")},
    "json": [(Upload("a", (Path(__file__).parent / "version1.json").read_bytes()),)],
    "zip": [(template.csv(),) for template in TEMPLATES],
    "layouts": [(Upload("a", text.encode()),) for text in test_layouts.FORMS.values()],
    "matrices": [(Upload("a", text.encode()),) for text in test_matrix.FORMS.values()],
    "commodities": [tuple(Upload(n, getattr(test_commodities, n).encode()) for n in ("ARCS", "PAIRS", "COSTS"))],
}


def damaged(rng, data):
    if data.startswith(b"PK") and rng.random() < 0.8:
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
            victim = rng.choice(old.namelist())
            for name in old.namelist():
                new.writestr(name, damaged(rng, old.read(name)) if name == victim else old.read(name))
        return out.getvalue()
    parts = re.split(rb"([\w.]+)" if rng.random() < 0.8 else rb"(\n)", data)
    for _ in range(rng.randint(1, 4)):
        place = rng.randrange(len(parts))
        parts[place] = rng.choice([rng.choice(WORDS), rng.choice(WORDS), rng.choice(parts), b"", rng.randbytes(1)])
    return b"".join(parts[: rng.randrange(len(parts))] if rng.random() < 0.1 else parts)


@pytest.mark.parametrize("kind", SEEDS)
def test_damage_gives_a_network_or_our_own_error(kind):
    refused = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        files = list(rng.choice(SEEDS[kind]))
        place = rng.randrange(len(files))
        files[place] = Upload(files[place].name, damaged(rng, files[place].data))
        shown = preview(*files)
        assert (shown.network is None) == bool(shown.faults)
        refused += bool(shown.faults)
        if shown.network:
            assert read(*export(shown.network, "a.json").files) == shown.network
        if kind == "matrices":
            try:
                assert read_matrix(files[0]).costs
            except InputError as error:
                assert error.faults
    assert 0 < refused < ROUNDS or kind == "min.gz"
