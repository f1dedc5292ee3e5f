"""The released commits, built from the git history for comparison."""

import subprocess
from pathlib import Path

FIRST, SECOND, LATEST = "2e5e919", "6241898", "44a2f6f"
FOLDER = Path("releases")  # where they are kept from run to run
SOURCE = Path(__file__).resolve().parents[2]
RECIPE = 'mkdir -p "$2/source" && cd "$2/source" && git -C "$0" archive "$1" | tar -x && autoreconf -i && ./configure --prefix="$2" && make -j2 install'


def commands_of(commit: str) -> Path | None:
    """The folder with a commit's commands, or None if it cannot be built."""
    prefix = FOLDER / commit
    if not (prefix / "bin/poly-l2").exists():
        subprocess.run(["bash", "-o", "pipefail", "-c", RECIPE, SOURCE, commit, prefix], capture_output=True, check=False)
    return prefix / "bin" if (prefix / "bin/poly-l2").exists() else None
