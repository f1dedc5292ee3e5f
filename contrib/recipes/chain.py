"""Scores each step of a chain of plans, through one pipeline that stays open.

Usage: chain.py UNITS WEIGHT CRS [STEPS]

The chain here only moves one unit at a time to a neighbour's district. With GerryChain, call
`scorer.score([partition.assignment[node] for node in graph.nodes])` in your own loop instead.
"""

import json
import random
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

import geopandas

Scores = dict[str, dict[str, float]]


class Scorer:
    """Gives each district's Beer index and mean distance, by people. The units must be on a map."""

    def __init__(self, units: geopandas.GeoDataFrame, weight: str, folder: Path) -> None:
        path = folder / "units.csv"
        # Hex WKB keeps every digit, so that units which fit still do.
        units[[weight]].assign(wkb=units.geometry.to_wkb(hex=True)).to_csv(path, index=False)
        dissolve = shlex.join(["poly-dissolve", "--distinct", "--plans", "-", "--weight", weight, str(path)])
        command = ["bash", "-o", "pipefail", "-c", f"{dissolve} | poly-beer --keep | poly-l2"]
        self.pipeline = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def score(self, assignment: Sequence[object]) -> Scores:
        """`assignment` has each unit's district, in the order of the units."""
        assert self.pipeline.stdin and self.pipeline.stdout
        labels = [str(label) for label in assignment]
        print(json.dumps({"assignment": labels}), file=self.pipeline.stdin, flush=True)
        scores: Scores = {label: {} for label in labels}
        while not all("l2points" in own for own in scores.values()):
            line = self.pipeline.stdout.readline()
            if not line or line.startswith("error "):
                self.close()
                raise RuntimeError(line.strip() or "the pipeline has ended")
            kind, shape, value, *_ = line.split()
            scores[unquote(shape).partition("/")[2]][kind] = float(value)
        return scores

    def close(self) -> None:
        self.pipeline.communicate()


def main(path: str, weight: str, crs: str, steps: str = "10") -> None:
    units = geopandas.read_file(path).to_crs(crs)
    east = units.centroid.x
    assignment = [1 + int(x > east.median()) for x in east]
    dice = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        scorer = Scorer(units, weight, Path(folder))
        for step in range(int(steps)):
            for district, own in scorer.score(assignment).items():
                print(step, district, own["beerpoints"], own["l2points"])
            unit = dice.randrange(len(units))
            neighbours = units.index[units.intersects(units.geometry[unit])]
            assignment[unit] = assignment[dice.choice(neighbours)]
        scorer.close()


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(*sys.argv[1:])
