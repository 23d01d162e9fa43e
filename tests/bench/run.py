"""run.py AMLFS NULLFS [WORK...]: measures amlfs beside its peers, and prints Markdown tables.

BENCHMARKS.md gives the method. ROUNDS sets the runs behind a median, and SIZES picks documents.
"""
import os
import sys
import tempfile
from pathlib import Path
from typing import Callable, Iterator, Optional

import plants
import work
from measure import Cost
from work import Bench, Result

Work = Callable[[Bench, Path], Iterator[Result]]
Results = dict[str, dict[str, Result]]  # by work, then by document

SHARED = Path(__file__).resolve().parents[3] / "shared"
ON_ANY: list[Work] = [work.reading, work.checking, work.comparing, work.browsing, work.saving]
ON_GENERATED: list[Work] = ON_ANY + [work.scripting, work.editing]
ON_CROWDED: list[Work] = [work.reading, work.checking, work.comparing, work.crowding]
CROWDS = {"siblings": (100_000, False), "namesakes": (20_000, True)}


def documents(folder: Path) -> Iterator[tuple[str, Callable[[], Path], list[Work]]]:
    path = folder / "plant.aml"
    for size in (10, 100):
        yield f"{size} MB", lambda: plants.write_plant(path, size * 10**6), ON_GENERATED
    containers = list((SHARED / "corpus/OPCFoundation+UA-Nodeset/UAFX").rglob("*.amlx"))
    if containers:
        largest = max(containers, key=lambda container: container.stat().st_size)
        yield "UAFX", lambda: work.unzip_largest(largest, path), ON_ANY
    for kind, (most, alike) in CROWDS.items():
        for count in (most // 10, most):
            yield f"{count:,} {kind}", lambda: plants.write_siblings(path, count, alike), ON_CROWDED


def measure_all(bench: Bench, wanted: list[str]) -> Results:
    results: Results = {}
    for label, make, works in documents(bench.folder):
        works = [each for each in works if not wanted or each.__name__ in wanted]
        if not works or not any(part in label for part in os.environ.get("SIZES", "").split("/")):
            continue
        document = make()
        for each in works:
            for result in each(bench, document):
                results.setdefault(result.work, {})[label] = result
                print(f"{label}: {result.work}: {against_peer(result)}", file=sys.stderr)
    return results


def duration(cost: Cost) -> str:
    return f"{cost.seconds * 1000:.3g} ms" if cost.seconds < 0.1 else f"{cost.seconds:.3g} s"


def against_peer(result: Optional[Result]) -> str:
    if not result or not result.peer:
        return duration(result.ours) if result else ""
    ratio = result.ours.seconds / result.peer.seconds
    return f"{f'1/{1 / ratio:.0f}' if ratio < 0.01 else f'{ratio:.2f}x'} ({duration(result.ours)})"


def memory_against_peer(result: Optional[Result]) -> str:
    if not result or not result.peer or not result.ours.mebibytes or not result.peer.mebibytes:
        return ""
    return f"{result.ours.mebibytes / result.peer.mebibytes:.2f}x ({result.ours.mebibytes:.0f} MiB)"


def growth(small: Optional[Result], large: Optional[Result]) -> str:
    if not small or not large:
        return ""
    text = f"{large.ours.seconds / small.ours.seconds:.1f}x"
    if small.ours.mebibytes and large.ours.mebibytes:
        text += f", memory {large.ours.mebibytes / small.ours.mebibytes:.1f}x"
    return text


def print_table(heads: list[str], rows: list[list[str]]) -> None:
    for cells in [heads, ["---"] * len(heads), *(row for row in rows if any(row[1:]))]:
        print("|", " | ".join(cells), "|")
    print()


def print_results(results: Results) -> None:
    labels = ["10 MB", "100 MB", "UAFX"]
    rows = []
    for name, found in results.items():
        rows.append([name, *(against_peer(found.get(label)) for label in labels),
                     growth(found.get("10 MB"), found.get("100 MB"))])
        if name == "mount":
            rows.append(["mount, memory", *(memory_against_peer(found.get(x)) for x in labels), ""])
    print_table(["Work", *labels, "100 MB / 10 MB"], rows)
    print_table(["Work", *(f"{most:,} {kind} / a tenth" for kind, (most, _) in CROWDS.items())],
                [[name, *(growth(found.get(f"{most // 10:,} {kind}"), found.get(f"{most:,} {kind}"))
                          for kind, (most, _) in CROWDS.items())]
                 for name, found in results.items()])


def main(amlfs: str, nullfs: str, *wanted: str) -> None:
    with tempfile.TemporaryDirectory(prefix="amlfs-bench.") as folder:
        bench = Bench(Path(amlfs).resolve(), Path(nullfs).resolve(), SHARED / "schemas",
                      Path(folder), int(os.environ.get("ROUNDS", "5")))
        print_results(measure_all(bench, list(wanted)))


if __name__ == "__main__":
    main(*sys.argv[1:])
