"""Whole-process timing of shell commands, side by side."""

import os
import resource
import subprocess
import time


def output_of(command: str) -> str:
    return subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], check=True, text=True, stdout=subprocess.PIPE
    ).stdout


def run_once(command: str) -> float:
    """A command with no pipe or redirection runs without a shell."""
    simple = not any(sign in command for sign in "|<>;")
    words = command.split() if simple else ["bash", "-o", "pipefail", "-c", command]
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawnp(words[0], words, os.environ, file_actions=quiet), 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise RuntimeError(f"failed: {command}")
    return seconds


def cpu_seconds(command: str) -> float:
    """The user and system time of all the processes of a shell command."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run_once(command + ";")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def megabytes(command: str) -> float:
    """The peak memory of a simple command. A child of this process would report at least Python's own."""
    return int(output_of(f"/usr/bin/time -f %M {command} 2>&1 >/dev/null | tail -n 1")) / 1024


def compare(*commands: str, rounds: int = 3) -> list[float]:
    """Runs the commands in turn, so that a busy spell hits them alike, and keeps each one's best."""
    runs = [[run_once(command) for command in commands] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs)]


def as_text(figure: float, unit: str) -> str:
    """A small ratio is easier to read as a fraction."""
    if unit == "×" and figure < 0.5:
        return f"1/{1 / figure:.3g}"
    return f"{figure:.0f}{unit}" if figure >= 1000 else f"{figure:.3g}{unit}"


def show(work: str, figure: float, unit: str, detail: str, most: float = 0) -> None:
    """Prints a row of the table. Every figure is a cost, so less is better."""
    target = f"at most {as_text(most, unit)}" if most else ""
    verdict = "" if not most else "met" if figure <= most else "MISSED"
    print(f"| {work} | {as_text(figure, unit)} | {detail} | {target} | {verdict} |", flush=True)


def show_ratio(work: str, seconds: float, yardstick: float, most: float = 0) -> None:
    show(work, seconds / yardstick, "×", f"{seconds:.3g} s / {yardstick:.3g} s", most)
