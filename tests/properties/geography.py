"""Usage: geography.py [SEEDS [FIRST]]

Takes shapes all over the globe to a map and back. It compares their corners with GDAL's, and checks that
they stay valid, keep their area, still fit their neighbours, and come back where they were. It prints each
miss, and exits with 1 if there is any.
"""

import collections
import json
import math
import os
import random
import sys

from misses import expect, finish
from scenes import STILL, area_of, by_shape, edges_of, rings_of, run

# Two systems, and the west, south, east and north of a region in which PROJ has one best shift between them.
JOURNEYS = [
    ("EPSG:4326", "EPSG:3857", -175, -80, 175, 80),
    ("EPSG:4326", "EPSG:6933", -175, -80, 175, 80),
    ("EPSG:4326", "EPSG:3832", 177, -30, 183, 30),  # across the antimeridian
    ("EPSG:4326", "EPSG:3031", -180, -86, 180, -65),
    ("EPSG:4269", "EPSG:5070", -120, 30, -75, 45),
    ("EPSG:4269", "EPSG:2263", -74, 40.5, -72, 41),  # in feet
    ("EPSG:26915", "EPSG:5070", -95, 32, -91, 45),
    ("EPSG:4326", "EPSG:27700", -2.5, 52, -1, 53),
    ("EPSG:4326", "EPSG:2056", 7.5, 46.6, 8.5, 47),
    ("EPSG:4807", "EPSG:27572", 1, 46, 4, 48),  # grads from Paris
    ("EPSG:4326", "EPSG:2053", 28.5, -28, 29.5, -25),  # west and south
    ("EPSG:32760", "EPSG:4326", 178.5, -20, 179.5, -10),
    ("EPSG:3413", "EPSG:4326", -60, 65, -20, 82),
    ("EPSG:4267", "EPSG:4326", -101.5, 37.5, -98, 39.7),
]


def by_gdal(source, target, points):
    records = run(f"gdaltransform -output_xy -s_srs {source} -t_srs {target}", "".join("%r %r\n" % p for p in points))[1]
    return [(float(x), float(y)) for x, y in records]


def in_degrees(system):
    return system in ("EPSG:4326", "EPSG:4269", "EPSG:4267", "EPSG:4807")


def four_units(dice, source, region):
    """Quadrilaterals that fit round a common corner. Each starts at another corner."""
    west, south, east, north = region
    size = 10 ** dice.uniform(-3, math.log10(min(east - west, north - south, 3) / 2.5))
    x, y = dice.uniform(west, east - 2.3 * size), dice.uniform(south, north - 2.3 * size)
    nodes = [(i, j) for i in range(3) for j in range(3)]
    degrees = [(math.remainder(x + size * (i + 0.3 * dice.random()), 360), y + size * (j + 0.3 * dice.random()))
               for i, j in nodes]
    places = by_gdal("EPSG:4326", source, degrees)
    at = {node: (round(p[0], 7), round(p[1], 7)) for node, p in zip(nodes, places)}
    units = [[at[i, j], at[i + 1, j], at[i + 1, j + 1], at[i, j + 1]] for i in range(2) for j in range(2)]
    return [unit[k:] + unit[:k] for k, unit in enumerate(units)]


def text_of(source, units):
    return "".join(f"u{k}\tSRID={source[5:]};{STILL.wkt([(0, 'shell', unit)])}\n" for k, unit in enumerate(units))


def rings_of_json(text):
    """For each feature, its rings without their closing corners."""
    features = [feature["geometry"] for feature in json.loads(text)["features"]]
    return [[[tuple(p) for p in ring[:-1]]
             for part in (g["coordinates"] if g["type"] == "MultiPolygon" else [g["coordinates"]]) for ring in part]
            for g in features]


def output_of(label, command, text):
    status, records, messages = run(command, text)
    expect(status == 0, label, command, "fails:", messages)
    return "".join(" ".join(record) + "\n" for record in records)


def check_corners(label, wanted, rings, allowed):
    corners = [p for ring in rings for p in ring]
    for p in wanted:
        expect(min(math.dist(p, q) for q in corners) <= allowed, label, "has no corner at", p)


def check_fit(label, shapes):
    """What is left when common edges cancel must be one ring, or two if it was cut."""
    edges = {edge for rings in shapes for ring in rings for edge in edges_of(ring)}
    outer = [(a, b) for a, b in edges if (b, a) not in edges]
    following = dict(outer)
    expect(len(following) == len(outer) < len(edges), label, "no longer fit")
    count = 0
    while following:
        count += 1
        corner = next(iter(following))
        while corner in following:
            corner = following.pop(corner)
    expect(count <= (2 if any(abs(a[0]) == 180 for a, _ in outer) else 1), label, "have", count, "outlines")


