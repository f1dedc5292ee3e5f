"""Usage: invariance.py shapes|floors|drawings|units|borders [SEEDS [FIRST]]

Every field of every result must stay the same when the input is turned, mirrored, moved or started
at another corner. It prints each miss, and exits with 1 if there is any.

An exact motion rounds nothing, so even counts of points that graze a corner must agree. After any
other motion, what is not continuous in the coordinates is compared only for points in the open.
"""

import collections
import itertools
import math
import os
import random
import re
import sys
import tempfile
from dataclasses import dataclass

from misses import expect, finish
from scenes import STILL, UTM, Motion, Scene, area_of, box, by_shape, edges_of, motions, on_grid, rings_of, run, scenes

ACCURACY = 1e-11  # twelve digits, on each side of a comparison
SENSITIVITY = 32  # a result moves by so many times the rounding of the coordinates, over the shape's thickness

# The fields after the id. A number is a power of length, and `key` tells the records of one kind apart.
# The corner terms are told apart by their place, and added up where rings touch.
FIELDS = {
    "beer": "0 error",
    "l1": "1 error 0",
    "l2": "1 error 0",
    "l2straight": "1 error",
    "l2visible": "5 1",
    "l2corner": "- key-x key-y 5 1",
    "beercorner": "- key-x key-y 4 0",
    "beerpoints": "0 same same",
    "beerwithin": "0 same same",
    "l1points": "1 same same 0",
    "l2points": "1 same same 0",
    "beereach": "key x y 0 same",
    "l1each": "key x y 1 same",
    "l2each": "key x y 1 same",
    "l1pair": "key key 1",
    "l2pair": "key key 1",
    "l2from": "1 1 - - 0",  # several places may be farthest, so check_farthest tries the place
    "l2source": "key 0 1 1 same",
    "l2near": "key x y 1 same same",
    "vispairs": "same same",
    "sees": "key x y same",
    "path": "key key 1",  # several routes may be shortest, so check_routes tries the route
    "nopath": "key key",
    "longestpath": "1 error",  # several lines may be longest, so check_longest tries the line
    "longestchord": "1 - - - -",
    "isovist": "2 0 1 x y",
}


def table_of(records, motion):
    """For each record's key, its (kind of field, value) in the frame of the unmoved scene."""
    table = {}
    for kind, own_id, *fields in (record for record in records if record[0] in FIELDS):
        names = FIELDS[kind].split()
        assert len(fields) == len(names) or "path" in kind, f"FIELDS lacks a field of {kind}"
        key, values = [kind, own_id] if kind == "isovist" else [kind], []
        for i, (name, text) in enumerate(zip(names, fields)):
            if name.endswith("x"):
                place = motion.undo((float(text), float(fields[i + 1])))
                if name == "key-x":
                    key.append(on_grid(place))
                else:
                    values += [("1", place[0]), ("1", place[1])]
            elif name == "key":
                key.append(text)
            elif name == "same":
                values.append((name, text))
            elif name == "error":
                values.append((name, float(text) / motion.scale ** int(names[0])))
            elif name.isdigit():
                values.append((name, float(text) / motion.scale ** int(name)))
        if tuple(key) in table:
            values = [(name, value + earlier) for (name, value), (_, earlier) in zip(values, table[tuple(key)])]
        table[tuple(key)] = values
    return table


def tolerance_of(scene, motion):
    rounding = 0 if motion.exact else motion.spacing(scene.size)
    return ACCURACY + SENSITIVITY * rounding / scene.thickness


def compare(label, scene, motion, before, after, left_out=(), slack=None):
    failures = [" ".join(record) for record in before + after if record[0] == "error"]
    if not expect(not failures, label, *failures):
        return
    first, second = table_of(before, STILL), table_of(after, motion)
    expect(first, label, "has no results")
    area = abs(area_of(scene.rings))
    units = {"0": 1, "1": scene.size, "2": scene.size**2, "4": area**2, "5": area**2 * scene.size}
    for key in sorted(first.keys() | second.keys(), key=str):
        if key[0] in left_out:
            continue
        # A straight corner that rounding has made reflex has a term of nearly nothing.
        nothing = [(name, 0) for name, _ in first.get(key) or second.get(key)] if "corner" in key[0] else None
        one, other = first.get(key, nothing), second.get(key, nothing)
        if not expect(one is not None and other is not None, label, "has", *key, "only on one side"):
            continue
        # Two 95% intervals are eight standard deviations of the difference, at least.
        sampling = 3 * sum(value for name, value in one + other if name == "error")
        for field, ((name, a), (_, b)) in enumerate(zip(one, other)):
            if name == "same":
                expect(a == b, label, *key, "has", b, "for", a)
            elif name != "error":
                allowed = tolerance_of(scene, motion) * units[name] + sampling + (slack or {}).get((key, field), 0)
                expect(abs(a - b) <= allowed, label, *key, "has", b, "for", a)


