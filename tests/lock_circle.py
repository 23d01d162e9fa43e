"""usage: lock_circle.py DAEMON MOUNT PROJECT NEW HOLDER WAITER

While the daemon is stopped, HOLDER locks Plant/Cell/X, WAITER locks Plant/Cell and waits for X,
and NEW replaces PROJECT, which makes the daemon need Plant/Cell. Both calls must return.
"""
import ctypes
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

PATIENCE = 10
MNT_FORCE = 1

daemon, mount, project, new, holder, waiter = sys.argv[1:]
cell = os.open(f"{mount}/Plant/Cell", os.O_PATH)
for name in "Old", "X", "Y":
    os.stat(name, dir_fd=cell)
file = os.open("X", os.O_WRONLY, dir_fd=cell)
os.write(file, b"2")
both = {"src_dir_fd": cell, "dst_dir_fd": cell}
CALLS = {
    "write": lambda: os.write(file, b"3"),
    "fsync": lambda: os.fsync(file),
    "truncate": lambda: os.ftruncate(file, 1),
    "setxattr": lambda: os.setxattr(file, "user.unit", b"m"),
    "unlink": lambda: os.unlink("X", dir_fd=cell),
    "rename": lambda: os.rename("X", "Z", **both),
    "replace": lambda: os.rename("Y", "X", **both),
}


def await_sleep(task, states):
    deadline = time.monotonic() + PATIENCE
    while True:
        state = Path(f"/proc/{task}/stat").read_text().rpartition(") ")[2][0]
        if state in states and "futex" not in Path(f"/proc/{task}/wchan").read_text():
            return
        assert time.monotonic() < deadline, "a call has not begun"
        time.sleep(0.005)


def begin(call):
    def attempt():
        with suppress(OSError):
            call()

    thread = threading.Thread(target=attempt, daemon=True)
    thread.start()
    await_sleep(thread.native_id, "SD")
    return thread


os.kill(int(daemon), signal.SIGSTOP)
try:
    await_sleep(daemon, "T")
    threads = [begin(CALLS[holder]), begin(CALLS[waiter])]
    os.rename(new, project)
finally:
    os.kill(int(daemon), signal.SIGCONT)
for thread in threads:
    thread.join(PATIENCE)
    if thread.is_alive():
        ctypes.CDLL(None).umount2(os.fsencode(mount), MNT_FORCE)
        sys.exit(f"{holder} and {waiter} hang")
with suppress(OSError):
    os.close(file)
assert not os.path.lexists(f"{mount}/Plant/Cell/Old"), "a name is cached after the close"
