"""Seeded shapes with points and sources, and the motions that they are put through.

A scene's coordinates are multiples of 2^-16, so that an exact motion rounds nothing, and a point on
a wall stays exactly on it.
"""

import math
import subprocess
from dataclasses import dataclass, field

UTM = (500000, 4649776)
FAMILIES = "regular round star spiral comb spikes random coast columns pickets pockets pixels sponge lattice rubble"


def run(command, text=""):
    """Runs a pipeline, and returns its status, its records and its messages."""
    done = subprocess.run(["bash", "-o", "pipefail", "-c", command], input=text, capture_output=True, text=True,
                          timeout=600)
    return done.returncode, [line.split() for line in done.stdout.splitlines() if line], done.stderr


def by_shape(records):
    """The records of each id. Those of geometry belong to the shape that is open."""
    found, current = {}, None
    for record in records:
        if record[0] == "shape":
            current = record[1]
        if record[0] not in ("poly", "#"):
            found.setdefault(current or record[1], []).append(record)
        if record[0] == "end":
            current = None
    return found


def rings_of(records):
    """A list of (part, role, corners)."""
    rings = []
    for record in records:
        if record[0] == "ring":
            rings.append((int(record[2]), record[3], []))
        elif record[0] == "corner":
            rings[-1][2].append((float(record[2]), float(record[3])))
    return rings


def edges_of(corners):
    return zip(corners, corners[1:] + corners[:1])


def area_of(rings):
    x, y = rings[0][2][0]
    return sum((a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x) for ring in rings for a, b in edges_of(ring[2])) / 2


def on_grid(p, bits=16):
    return tuple(round(c * 2**bits) / 2**bits for c in p)


@dataclass
class Motion:
    """A turn by (cos, sin), which may also enlarge, after a mirror and before an offset."""

    name: str
    cos: float = 1
    sin: float = 0
    mirror: bool = False
    offset: tuple = (0, 0)
    decimals: int = 0
    start: int = 0  # each ring starts so many corners later
    exact: bool = True

    @property
    def scale(self):
        return math.hypot(self.cos, self.sin)

    def __call__(self, p):
        x, y = -p[0] if self.mirror else p[0], p[1]
        moved = (self.cos * x - self.sin * y + self.offset[0], self.sin * x + self.cos * y + self.offset[1])
        return tuple(round(c, self.decimals) for c in moved) if self.decimals else moved

    def undo(self, p):
        x, y = p[0] - self.offset[0], p[1] - self.offset[1]
        x, y = (self.cos * x + self.sin * y) / self.scale**2, (self.cos * y - self.sin * x) / self.scale**2
        return (-x if self.mirror else x, y)

    def spacing(self, size):
        """The distance between doubles, or decimals, in a moved scene of this size."""
        return max(math.ulp(2 * size * self.scale + max(self.offset)), 10**-self.decimals if self.decimals else 0)

    def ring(self, corners):
        start = self.start % len(corners)
        moved = [self(p) for p in corners[start:] + corners[:start]]
        return moved[::-1] if self.mirror else moved

    def wkt(self, rings):
        parts = {}
        for part, _, corners in rings:
            moved = self.ring(corners)
            parts.setdefault(part, []).append("(" + ",".join("%r %r" % p for p in moved + moved[:1]) + ")")
        return "MULTIPOLYGON(" + ",".join("(" + ",".join(part) + ")" for part in parts.values()) + ")"


STILL = Motion("as drawn")


def motions(dice):
    def turned(name, **more):
        angle = dice.uniform(0, 2 * math.pi)
        return Motion(name, math.cos(angle), math.sin(angle), exact=False, **more)

    return [
        Motion("started at another corner", start=dice.randrange(1, 99)),
        Motion("mirrored, and turned by a quarter", 0, 1, mirror=True),
        Motion("moved to UTM", offset=UTM),
        Motion("turned exactly", *dice.choice([(3, 4), (12, -5), (-20, 21)]), start=1),
        turned("turned"),
        turned("turned, mirrored and moved to UTM", mirror=True, offset=UTM, start=2),
        turned("turned and rounded", decimals=9),
    ]