# ---- Measures of shapes ----

@dataclass
class Trial:
    command: str
    points: bool = False
    sources: bool = False
    jumps: bool = False  # the result is not continuous where points graze corners
    only_exact: bool = False
    only_along_axes: bool = False
    only_without_holes: bool = False


TRIALS = [
    Trial("poly-beer"),
    Trial("poly-beer --corners", only_without_holes=True),
    Trial("poly-triangulate | poly-diagonals | poly-trapezoids | poly-beer"),
    Trial("poly-l2 --holes=fill --corners"),
    Trial("poly-l2 --tolerance 0.02 --pinches=closed"),
    Trial("poly-l2 --straight"),
    Trial("poly-trapezoids --axis | poly-l1 --tolerance 0.02", only_along_axes=True),
    Trial("poly-vispairs", only_exact=True),
    Trial("poly-vispairs --each", points=True, jumps=True),
    Trial("poly-beer --each", points=True, jumps=True),
    Trial("poly-l1 --each --pairs", points=True, only_along_axes=True),
    Trial("poly-l2 --each --pairs", points=True, jumps=True),
    Trial("poly-l2 --each --pairs --pinches=closed", points=True, jumps=True),
    Trial("poly-longest"),
    Trial("poly-longest --pinches=closed"),
    Trial("poly-longest --chord", only_exact=True),
    Trial("poly-isovist | grep -E '^(isovist|error)'", points=True, jumps=True),
    Trial("poly-path", points=True),
    Trial("poly-path --nearest", points=True, sources=True, jumps=True),
    Trial("poly-l2", sources=True),
    Trial("poly-l2 --pinches=closed", sources=True),
    Trial("poly-l2 --each", points=True, sources=True, jumps=True),
]


def snap_option(motion, size):
    return "" if motion.exact else f" --snap {8 * motion.spacing(size)!r}"


def attempt(trial, chosen, motion, in_the_open, reverse_sources=False):
    text = ""
    for scene in chosen:
        points = (scene.open_points if in_the_open else scene.points) if trial.points else []
        sources = (scene.sources[::-1] if reverse_sources else scene.sources) if trial.sources else []
        # Some point must be in a part that has a source.
        points = points + [scene.sources[0]] if points and sources else points
        text += scene.stream(motion, [motion(p) for p in points], [motion(p) for p in sources])
    snap = snap_option(motion, max(scene.size for scene in chosen)) if trial.points or trial.sources else ""
    first, bar, rest = trial.command.partition(" | grep")
    status, records, messages = run(first + snap + bar + rest, text)
    expect(status in (0, 1) and records, trial.command, motion.name, "exits with", status, messages)
    found = by_shape(records)
    for name in [name for name in found if "/" in name]:  # an isovist goes with its shape
        found.setdefault(name.partition("/")[0], []).extend(found.pop(name))
    return found


def is_ill_posed(scene, records, reversed_records):
    """Whether rounding may decide which source serves a whole region, or a whole ray.

    That is so if two are equally near to it, which shows when they are given in the other order. It is
    also so if two are close together, since their bisector then swings widely.
    """
    def served(found, step):
        if any(record[0] == "path" for record in found):
            return [int(r[3]) if step == 1 else len(scene.sources) - 1 - int(r[3]) for r in found if r[0] == "path"]
        return [float(value) for record in found[::step] if record[0] == "l2source" for value in record[3:6]]

    return (any(abs(a - b) > ACCURACY * scene.size for a, b in zip(served(records, 1), served(reversed_records, -1)))
            or any(math.dist(a, b) < scene.size / SENSITIVITY for a, b in itertools.combinations(scene.sources, 2)))


