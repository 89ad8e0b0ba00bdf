"""Remakes the map's country outlines from Natural Earth's, as the npm package world-atlas has them.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python scripts/outlines.py package/countries-50m.json
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netflow.maps.outlines import DATA, STEPS_PER_DEGREE


def rings(topology: dict[str, Any]) -> Iterator[NDArray[np.float64]]:
    """The outer ring of each polygon of a TopoJSON file, as longitudes and latitudes."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    for country in topology["objects"]["countries"]["geometries"]:
        for polygon in country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]:
            ring = np.concatenate([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in polygon[0]])
            if ring[:, 1].max() > -60:  # Antarctica has no outer ring: its coast goes round the pole.
                ring[:, 0] = np.unwrap(ring[:, 0], period=360)  # Russia and Fiji cross 180°.
                yield ring


def main(source: str) -> None:
    kept = []
    for ring in rings(json.loads(Path(source).read_text(encoding="utf-8"))):
        points = np.rint(ring * STEPS_PER_DEGREE).astype(np.int32)
        points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
        if len(points) > 3:
            kept.append(points)
    steps = np.diff(np.concatenate(kept), axis=0, prepend=0)
    np.savez_compressed(DATA, steps=np.ascontiguousarray(steps.T, np.int16), lengths=[len(ring) for ring in kept])


if __name__ == "__main__":
    main(sys.argv[1])