@dataclass
class Scene:
    name: str
    rings: list
    points: list = field(default_factory=list)
    open_points: list = field(default_factory=list)  # no two of these are in a line with a corner
    sources: list = field(default_factory=list)

    def __post_init__(self):
        xs, ys = zip(*(p for ring in self.rings for p in ring[2]))
        self.box = (min(xs), min(ys), max(xs), max(ys))
        self.size = max(map(abs, self.box))
        perimeter = sum(math.dist(a, b) for ring in self.rings for a, b in edges_of(ring[2]))
        self.thickness = abs(area_of(self.rings)) / perimeter

    def contains(self, p):
        return sum((a[1] > p[1]) != (b[1] > p[1]) and p[0] < a[0] + (p[1] - a[1]) * (b[0] - a[0]) / (b[1] - a[1])
                   for ring in self.rings for a, b in edges_of(ring[2])) % 2 == 1

    def in_the_open(self, dice):
        while True:
            p = on_grid((dice.uniform(self.box[0], self.box[2]), dice.uniform(self.box[1], self.box[3])))
            if all(self.contains((p[0] + dx, p[1] + dy)) for dx in (-1e-4, 1.1e-4) for dy in (-1.2e-4, 1.3e-4)):
                return p

    def on_a_wall(self, dice, edge=None):
        a, b = edge or dice.choice(list(edges_of(dice.choice(self.rings)[2])))
        share = dice.randrange(1, 64) / 64
        return (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]))

    def on_a_corner(self, dice):
        return dice.choice(dice.choice(self.rings)[2])

    def furnish(self, dice):
        def anywhere():
            return dice.choice([self.in_the_open, self.on_a_wall, self.on_a_corner])(dice)

        self.points = [anywhere() for _ in range(8)]
        self.open_points = [self.in_the_open(dice) for _ in range(8)]
        self.sources += [anywhere() for _ in range(dice.randint(0 if self.sources else 1, 3))]
        self.sources = list(dict.fromkeys(self.sources))
        return self

    def stream(self, motion, points=(), sources=()):
        """The points and the sources have been moved already."""
        lines = ["poly 1", f"shape {self.name} {sum(len(ring[2]) for ring in self.rings)} {len(self.rings)}"]
        index = 0
        for number, (part, role, corners) in enumerate(self.rings):
            lines.append(f"ring {number} {part} {role} {len(corners)}")
            for x, y in motion.ring(corners):
                lines.append(f"corner {index} {x!r} {y!r} 0 0")
                index += 1
        lines += [f"point {i} {x!r} {y!r} {1 + i % 3} p{i}" for i, (x, y) in enumerate(points)]
        lines += [f"source {i} {x!r} {y!r} s{i}" for i, (x, y) in enumerate(sources)]
        return "\n".join(lines + [f"end {self.name}", ""])


def box(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def generated(dice, name, family):
    """A shape of poly-generate, in normal form; or None if it does not fit the grid."""
    _, records, _ = run(f"poly-generate {family} {dice.randint(8, 36)} --seed {dice.randrange(10**6)}")
    rough = Scene(name, rings_of(records))
    enlarged = 2 ** max(0, 4 - math.floor(math.log2(rough.size)))
    rough.rings = [(part, role, [on_grid((x * enlarged, y * enlarged), 10) for x, y in corners])
                   for part, role, corners in rough.rings]
    status, records, _ = run("poly-triangulate", rough.stream(STILL))
    return None if status else Scene(name, rings_of(records))


def room(dice, name):
    """A rectangle with doors on one wall."""
    scene = Scene(name, [(0, "shell", box(0, 0, dice.randint(3, 40), dice.randint(1, 12)))])
    wall = tuple(scene.rings[0][2][:2])
    scene.sources = [scene.on_a_wall(dice, wall) for _ in range(dice.randint(2, 4))]
    return scene


def strip(dice, name):
    """A corridor of up to 10,000 to 1, with a row of thin obstacles."""
    length, count = dice.choice([200, 1000, 9984]), dice.randint(1, 5)
    rings = [(0, "shell", box(0, 0, length, 1))]
    for k in range(count):
        x, y = length * (k + 0.25) // count, dice.randrange(1, 7) / 8
        obstacle = box(x, y, x + length // (2 * count), y + dice.choice([1 / 8, 1 / 256]))[::-1]
        rings.append((0, "hole", obstacle[: dice.choice([3, 4])]))
    return Scene(name, rings)


def scenes(dice):
    """One of each family, and some rooms and corridors."""
    made = [generated(dice, family, family) for family in FAMILIES.split()]
    made += [room(dice, f"room{k}") for k in range(5)] + [strip(dice, f"strip{k}") for k in range(5)]
    return [scene.furnish(dice) for scene in made if scene]