def check_routes(label, scene, motion, records):
    for record in (record for record in records if record[0] == "path"):
        places = [motion.undo((float(x), float(y))) for x, y in zip(record[5::2], record[6::2])]
        corners = {p for ring in scene.rings for p in ring[2]}
        length = sum(map(math.dist, places, places[1:]))
        ends = [scene.points[int(index)] for index in record[2:4]] if "nearest" not in label else [on_grid(places[0]), scene.sources[int(record[3])]]
        expect(abs(length - float(record[4]) / motion.scale) <= 1e-8 * scene.size
               and [on_grid(places[0]), on_grid(places[-1])] == ends
               and all(on_grid(p) in corners for p in places[1:-1]), label, "has the route", *record)


def check_longest(label, scene, motion, records):
    for record in (record for record in records if record[0].startswith("longest")):
        numbers = [float(text) for text in record[3 + (record[0] == "longestpath"):]]
        places = [motion.undo(p) for p in zip(numbers[::2], numbers[1::2])]
        corners = {p for ring in scene.rings for p in ring[2]}
        expect(abs(sum(map(math.dist, places, places[1:])) - float(record[2]) / motion.scale) <= 1e-8 * scene.size
               and all(on_grid(p) in corners for p in places[1:-1]), label, "has the line", *record)


def check_farthest(label, chosen, motion, found):
    """The farthest place is taken back as a point with no snapping, and is as far as was said."""
    said = {scene.name: record for scene in chosen for record in found.get(scene.name, []) if record[0] == "l2from"}
    text = "".join(scene.stream(motion, sources=[motion(p) for p in scene.sources]) for scene in chosen)
    _, snapped, _ = run("poly-l2 --keep" + snap_option(motion, max(scene.size for scene in chosen)), text)
    snapped, text = by_shape(snapped), ""
    for scene in (scene for scene in chosen if scene.name in said):
        sources = [(float(r[2]), float(r[3])) for r in snapped[scene.name] if r[0] == "source"]
        text += scene.stream(motion, [tuple(map(float, said[scene.name][4:6]))], sources)
    again = by_shape(run("poly-l2", text)[1])
    for scene in (scene for scene in chosen if scene.name in said):
        record, farthest = again[scene.name][-1], float(said[scene.name][3])
        if expect(record[0] == "l2from", label, scene.name, *record):
            # Where parts touch, the place may be nearer to a source in the other part.
            low = 0 if scene.rings[-1][0] > 0 else farthest
            allowed = ACCURACY * farthest + 16 * math.ulp(2 * scene.size * motion.scale + max(motion.offset))
            expect(low - allowed <= float(record[3]) <= farthest + allowed,
                   label, scene.name, "has FARTHEST", farthest, "at a place that is at", record[3])


def try_measures(seed, all_scenes, all_motions):
    for trial in TRIALS:
        chosen = [scene for scene in all_scenes
                  if not trial.only_without_holes or all(ring[1] == "shell" for ring in scene.rings)]
        unmoved = {in_the_open: attempt(trial, chosen, STILL, in_the_open) for in_the_open in {False, trial.jumps}}
        reordered = attempt(trial, chosen, STILL, trial.jumps, reverse_sources=True) if trial.sources else {}
        for motion in all_motions:
            if trial.only_exact and not motion.exact or trial.only_along_axes and motion.cos * motion.sin:
                continue
            in_the_open = trial.jumps and not motion.exact
            found = attempt(trial, chosen, motion, in_the_open)
            label = f"seed {seed}, {motion.name}: {trial.command}:"
            for scene in chosen:
                before, after = unmoved[in_the_open].get(scene.name, []), found.get(scene.name, [])
                doubtful = trial.sources and not motion.exact and is_ill_posed(scene, before, reordered[scene.name])
                compare(f"{label} {scene.name}", scene, motion, before, after, ["l2source", "l2near", "path"] if doubtful else [])
                check_routes(f"{label} {scene.name}", scene, motion, after)
                check_longest(f"{label} {scene.name}", scene, motion, after)
            if trial.command == "poly-l2":
                check_farthest(label, chosen, motion, found)


# ---- Filters that give no measure ----

