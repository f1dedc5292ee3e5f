"""Inputs for the benchmark's growth rows. Each function returns text of about the size given."""

import json
import math
import random

from timing import output_of

Point = tuple[float, float]


def wkt_ring(ring: list[Point]) -> str:
    return "(" + ",".join(f"{x!r} {y!r}" for x, y in ring) + ")"


def ell(x: float, y: float, side: float) -> list[Point]:
    return [(x + side * i, y + side * j) for i, j in ((0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2))]


def densified(ring: list[Point], size: int) -> list[Point]:
    """The edges must be parallel to the axes, so that the new corners are exactly straight."""
    steps = size // len(ring)
    return [
        (x + (u - x) * k / steps, y + (v - y) * k / steps)
        for (x, y), (u, v) in zip(ring, ring[1:] + ring[:1])
        for k in range(steps)
    ]


def notch(size: int) -> str:
    return f"POLYGON({wkt_ring(densified(ell(0, 0, 1), size))})\n"


def frame(size: int) -> str:
    return f"POLYGON({wkt_ring(densified([(0, 0), (5, 0), (5, 4), (0, 4)], size))},{wkt_ring(ell(1, 1, 1))})\n"


def parts(size: int) -> str:
    return "MULTIPOLYGON(" + ",".join(f"({wkt_ring(ell(i % 500, i // 500, 0.25))})" for i in range(size)) + ")\n"


def street(size: int) -> str:
    return "".join(f"{3 * i / size!r} 1\n" for i in range(size))


def islands(size: int) -> str:
    """A square lake with an island of twelve corners in each unit square."""
    side, dice = math.isqrt(size), random.Random(1)
    rings: list[list[Point]] = [[(0, 0), (side, 0), (side, side), (0, side)]]
    for cell in range(side * side):
        x, y, reach = cell % side + dice.uniform(0.25, 0.75), cell // side + dice.uniform(0.25, 0.75), dice.uniform(0.03, 0.2)
        spokes = [(reach * dice.uniform(0.7, 1), math.tau * k / 12) for k in range(12)]
        rings.append([(x + r * math.cos(t), y + r * math.sin(t)) for r, t in spokes])
    return "POLYGON(" + ",".join(map(wkt_ring, rings)) + ")\n"


def many_rings(size: int) -> tuple[str, str]:
    """A disc with so many corners and about as many triangular holes, as a table and as WKT."""
    side = math.isqrt(size)
    turns = (math.tau * i / size for i in range(size))
    rings: list[list[Point]] = [[(2 * side * math.cos(t), 2 * side * math.sin(t)) for t in turns]]
    rings += [[(x, y), (x + 0.5, y), (x, y + 0.5)] for x in range(side) for y in range(side)]
    rows = "".join(f"{r},{x!r},{y!r}\n" for r, ring in enumerate(rings) for x, y in ring)
    return "ring,x,y\n" + rows, "POLYGON(" + ",".join(map(wkt_ring, rings)) + ")\n"


def cells(size: int) -> tuple[str, str]:
    """So many unit squares, and ten times as many points among them."""
    side, dice = math.isqrt(size), random.Random(1)
    corners = ((0, 0), (1, 0), (1, 1), (0, 1))
    squares = (wkt_ring([(i % side + x, i // side + y) for x, y in corners]) for i in range(side * side))
    points = (f"{side * dice.random():.6f} {side * dice.random():.6f}\n" for _ in range(10 * side * side))
    return "".join(f"POLYGON({square})\n" for square in squares), "".join(points)


def blocks(size: int, plans: int) -> tuple[str, str]:
    """About so many units of 16 corners that fit exactly, and a table of plans with 16 ragged districts each."""
    side, dice = math.isqrt(size), random.Random(1)
    at = {(i, j): (round(i + dice.uniform(-0.3, 0.3), 6), round(j + dice.uniform(-0.3, 0.3), 6))
          for i in range(4 * side + 1) for j in range(4 * side + 1)}
    steps = [(k, 0) for k in range(4)] + [(4, k) for k in range(4)] + [(4 - k, 4) for k in range(4)] + [(0, 4 - k) for k in range(4)]
    waves = [(dice.uniform(10, 25) / side, dice.uniform(0, math.tau)) for _ in range(plans)]
    bends = [[int(side / 12 * math.sin(rate * i + phase)) for i in range(side)] for rate, phase in waves]
    band = [min(3, max(0, 4 * (i - side) // side)) for i in range(3 * side)]
    units, rows = ["key\twkt"], ["key," + ",".join(f"p{k}" for k in range(plans))]
    for key in range(side * side):
        i, j = divmod(key, side)
        units.append(f"{key}\tPOLYGON({wkt_ring([at[4 * i + a, 4 * j + b] for a, b in steps])})")
        rows.append(f"{key}," + ",".join([str(4 * band[side + i + bend[j]] + band[side + j + bend[i]]) for bend in bends]))
    return "\n".join(units) + "\n", "\n".join(rows) + "\n"


def first_plan(units: str, plans: str) -> str:
    """Each district as a collection of its units. `units` has lines of a key, a tab and WKT."""
    shapes = dict(line.split("\t") for line in units.splitlines())
    members: dict[str, list[str]] = {}
    for row in plans.splitlines()[1:]:
        key, district = row.split(",", 2)[:2]
        members.setdefault(district, []).append(shapes[key])
    return "".join(f"{name}\tGEOMETRYCOLLECTION({','.join(parts)})\n" for name, parts in members.items())


def track(paths: str, steps: int) -> str:
    """Points at equal distances along some path records. Corners fall between them, so some steps bend."""
    numbers = [float(word) for line in paths.splitlines() for word in line.split()[5:]]
    corners = [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2])]
    stride = sum(abs(b - a) for a, b in zip(corners, corners[1:])) / steps
    lines, ahead = [], 0.0
    for a, b in zip(corners, corners[1:]):
        while ahead < abs(b - a):
            place = a + (b - a) * ahead / abs(b - a)
            lines.append(f"{place.real!r} {place.imag!r}\n")
            ahead += stride
        ahead -= abs(b - a)
    return "".join(lines)


def chain_as_table(lines: str, units: str) -> str:
    """Plans in JSON lines, as a table whose keys are the ids of the units in a file."""
    plans = [json.loads(line)["assignment"] for line in lines.splitlines()]
    ids = output_of(f"poly-triangulate {units} | awk '$1 == \"shape\" {{ print $2 }}'").split()
    rows = [["id", *(f"p{k}" for k in range(len(plans)))], *zip(ids, *plans)]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def hall_with_round_columns(corners: int) -> str:
    """A hall of 30 by 12, with eight columns that each have so many corners."""
    angles = [2 * math.pi * k / corners for k in range(corners)]
    columns = (",".join(f"{x + 0.3 * math.cos(a)!r} {y + 0.3 * math.sin(a)!r}" for a in angles)
               for x in (6, 12, 18, 24) for y in (4, 8))
    return "POLYGON((0 0,30 0,30 12,0 12)," + ",".join(f"({column})" for column in columns) + ")\n"
