"""Writes the report's outline of Colombia and its neighbours, as GeoJSON on standard output.

The source is Natural Earth's 1:10m countries (public domain), as packed in npm's world-atlas 2.0.2:

    npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
    python scripts/outline.py package/countries-10m.json > crates/report/assets/colombia.geojson
"""

import json
import math
import sys
from itertools import accumulate
from pathlib import Path
from typing import Any

Point = tuple[float, float]

COUNTRIES = ["Brazil", "Ecuador", "Panama", "Peru", "Venezuela", "Colombia"]
# West, south, east and north, a little beyond what the map shows.
FRAME = (-84.0, -7.0, -64.0, 16.0)
TOLERANCE_DEGREES = 0.02


def simplify(line: list[Point]) -> list[Point]:
    """Douglas and Peucker's simplification, which keeps both ends."""
    if len(line) < 3:
        return line
    (x0, y0), (x1, y1) = line[0], line[-1]
    length = math.hypot(x1 - x0, y1 - y0)

    def offset(index: int) -> float:
        x, y = line[index]
        if length == 0:
            return math.hypot(x - x0, y - y0)
        return abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / length

    farthest = max(range(1, len(line) - 1), key=offset)
    if offset(farthest) < TOLERANCE_DEGREES and length > 0:
        return [line[0], line[-1]]
    return simplify(line[: farthest + 1])[:-1] + simplify(line[farthest:])


def decode(topology: dict[str, Any], arc: int) -> list[Point]:
    """One simplified arc. Neighbours share arcs, so their borders still meet afterwards."""
    steps = topology["arcs"][arc if arc >= 0 else ~arc]
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    xs, ys = (
        [total * scale[axis] + shift[axis] for total in accumulate(step[axis] for step in steps)]
        for axis in (0, 1)
    )
    line = simplify(list(zip(xs, ys)))
    return line if arc >= 0 else line[::-1]


def framed(ring: list[Point]) -> list[Point]:
    """The ring with everything outside the frame pressed onto its edge; empty if all is outside."""
    west, south, east, north = FRAME
    if not any(west < x < east and south < y < north for x, y in ring):
        return []
    pressed = [(min(max(x, west), east), min(max(y, south), north)) for x, y in ring]
    return [(round(x, 2), round(y, 2)) for x, y in simplify(pressed)]


def feature(topology: dict[str, Any], country: dict[str, Any]) -> dict[str, Any]:
    polygons = country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]
    rings = [
        framed([point for arc in polygon[0] for point in decode(topology, arc)])
        for polygon in polygons
    ]
    name = country["properties"]["name"]
    return {
        "type": "Feature",
        "properties": {"name": name, "background": name != "Colombia"},
        "geometry": {"type": "MultiPolygon", "coordinates": [[r] for r in rings if len(r) > 3]},
    }


def main() -> None:
    topology = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    countries = {c["properties"]["name"]: c for c in topology["objects"]["countries"]["geometries"]}
    features = [feature(topology, countries[name]) for name in COUNTRIES]
    print(json.dumps({"type": "FeatureCollection", "features": features}, separators=(",", ":")))


if __name__ == "__main__":
    main()
