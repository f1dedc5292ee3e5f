"""Usage: combinations.py COMMAND

Runs a command with every pair of the options that its --help lists, on shapes with holes, pinches and
several parts, with and without points. A pair must be refused as wrong usage just if --help says so.
Any other must end with status 0 or 1, and print no NaN. It prints each miss, and exits with 1 if there
is any. In a build with sanitizers, this also finds faults of memory.
"""

import itertools
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from scenes import STILL, Scene, box

SCENES = [
    Scene("bend", [(0, "shell", [(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)])]),
    Scene("hole", [(0, "shell", box(0, 0, 6, 6)), (0, "hole", box(2, 2, 3, 3)[::-1])]),
    Scene("pinch", [(0, "shell", box(0, 0, 6, 6)), (0, "hole", [(2, 2), (3, 2), (3, 0)])]),
    Scene("parts", [(0, "shell", box(0, 0, 2, 6)), (1, "shell", [(2, 2), (3, 0), (6, 0), (6, 2)])]),
    Scene("small", [(0, "shell", box(0, 0, 2, 5.5))]),  # some points are near it, and others far outside
]
POINTS = [(1, 1), (2, 2), (3, 0), (5, 1), (0, 6), (1, 1)]
SOURCES = [(2, 2), (0, 3)]

FILES = {
    "shapes.csv": "name,side,people,wkt\n"
    + "".join(f'{s.name},{k % 2},{k + 1},"{STILL.wkt(s.rings)}"\n' for k, s in enumerate(SCENES)),
    "points.poly": "".join(s.stream(STILL, POINTS) for s in SCENES[:4]),
    "sources.poly": SCENES[2].stream(STILL, POINTS, SOURCES),
    "points.csv": "name,x,y,people\n" + "".join(f"p{k},{x},{y},{k}\n" for k, (x, y) in enumerate(POINTS)),
    "sources.csv": "x,y\n" + "".join(f"{x},{y}\n" for x, y in SOURCES),
    "border.wkt": STILL.wkt([(0, "shell", box(0, 0, 7, 7)), (0, "hole", [(2, 2), (2.5, 2), (2.5, 1.99999)])]),
    "bay.wkt": STILL.wkt([(0, "shell", box(0, 0, 7, 7))]),
    "land.wkt": STILL.wkt([(0, "shell", box(1, 1, 2, 2))]),
    "plans.csv": "name,one,two\n" + "".join(f"{s.name},{k % 2},{k // 2}\n" for k, s in enumerate(SCENES)),
    "trips.csv": "from,to\np0,p3\np1,p4\n",
}

# For each option that takes a value, those to try. --help itself gives the values of a choice.
VALUES = {
    "angle": "30", "by": "side", "columns": "geometry=wkt", "digits": "20", "from": "EPSG:4326", "gaps": "0.3",
    "grid": "1", "id": "name", "jobs": "2", "layer": "shapes", "minus": "land.wkt", "plans": "plans.csv",
    "points": "points.csv", "room": "1,1", "seed": "3", "shard": "1/2", "snap": "0.6", "source": "2,2",
    "sources": "sources.csv", "to": "EPSG:3857", "tolerance": "0.05", "trips": "trips.csv", "weight": "people",
    "within": "border.wkt bay.wkt", "fields": "side,name", "key": "name none", "pick": "two", "arcs": "5",
}


@dataclass
class Option:
    name: str
    word: str
    needs: list
    excludes: list


def options_of(command):
    """Each option of --help, once for each of its values."""
    text = subprocess.run([command, "--help"], capture_output=True, text=True, check=True).stdout
    for entry in re.findall(r"^  --(.*(?:\n {4}.*)*)", text, re.MULTILINE):
        name, _, argument = entry.split()[0].partition("=")
        needs = re.findall(r"only with --(\S+)", entry)
        excludes = re.findall(r"--(\S+)", entry.partition("not with")[2])
        if not argument and name not in ("help", "version"):
            yield Option(name, f"--{name}", needs, excludes)
        elif argument.islower() and "|" not in argument:
            yield Option(f"{name}={argument}", f"--{name}={argument}", needs, excludes)
        elif argument:
            for value in argument.split("|") if "|" in argument else VALUES[name].split():
                yield Option(name, f"--{name}={value}", needs, excludes)


def attempt(command, chosen):
    """Returns the miss, if there is one, and whether the run gave some result."""
    words = [command] + [option.word for option in chosen]
    inputs = ["shapes.csv"] + ([] if command == "poly-dissolve" else ["points.poly", "sources.poly"])
    done = subprocess.run(words + inputs, capture_output=True, text=True, timeout=300)
    forbidden = any(b.name in a.excludes for a, b in itertools.permutations(chosen, 2))
    if done.returncode not in ((2,) if forbidden else (0, 1)):
        return f"{' '.join(words)}: status {done.returncode}\n{done.stderr}", False
    # A formula prints nan for a shape that was rejected.
    if "--formula" not in words and re.search(r"(?i)\b(nan|inf)\b", done.stdout):
        return f"{' '.join(words)}: a result is not a number", False
    return None, any(not line.startswith(("error", "poly")) for line in done.stdout.splitlines())


def pairs_of(options):
    """Each pair, with the options that the two need."""
    for pair in itertools.combinations(options, 2):
        names = [option.name for option in pair]
        needed = {name for option in pair for name in option.needs if name not in names}
        if len({name.partition("=")[0] for name in names}) == 2:
            yield [*pair, *(option for option in options if option.name in needed)]


def main(command):
    if command == "poly-project":  # its lengths are in metres
        VALUES.update(grid="100000", snap="60000")
    for name, text in FILES.items():
        with open(name, "w", encoding="ascii") as file:
            file.write(text)
    options = list(options_of(command))
    pairs = list(pairs_of(options))
    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(lambda chosen: attempt(command, chosen), pairs))
    misses = [miss for miss, _ in outcomes if miss]
    useful = {option.word for chosen, (_, gave) in zip(pairs, outcomes) if gave for option in chosen}
    misses += [f"{command} {option.word} never gave a result" for option in options if option.word not in useful]
    print(*misses, f"{len(pairs)} pairs, {len(misses)} misses", sep="\n")
    return bool(misses) or not pairs


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        sys.exit(main(sys.argv[1]))
