"""Whole-process timing of shell commands, side by side."""

import os
import subprocess
import time
from dataclasses import dataclass


@dataclass
class Cost:
    seconds: float
    megabytes: float


def output_of(command: str) -> str:
    return subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], check=True, text=True, stdout=subprocess.PIPE
    ).stdout


def run_once(command: str) -> Cost:
    """A command with no pipe or redirection runs without a shell."""
    simple = not any(sign in command for sign in "|<>;")
    words = command.split() if simple else ["bash", "-o", "pipefail", "-c", command]
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(words[0], words, os.environ, file_actions=quiet), 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise RuntimeError(f"failed: {command}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def compare(*commands: str, rounds: int = 3) -> list[Cost]:
    """Runs the commands in turn, so that a busy spell hits them alike, and keeps each one's best."""
    runs = [[run_once(command) for command in commands] for _ in range(rounds)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*runs)]


def show(work: str, figure: float, unit: str, detail: str, least: float = 0, most: float = 0) -> None:
    """Prints a row of the table. A target is a least or a most."""
    target = f"at least {least:g}" if least else f"at most {most:.4g}" if most else ""
    met = figure >= least if least else figure <= most
    verdict = "" if not target else "met" if met else "MISSED"
    print(f"| {work} | {figure:.3g}{unit} | {detail} | {target} | {verdict} |", flush=True)


def show_ratio(work: str, top: Cost, bottom: Cost, least: float = 0, most: float = 0) -> None:
    detail = f"{top.seconds:.3g} s / {bottom.seconds:.3g} s"
    show(work, top.seconds / bottom.seconds, "×", detail, least, most)
