"""Timing commands and mounts."""
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator, Union

Word = Union[str, Path]
PATIENCE = 120


class Stopped(Exception):
    """The work passed its time limit."""


class Failed(Exception):
    """The work was not done, so its time means nothing."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float = 0
    cpu: float = 0


def best(costs: list[Cost]) -> Cost:
    """The shortest times, and the highest peak of memory."""
    return Cost(min(cost.seconds for cost in costs), max(cost.mebibytes for cost in costs),
                min(cost.cpu for cost in costs))


def in_turns(rounds: int, *contestants: Callable[[], Cost]) -> list[Cost]:
    """The best of each. They take turns, so that a drifting machine slows all alike."""
    results = [[contestant() for contestant in contestants] for _ in range(rounds)]
    return [best(list(costs)) for costs in zip(*results)]


@contextmanager
def limited(seconds: float, victim: int) -> Iterator[None]:
    """Kills a process, or a group if `victim` is negative, once the time is over."""
    over = threading.Event()

    def stop() -> None:
        over.set()
        with suppress(ProcessLookupError):
            os.kill(victim, signal.SIGKILL)

    timer = threading.Timer(seconds, stop)
    timer.start()
    try:
        yield
    except KeyboardInterrupt:
        stop()
        over.clear()
        raise
    finally:
        timer.cancel()
        if over.is_set():
            raise Stopped(f"stopped after {seconds:.0f} s")


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def command(*words: Word, allowed: tuple[int, ...] = (0,), limit: float = PATIENCE) -> Cost:
    """time(1) measures the memory, since a child of ours would inherit our own peak."""
    with tempfile.NamedTemporaryFile() as peak, tempfile.TemporaryFile() as errors:
        start, used = time.perf_counter(), cpu_of_children()
        child = subprocess.Popen(["time", "-q", "-f", "%M", "-o", peak.name, *words],
                                 stdout=subprocess.DEVNULL, stderr=errors, start_new_session=True)
        with limited(limit, -child.pid):
            status = child.wait()
            seconds = time.perf_counter() - start
        if status not in allowed:
            errors.seek(0)
            raise Failed(f"exit status {status} from {' '.join(map(str, words[:6]))}: "
                         f"{errors.read(500).decode(errors='replace')}")
        return Cost(seconds, int(peak.read()) / 1024, cpu_of_children() - used)


@dataclass(frozen=True)
class Mount:
    root: Path
    started: float  # by time.perf_counter()

    def pid(self) -> int:
        status = (self.root / ".amlfs/status").read_text(encoding="utf-8").splitlines()
        return next(int(line.split()[-1]) for line in status if line.startswith("pid = "))

    def mebibytes(self, field: str = "VmHWM") -> float:
        """The daemon's resident memory: by default, its peak so far."""
        lines = Path(f"/proc/{self.pid()}/status").read_text(encoding="utf-8").splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024

    def cpu(self) -> float:
        """The CPU time of all the daemon's threads. /proc has it only in steps of 10 ms."""
        return time.clock_gettime(~self.pid() << 3 | 2)  # as clock_getcpuclockid(3) on Linux


@contextmanager
def mounted(amlfs: Path, document: Path, options: str) -> Iterator[Mount]:
    root = Path(tempfile.mkdtemp(prefix="mnt.", dir=document.parent))
    unmounted = False
    try:
        mount = Mount(root, time.perf_counter())
        # Waiting with a timeout polls, and the pauses would count as time to mount.
        subprocess.run([amlfs, "mount", "-o", options, document, root], check=True)
        yield mount
        command(amlfs, "unmount", root)
        unmounted = True
    finally:
        if not unmounted:
            subprocess.run(["fusermount3", "-quz", root], check=False, timeout=PATIENCE)
        root.rmdir()


@contextmanager
def on_one_core() -> Iterator[None]:
    """A request costs far more when it must wake a process on another core."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
