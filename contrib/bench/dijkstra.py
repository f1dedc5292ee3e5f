"""SciPy's Dijkstra from every point, over the finished visibility graph of the points and the corners.

Usage: dijkstra.py SHAPE POINTS. It prints the seconds that the search alone took, and the mean distance.
"""

import io
import sys
import time

import numpy
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from timing import output_of


def main() -> None:
    shape, points = sys.argv[1:]
    count = len(numpy.loadtxt(points))
    output_of(f"{{ cat {points}; poly-triangulate {shape} | awk '$1 == \"corner\" {{ print $3, $4 }}'; }} >nodes")
    nodes = numpy.loadtxt("nodes")
    pairs = output_of(f"poly-l2 --pairs --points nodes {shape} | awk '$1 == \"l2pair\" {{ print $3, $4, $5 }}'")
    table = numpy.loadtxt(io.StringIO(pairs))
    first, second = table[:, 0].astype(int), table[:, 1].astype(int)
    straight = numpy.hypot(*(nodes[first] - nodes[second]).T)
    seen = table[:, 2] <= straight * (1 + 1e-14)  # a shortest path is straight just if its ends see each other
    graph = csr_matrix((straight[seen], (first[seen], second[seen])), shape=(len(nodes), len(nodes)))
    graph = graph + graph.T
    start = time.perf_counter()
    distances = dijkstra(graph, indices=range(count))
    print(time.perf_counter() - start, distances[:, :count].mean())


if __name__ == "__main__":
    main()