def try_journey(label, dice, source, target, *region):
    units = four_units(dice, source, region)
    given = [p for unit in units for p in unit]
    wanted = by_gdal(source, target, given)
    text = text_of(source, units)
    stream = output_of(label, f"poly-project --to {target}", text)
    shapes = [[ring[2] for ring in rings_of(records)] for records in by_shape(map(str.split, stream.splitlines())).values()]
    direct = rings_of_json(output_of(label, f"poly-geojson --to {target}", text))
    for found in (shapes, direct):
        # PROJ's own inverse of a shift or of a map is off by up to a centimetre, which we correct.
        check_corners(label, wanted, sum(found, []), 1e-7 if in_degrees(target) else 0.01)
        check_fit(label, found)
    output_of(label, "poly-triangulate", stream)
    back = rings_of_json(output_of(label, f"poly-geojson --to {source}", stream))
    check_corners(label + " on the way back", given, sum(back, []), 1e-11 if in_degrees(source) else 1e-5)


def star_on_the_sphere(dice, longitude, latitude):
    """In degrees, with corners close enough for any kind of edge. It may hold a pole."""
    radius, wobble, corners = math.radians(10 ** dice.uniform(-2, 1)), dice.uniform(0, 7), []
    phi = math.radians(latitude)
    for k in range(360):
        bearing = -math.radians(k)
        reach = radius * (1 + 0.3 * math.sin(3 * bearing + wobble))
        up = math.sin(phi) * math.cos(reach) + math.cos(phi) * math.sin(reach) * math.cos(bearing)
        east = math.atan2(math.sin(bearing) * math.sin(reach),
                          math.cos(phi) * math.cos(reach) - math.sin(phi) * math.sin(reach) * math.cos(bearing))
        corners.append((round(math.remainder(longitude + math.degrees(east), 360), 9), round(math.degrees(math.asin(up)), 9)))
    return corners


def try_own_maps(label, dice):
    """Each shape gets its own map, goes back to degrees, and gets its own map again."""
    centres = [(dice.choice([180, 179.9, dice.uniform(-180, 180)]), dice.choice([90, -90, dice.uniform(-70, 70), dice.uniform(-70, 70)]))
               for _ in range(12)]
    stars = [star_on_the_sphere(dice, *centre) for centre in centres]
    stream = output_of(label, "poly-project", text_of("EPSG:4326", stars))
    written = output_of(label, "poly-geojson", stream)
    again = output_of(label, "poly-project | poly-triangulate", written)
    areas = collections.defaultdict(list)
    for text in (stream, again):
        for name, records in by_shape(map(str.split, text.splitlines())).items():
            rings = rings_of(records)
            expect(len(rings) == 1, label, name, "has", len(rings), "rings")
            areas[name].append(area_of(rings))
    for k, (centre, star, rings) in enumerate(zip(centres, stars, rings_of_json(written))):
        if abs(centre[1]) < 90:
            expect({p for p in star if abs(p[0]) < 180} <= set(sum(rings, [])), label, k, "comes back with other corners")
        else:  # near a pole, PROJ's azimuthal map is good only to a millimetre or so
            check_corners(f"{label} {k}", [(x, y) for x, y in star[::9] if abs(x) < 180], rings, 1e-8)
        expect(all(abs(x) <= 180 for ring in rings for x, _ in ring), label, k, "is not cut")
        if k < 3:
            own_map = "'+proj=laea +datum=WGS84 +lon_0=%r +lat_0=%r'" % centre
            areas[f"u{k}"].append(abs(area_of([(0, "shell", by_gdal("EPSG:4326", own_map, star))])))
        expect(max(areas[f"u{k}"]) < min(areas[f"u{k}"]) * (1 + 1e-4), label, k, "has the areas", areas[f"u{k}"])


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else int(os.environ.get("POLY_SEEDS", 1))
    first = int(sys.argv[2]) if sys.argv[2:] else 0
    for seed in range(first, first + count):
        dice = random.Random(seed)
        for journey in JOURNEYS:
            try_journey(f"seed {seed}, {journey[0]} to {journey[1]}:", dice, *journey)
        try_own_maps(f"seed {seed}, own maps:", dice)
    finish()