def outline_of(records, motion):
    """What does not depend on the numbering: the diagonals by their places, and the numbers of other records."""
    places = [on_grid(motion.undo(p)) for ring in rings_of(records) for p in ring[2]]
    diagonals = sorted((places[int(r[1])], places[int(r[2])]) for r in records if r[0] == "diagonal")
    return diagonals, collections.Counter(r[0] for r in records if r[0] in ("ring", "corner", "triangle"))


def try_filters(seed, chosen, all_motions):
    def drawn(motion):
        text = "".join(scene.stream(motion, [motion(p) for p in scene.open_points]) for scene in chosen)
        words = (word for line in run("poly-beer --keep | poly-svg", text)[1] for word in line)
        return collections.Counter(word.split(">")[0] for word in words if word.startswith("<"))

    def stages(motion):
        return by_shape(run("poly-triangulate | poly-diagonals", "".join(s.stream(motion) for s in chosen))[1])

    picture, unmoved = drawn(STILL), stages(STILL)
    for motion in (motion for motion in all_motions if motion.exact):
        expect(picture and drawn(motion) == picture, f"seed {seed}, {motion.name}: poly-svg draws other elements")
        found = stages(motion)
        for scene in chosen:
            expect(outline_of(found[scene.name], motion) == outline_of(unmoved[scene.name], STILL),
                   f"seed {seed}, {motion.name}: {scene.name} has other corners or diagonals")


def try_shapes(seed, dice):
    chosen, all_motions = scenes(dice), motions(dice)
    try_measures(seed, chosen, all_motions)
    try_filters(seed, chosen, all_motions)


# ---- Floors with walls of one line ----

NUDGE = 2**-24


def way_round(scene, motion):
    """Two sides of the square that ends a wall, by the half-widths in lib/overlay/thicken.c."""
    return 4 * max(2**-44 * scene.size, 2**-46 * max(motion.offset))


def magnifications(before, nudged):
    """How far each field moves for each unit that a source does, from the results with that source nudged.

    A path round the end of a wall shifts a bisector too. Either shift is magnified where the bisector meets
    a wall at a shallow angle.
    """
    found, first = collections.Counter(), table_of(before, STILL)
    for second in (table_of(records, STILL) for records in nudged):
        for key in first.keys() & second.keys():
            for field, ((name, a), (_, b)) in enumerate(zip(first[key], second[key])):
                if name.isdigit():
                    found[key, field] += abs(a - b) / NUDGE
    return found


def try_floors(seed, dice):
    """The walls stand free in a hall, some of them in a row, and sources stand at their ends."""
    width, height = dice.randint(8, 30), dice.randint(6, 12)
    scene = Scene("1", [(0, "shell", box(0, 0, width, height))])
    walls = []
    for y in dice.sample(range(1, height), 3):
        xs = sorted(dice.sample(range(1, width), 2 * dice.randint(1, 3)))
        walls += [[(left, y), (right, y)] for left, right in zip(xs[::2], xs[1::2])]
    for _ in range(4):
        sources = [dice.choice(dice.choice(walls)), on_grid((dice.uniform(0, width), dice.uniform(0.1, 0.9)))]
        sources = sources[: dice.randint(1, 2)]

        def measured(motion, sources=sources):
            lines = [motion.ring(scene.rings[0][2]) + motion.ring(scene.rings[0][2])[:1]] + list(map(motion.ring, walls))
            text = "".join("LINESTRING(" + ",".join("%r %r" % p for p in line) + ")\n" for line in lines)
            options = " ".join("--source=%r,%r" % motion(p) for p in sources)
            return run("poly-l2 --snap 1e-6 --room=%r,%r " % motion((0.5, 0.5)) + options, text)[1]

        before = measured(STILL)
        nudged = [measured(STILL, [sources[0], (x + dx, y + dy)]) for x, y in sources[1:] for dx, dy in ((NUDGE, 0), (0, NUDGE))]
        magnified = magnifications(before, nudged)
        for motion in motions(dice):
            # The walls are given a thickness that follows the size of the coordinates.
            motion.exact = False
            motion.spacing = lambda size, spacing=motion.spacing: 64 * spacing(size)
            slack = {field: times * way_round(scene, motion) for field, times in magnified.items()}
            compare(f"seed {seed}, {motion.name}: walls {walls}, sources {sources}:", scene, motion, before,
                    measured(motion), slack=slack)


# ---- Drawings, whose walls end on each other ----

CELL, DOOR, THICK = 4, 0.75, 0.125


