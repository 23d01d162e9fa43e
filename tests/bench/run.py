"""run.py AMLFS [NAME...]: measures amlfs, and prints Markdown tables.

BENCHMARKS.md gives the method, the names, and the settings ROUNDS and SCALE.
"""
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

import growth
import work
from bench import Bench
from measure import Failed, Stopped, on_one_core

# These two keep a run with three rounds under five minutes, whatever has become slow.
SECONDS_PER_ROUND = 85
REPEAT_WITHIN_SECONDS = 3

STARTED = time.monotonic()
failures: list[str] = []


def figure(value: float, unit: str = "s") -> str:
    if unit == "MiB" or value >= 100:
        return f"{value:,.0f} {unit}"
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def amount(count: int, unit: str) -> str:
    return f"{count / 1e6:.2g} MB" if unit == "bytes" else f"{count:,} {unit}"


def factor(ratio: float) -> str:
    return f"1/{1 / ratio:,.0f}" if ratio < 0.05 else f"{ratio:.{2 if ratio < 10 else 1}f}"


def verdict(ratio: float, target: float) -> list[str]:
    return [factor(ratio), factor(target) if target < 0.01 else f"{target:g}",
            "yes" if ratio <= target else "**no**"]


class Table:
    """Prints each row as soon as it is measured."""

    def __init__(self, bench: Bench, *heads: str) -> None:
        self.bench, self.heads, self.begun = bench, heads, False

    def add(self, *cells: str) -> None:
        if not self.begun:
            print(f"\n| {' | '.join(self.heads)} |\n{'| --- ' * len(self.heads)}|")
            self.begun = True
        padding = [""] * (len(self.heads) - len(cells))
        print("|", " | ".join([*cells, *padding]), "|", flush=True)

    @contextmanager
    def attempt(self, *cells: str) -> Iterator[None]:
        """Work that cannot be finished gets a row that says so, and the rest goes on."""
        try:
            yield
        except Stopped as reason:
            self.add(*cells, f"**{reason}**")
        except (Failed, OSError, subprocess.SubprocessError) as error:
            failures.append(f"{cells[0]}: {error}")
            self.add(*cells, "**failed**")
        self.bench.tidy()


def print_peers(bench: Bench, kinds: list) -> None:
    table = Table(bench, "Work", "Against", "Size", "amlfs", "Peer", "Ratio", "At most", "Holds")
    for kind in kinds:
        with table.attempt(kind.__name__):
            for row in kind(bench):
                table.add(row.work, row.against, amount(row.document.stat().st_size, "bytes"),
                          figure(row.ours, row.unit), figure(row.peer, row.unit),
                          *verdict(row.ours / row.peer, row.target))


def best_pair(bench: Bench, shape: growth.Shape, size: int) -> tuple[float, float]:
    """The CPU time for `size` and for ten times as much."""
    start, pairs = time.monotonic(), []
    if start - STARTED > SECONDS_PER_ROUND * max(bench.rounds, 3):
        raise Stopped("not run, for lack of time")
    for _ in range(bench.rounds):
        pairs.append((shape.work(bench, size), shape.work(bench, size * 10)))
        if time.monotonic() - start > REPEAT_WITHIN_SECONDS * bench.rounds / 3:
            break
    return min(small for small, _ in pairs), min(large for _, large in pairs)


def print_growth(bench: Bench, shapes: list[growth.Shape]) -> None:
    table = Table(bench, "Work", "Size", "CPU time", "At ten times the size", "Ratio", "At most",
                  "Holds")
    for shape in shapes:
        size = bench.scaled(shape.size)
        cells = shape.title, amount(size, shape.unit)
        with table.attempt(*cells), on_one_core():
            small, large = best_pair(bench, shape, size)
            table.add(*cells, figure(small), figure(large), *verdict(large / small, shape.target))


def print_rewrites(bench: Bench) -> None:
    table = Table(bench, "Work", "The daemon's memory before", "After")
    title = f"{bench.scaled(growth.REWRITES):,} rewrites of a 100 kB value"
    with table.attempt(title):
        table.add(title, *(figure(size, "MiB") for size in growth.rewrites(bench)))


def main(amlfs: str, *wanted: str) -> None:
    names = ["peers", *(kind.__name__ for kind in work.KINDS),
             "growth", *(shape.work.__name__ for shape in growth.SHAPES), "rewrites"]
    if not set(wanted) <= set(names):
        sys.exit(f"WORK takes these names: {' '.join(names)}")

    def picked(*labels: str) -> bool:
        return not wanted or any(label in wanted for label in labels)

    with tempfile.TemporaryDirectory(prefix="amlfs-bench.") as folder:
        # A daemon that is stopped leaves its journal, which must not stay in the user's home.
        os.environ["XDG_STATE_HOME"] = f"{folder}/state"
        bench = Bench(Path(amlfs).resolve(), Path(folder), int(os.environ.get("ROUNDS", "3")),
                      float(os.environ.get("SCALE", "1")))
        print_peers(bench, [kind for kind in work.KINDS if picked("peers", kind.__name__)])
        print_growth(bench, [each for each in growth.SHAPES
                             if picked("growth", each.work.__name__)])
        if picked("rewrites"):
            print_rewrites(bench)
    print(f"\nThe run took {time.monotonic() - STARTED:.0f} s.", file=sys.stderr)
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main(*sys.argv[1:])
