"""The sample networks. Each folder of sample_networks/ is named after a page, and lists its own in samples.toml."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from netflow import formats
from netflow.model.network import Network

_PACKAGE = Path(__file__).parent
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
"""Where app.py, pages/ and sample_networks/ are: inside the package once installed, beside it in a checkout."""


@dataclass(frozen=True)
class Sample:
    name: str
    page: str
    title: str
    description: str
    files: tuple[Path, ...]
    settings: Mapping[str, Any] = field(default_factory=dict)
    """Choices that the lesson needs, such as the problem."""

    @cached_property
    def network(self) -> Network:
        return replace(formats.read(*self.files), title=self.title, description=self.description)


@cache
def samples() -> dict[str, Sample]:
    """By name. A page's samples keep their list's order, which Home suggests. The first is that page's default."""
    found = {}
    for listing in sorted((APP_FOLDER / "sample_networks").glob("*/samples.toml")):
        for name, entry in tomllib.loads(listing.read_text(encoding="utf-8")).items():
            if name in found:
                raise ValueError(f"Two samples are named {name}.")
            files = tuple(listing.parent / file for file in entry.pop("files"))
            found[name] = Sample(name=name, page=listing.parent.name, files=files, **entry)
    return found


def samples_for(page: str) -> list[Sample]:
    return [sample for sample in samples().values() if sample.page == page]