def draw_plan(dice, columns, rows):
    """Returns the lines, and for each inner side of a cell whether it is open, a wall, or has a door."""
    lines, sides = [box(0, 0, CELL * columns, CELL * rows) + [(0, 0)]], {}
    for upright, count, length in ((True, columns, rows), (False, rows, columns)):
        for line in range(1, count):
            runs, is_thick = [], dice.random() < 0.3
            for k in range(length):
                kind = dice.choice(["open", "wall", "wall", "door"])
                sides[((line - 1, k), (line, k)) if upright else ((k, line - 1), (k, line))] = kind
                low, high = CELL * k, CELL * (k + 1)
                for start, end in {"open": [], "wall": [(low, high)], "door": [(low, low + 1), (low + 1 + DOOR, high)]}[kind]:
                    if runs and runs[-1][1] == start:
                        start = runs.pop()[0]
                    runs.append((start, end))
            for start, end in runs:
                at = CELL * line
                wall = box(at, start, at + THICK, end) + [(at, start)] if is_thick else [(at, start), (at, end)]
                lines.append(wall if upright else [(y, x) for x, y in wall])
    return lines, sides


def cells_reached(sides, passable):
    reached = {(0, 0)}
    for _ in sides:
        for pair, kind in sides.items():
            if kind in passable and reached & set(pair):
                reached |= set(pair)
    return reached


def try_drawings(seed, dice):
    """With six decimals, no joint of a turned drawing is exact. The room is checked by a flood fill too."""
    columns, rows = dice.randint(2, 5), dice.randint(2, 4)
    lines, sides = draw_plan(dice, columns, rows)
    scene = Scene("1", [(0, "shell", box(0, 0, CELL * columns, CELL * rows))])
    angles = [dice.uniform(0, 7) for _ in range(3)]
    rounded = [Motion(f"turned by {angle}, with six decimals", math.cos(angle), math.sin(angle), offset=offset, decimals=6, exact=False)
               for angle, offset in zip(angles, [(0, 0), (0, 0), UTM])]

    def measured(motion, drawn, options):
        text = "".join("LINESTRING(" + ",".join("%r %r" % motion(p) for p in line) + ")\n" for line in drawn)
        place = "%r,%r" % motion((1.3, 1.7))
        return run(f"poly-l2 --keep --pinches=closed --room={place} --source={place} {options}", text)[1:]

    for gaps, passable in ((0, ["open", "door"]), (0.8, ["open"])):
        before = measured(STILL, lines, f"--gaps {gaps}")[0]
        cells = len(cells_reached(sides, passable))
        expect(abs(area_of(rings_of(before)) / CELL**2 - cells) < 0.1 * cells, f"seed {seed}: the room is not {cells} cells")
        for motion in rounded + motions(dice)[3:6]:
            label = f"seed {seed}, {motion.name}: --gaps {gaps}:"
            after, messages = measured(motion, lines, f"--gaps {gaps * motion.scale}")
            motion.exact = False
            if not motion.decimals:
                motion.spacing = lambda size: 1e-7  # as thick as a wall is made at UTM offsets
            compare(label, scene, motion, before, after)
            expect("slit" not in messages, label, messages)

    # A slit in the outer wall is the leak, however many wider doors there are, and the advice closes it.
    leaking = [[(2.01, 0)] + lines[0][1:] + [(2, 0)]] + lines[1:]
    for motion in rounded:
        messages = measured(motion, leaking, "")[1]
        found = re.search(r"from \((\S+) (\S+)\).*(--gaps \S+)", messages)
        if expect(found, f"seed {seed}, {motion.name}: no leak is named:", messages):
            expect(math.dist(motion.undo((float(found[1]), float(found[2]))), (2, 0)) < 0.011, f"seed {seed}:", messages)
            compare(f"seed {seed}, {motion.name}: {found[3]}:", scene, motion, measured(STILL, lines, "")[0], measured(motion, leaking, found[3])[0])


# ---- Unions, and measures within a border ----

def cells_of(dice, side, share):
    return [(x, y) for x in range(side) for y in range(side) if dice.random() < share]


def squares(cells, size, motion, nudge=lambda: 0):
    def square(x, y):
        x, y = size * x + nudge(), size * y + nudge()
        return [(0, "shell", box(x, y, x + size, y + size))]

    return "".join(motion.wkt(square(*cell)) + "\n" for cell in cells)


