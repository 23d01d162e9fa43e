"""Timing commands and mounts."""
import os
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator, Optional, Union

Word = Union[str, Path]
PATIENCE = 900


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: Optional[float] = None


def median(costs: list[Cost]) -> Cost:
    sizes = [cost.mebibytes for cost in costs if cost.mebibytes is not None]
    return Cost(statistics.median(cost.seconds for cost in costs),
                statistics.median(sizes) if sizes else None)


def in_turns(rounds: int, *contestants: Callable[[], Cost]) -> list[Cost]:
    """The median of each. They take turns, so that a drifting machine slows all alike."""
    results = [[contestant() for contestant in contestants] for _ in range(rounds)]
    return [median(list(costs)) for costs in zip(*results)]


def timed(work: Callable[[], object]) -> Cost:
    start = time.perf_counter()
    work()
    return Cost(time.perf_counter() - start)


def command(*words: Word, allowed: tuple[int, ...] = (0,)) -> Cost:
    """time(1) measures the memory, since a child of ours would inherit our own peak."""
    reader, writer = os.pipe()
    start = time.perf_counter()
    # grep stops at the first match when it writes to /dev/null, so callers look for nothing.
    status = subprocess.run(["time", "-q", "-f", "%M", "-o", f"/dev/fd/{writer}", *words],
                            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                            pass_fds=[writer], check=False).returncode
    seconds = time.perf_counter() - start
    os.close(writer)
    with open(reader, encoding="ascii") as report:
        kibibytes = int(report.read())
    if status not in allowed:
        sys.exit(f"exit status {status} from: {' '.join(map(str, words))}")
    return Cost(seconds, kibibytes / 1024)


def peak_of(mountpoint: Path) -> float:
    """The daemon's peak resident memory so far."""
    status = (mountpoint / ".amlfs/status").read_text(encoding="utf-8").splitlines()
    pid = next(line.split()[-1] for line in status if line.startswith("pid = "))
    lines = Path(f"/proc/{pid}/status").read_text(encoding="utf-8").splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


@contextmanager
def mounted(mount: list[Word], unmount: list[Word], mountpoint: Path) -> Iterator[Cost]:
    """Gives the time until the root can be listed."""
    def start() -> None:
        subprocess.run([*mount, mountpoint], check=True)
        os.listdir(mountpoint)

    mountpoint.mkdir(exist_ok=True)
    try:
        yield timed(start)
        subprocess.run([*unmount, mountpoint], check=True, timeout=PATIENCE)
    finally:
        if os.path.ismount(mountpoint):
            subprocess.run(["fusermount3", "-uz", mountpoint], check=False, timeout=PATIENCE)
