import json
import math
import re
from fractions import Fraction

import pytest
from hypothesis import given

from netflow import Arc, Network
from netflow.compaction import compact
from netflow.compaction.step_text import StepDescriber
from netflow.model.options import Watch
from netflow.samples import samples_for
from netflow.ui.scenes.compaction import scene
from netflow.ui.views.compaction_run import work_out
from tests.compaction.networks import tangle
from tests.examples import seeds


def worked_out(text):
    python = re.sub(r"[\d.]+", r"F('\g<0>')", re.sub(r"(?<=\d),(?=\d)|≈", "", text))
    return float(eval(python.translate(str.maketrans("×÷∞", "*/I")), {"F": Fraction, "I": math.inf}))


@given(seeds)
def test_the_written_arithmetic_gives_the_stated_result(seed):
    network = tangle(seed, "costs", "lower")
    for step in compact(network, record=True).trace:
        for line in StepDescriber(network).describe(step).workings:
            if "…" not in line.arithmetic:
                left, right = map(worked_out, line.arithmetic.split(" = "))
                assert left == pytest.approx(right, rel=1e-4, abs=1e-4), line


@pytest.mark.parametrize("sample", samples_for("compaction"), ids=lambda sample: sample.name)
def test_each_sample_has_steps_and_one_maximum_throughout(sample):
    run = work_out(sample.network, (), (), None, Watch())
    assert len(run.maxima) > 1
    assert set(run.maxima) == {str(run.before.flow_value)}
    assert json.loads(scene(run.compaction, run.maxima).to_json())["frames"][-1]["say"].endswith(run.compaction.summary)


def test_the_first_sample_uses_all_four_rules():
    steps = compact(samples_for("compaction")[0].network, record=True).trace
    assert {step.rule for step in steps} == {"C1", "C2", "C3", "C4"}


def test_a_network_too_large_to_step_through_is_compacted_in_one_go():
    run = work_out(Network.build(Arc(str(i), str(i + 1), 5 + i) for i in range(400)), (), (), None, Watch())
    assert (len(run.compaction.network.arcs), run.compaction.trace, run.after.flow_value) == (1, None, 5)
    assert "in one go" in run.remarks[0]
