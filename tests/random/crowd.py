"""crowd.py MOUNT STEPS: eight writers and eight readers work on the tests' plant at once."""
import multiprocessing
import os
import sys
from pathlib import Path

CROWD = 8


def write(root, number, steps):
    home = root / f"Plant/W{number}"
    home.mkdir()
    for step in range(steps):
        (home / "Count").write_text(f"{step}\n")
        assert (home / "Count").read_text() == f"{step}\n"
        (home / "New").mkdir()
        (home / "New").rename(home / f"E{step}")
        with open(root / "Plant/Line/Pump/Speed", "w") as shared:
            shared.write(str(number % 2 + 1) * 4 + "\n")
            shared.flush()
            if step % 4 == number % 4:
                os.fsync(shared.fileno())
        # The link goes with its end, and the kernel is told so from another thread.
        (home / "End.interface").touch()
        (home / "Wire.link").write_text("a = End.interface\nb = /Plant/Line/Tank/In.interface\n")
        (home / "End.interface").unlink()
        (home / "End.interface").touch()
        (home / "End.interface").rename(home / f"End{step}.interface")
        (home / "Wire.link").unlink(missing_ok=True)


def read(root, done):
    logic = (root / "@files/pump.xml").read_bytes()
    while not done.wait(0.005):
        speed = (root / "Plant/Line/Pump/Speed").read_text()
        # As on any filesystem, the kernel may show a writer's truncation to a reader in mid-read.
        assert speed in ("", "1500\n", "1111\n", "2222\n"), repr(speed)
        assert (root / "@files/pump.xml").read_bytes() == logic
        assert "Line" in os.listdir(root / "Plant")
        assert "error" not in (root / ".amlfs/status").read_text()


def start(target, *arguments):
    process = multiprocessing.get_context("fork").Process(target=target, args=arguments)
    process.start()
    return process


def main(root, steps):
    done = multiprocessing.get_context("fork").Event()
    readers = [start(read, root, done) for _ in range(CROWD)]
    writers = [start(write, root, number, steps) for number in range(CROWD)]
    for writer in writers:
        writer.join()
    done.set()
    for process in readers + writers:
        process.join()
        assert process.exitcode == 0
    for number in range(CROWD):
        wanted = {".meta", "Count"}
        wanted.update(name for step in range(steps) for name in (f"E{step}", f"End{step}.interface"))
        assert set(os.listdir(root / f"Plant/W{number}")) == wanted


main(Path(sys.argv[1]), int(sys.argv[2]))