def try_units(seed, dice):
    """Units that fit, and units that are each moved a little and then have their cracks closed."""
    for gaps in (0, 1):
        cells = cells_of(dice, 4, 1 if gaps else 0.7) or [(0, 0)]

        def measured(motion):
            nudges = random.Random(seed)
            text = squares(cells, 100, motion, lambda: round(nudges.uniform(-0.01, 0.01) * 2**16) / 2**16 * gaps)
            option = f" --gaps {motion.scale}" if gaps else ""
            records = run(f"poly-dissolve{option} | poly-beer --keep | poly-l2 --straight --keep", text)[1]
            return records, rings_of(records)

        before, rings = measured(STILL)
        for motion in motions(dice):
            after, moved_rings = measured(motion)
            label = f"seed {seed}, {motion.name}: poly-dissolve --gaps {gaps}:"
            if gaps:  # the mouth of a crack is closed between corners, and several pairs may serve equally
                motion.exact = False
                motion.spacing = lambda size: 1e-4
            compare(label, Scene("all", rings), motion, before, after)
            expect(len(moved_rings) == len(rings), label, "gives", len(moved_rings), "rings for", len(rings))


def without_straight_corners(corners):
    def bends(a, b, c):
        return (b[0] - a[0]) * (c[1] - b[1]) != (b[1] - a[1]) * (c[0] - b[0])

    return [b for a, (b, c) in zip(corners[-1:] + corners, edges_of(corners)) if bends(a, b, c)]


def try_borders(seed, dice):
    """The border lacks its straight corners, so that rounding puts the shapes' corners on either side of it.

    The index jumps where a path grazes a corner that is off the border, and where two ways round a hole are
    equally long. So those corners are nudged, and the lines of the grid are unevenly spaced.
    """
    state = cells_of(dice, 6, 0.85)
    outline = rings_of(run("poly-dissolve", squares(state, 8, STILL))[1])
    xs, ys = ({line: line + dice.random() for line in range(0, 49, 8)} for _ in range(2))
    nudged = {(x, y): on_grid((xs[x] + dice.random(), ys[y] + dice.random())) for x in xs for y in ys}
    nudged.update({(x, y): on_grid((xs[x], ys[y])) for _, _, corners in outline for x, y in corners})
    border = [(part, role, [nudged[p] for p in without_straight_corners(corners)]) for part, role, corners in outline]
    districts = []
    for k in range(6):
        cells = [cell for cell in state if dice.random() < 0.6 + 0.08 * k]
        rings = rings_of(run("poly-dissolve", squares(cells, 8, STILL))[1])
        districts.append(Scene(f"d{k}", [(part, role, [nudged[p] for p in corners]) for part, role, corners in rings]))
        districts[-1].points = [districts[-1].in_the_open(dice) for _ in range(16)]

    def measured(motion):
        with tempfile.NamedTemporaryFile("w", suffix=".wkt") as file:
            print(motion.wkt(border), file=file, flush=True)
            text = "".join(scene.stream(motion, [motion(p) for p in scene.points]) for scene in districts)
            return by_shape(run(f"poly-beer --within {file.name}", text)[1])

    before = measured(STILL)
    angle = dice.uniform(0, 7)
    for motion in motions(dice) + [Motion("turned, with six decimals", math.cos(angle), math.sin(angle), decimals=6)]:
        after = measured(motion)
        for scene in districts:
            compare(f"seed {seed}, {motion.name}: poly-beer --within: {scene.name}", scene, motion,
                    before.get(scene.name, []), after.get(scene.name, []))


# Each subject has so many seeds for one of $POLY_SEEDS.
SUBJECTS = {"shapes": (try_shapes, 2), "floors": (try_floors, 3), "drawings": (try_drawings, 10),
            "units": (try_units, 3), "borders": (try_borders, 6)}

if __name__ == "__main__":
    subject, usual = SUBJECTS[sys.argv[1]]
    count = int(sys.argv[2]) if sys.argv[2:] else usual * int(os.environ.get("POLY_SEEDS", 1))
    first = int(sys.argv[3]) if sys.argv[3:] else 0
    for number in range(first, first + count):
        subject(number, random.Random(number))
    finish()
