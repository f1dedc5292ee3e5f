"""Counting comparisons, and printing those that miss."""

import sys

misses = 0
comparisons = 0


def expect(held, *words):
    global misses, comparisons
    comparisons += 1
    if not held:
        misses += 1
        print(*words)
    return held


def finish():
    """Exits, with 1 if anything missed or nothing was compared."""
    print(f"{comparisons} comparisons, {misses} misses")
    sys.exit(misses > 0 or comparisons == 0)
