"""Exercises for the tests, each made once."""

import os
from functools import cache

import pytest

from netflow.teaching.exercises import KINDS, Size, generate

SEEDS = range({"brief": 2, "thorough": 60}.get(os.environ.get("HYPOTHESIS_PROFILE"), 8))

made = cache(generate)
every_kind = pytest.mark.parametrize("algorithm", KINDS)
every_size = pytest.mark.parametrize("size", Size)


def many(algorithm, size):
    return [made(algorithm, size, seed) for seed in SEEDS]
