"""Prints the seconds that Mapbox's earcut takes on shapes without holes: the calls alone."""

import sys
import time

import mapbox_earcut
import numpy


def seconds_for(wkt: str) -> float:
    numbers = wkt[wkt.index("((") + 2 : wkt.index("))")].replace(",", " ").split()
    corners = numpy.array(numbers, dtype=numpy.float64).reshape(-1, 2)[:-1]
    ring_ends = numpy.array([len(corners)], dtype=numpy.uint32)
    start = time.perf_counter()
    mapbox_earcut.triangulate_float64(corners, ring_ends)
    return time.perf_counter() - start


if __name__ == "__main__":
    print(sum(seconds_for(line) for line in sys.stdin if "((" in line))
