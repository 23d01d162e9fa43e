"""What all measurements share: the program, the settings and the generated plants."""
import os
import shutil
import tempfile
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import plants
from measure import Mount, mounted

SHARED = Path(__file__).resolve().parents[3] / "shared"
FIRST_PUMP = "Plant/Area0/Line0/Unit0/Pump0"
SMALLEST_PLANT = 200_000  # one line of pumps


@dataclass(frozen=True)
class Bench:
    amlfs: Path
    folder: Path
    rounds: int
    scale: float

    def scaled(self, count: int) -> int:
        return max(round(count * self.scale), 2)

    def plant(self, size: int) -> Path:
        """Written once for each size in bytes. Edit only a copy."""
        path = self.folder / f"plant-{size}.aml"
        if not path.exists():
            plants.write_plant(path, max(size, SMALLEST_PLANT))
            settle(path)
        return path

    def revision(self, plant: Path) -> Path:
        path = plant.with_suffix(".new.aml")
        return path if path.exists() else plants.write_revision(path, plant)

    def scratch(self) -> Path:
        """An empty folder, which lasts until tidy()."""
        return Path(tempfile.mkdtemp(prefix="scratch.", dir=self.folder))

    def tidy(self) -> None:
        for folder in self.folder.glob("scratch.*"):
            shutil.rmtree(folder)

    def copy(self, document: Path) -> Path:
        return settle(Path(shutil.copyfile(document, self.scratch() / "edited.aml")))

    def mount(self, document: Path, options: str = "rw") -> AbstractContextManager[Mount]:
        return mounted(self.amlfs, document, options)


def settle(path: Path) -> Path:
    """Writes a file to disk now, so that no measurement pays for it."""
    with path.open("rb") as file:
        os.fsync(file.fileno())
    return path


def pumps_in(root: Path, most: int) -> list[Path]:
    found: list[Path] = []
    for unit in root.glob("Plant/Area*/Line*/Unit*"):
        found += [unit / f"Pump{i}" for i in range(plants.DEVICES_PER_UNIT)]
        if len(found) >= most:
            break
    return found[:most]
