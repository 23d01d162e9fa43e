"""Saves random edits through random idioms, and holds the result against plain writes.

usage: idioms.py SEED ROUNDS PROJECT MOUNT TWIN-PROJECT TWIN-MOUNT

Both projects are the furnished plant of habits.bash, and are mounted with save=each.
"""
import os
import random
import re
import shutil
import subprocess
import sys
import time
import traceback
import zipfile
from itertools import zip_longest

PUMP = "Plant/Line/Pump/"
# Each file, and where the number stands that an edit changes.
FILES = {
    PUMP + "Speed": r"^()\d+",
    PUMP + "Frame.d/x": r"^()\d+",
    PUMP + "Out.interface": r"(outlet )\d+",
    PUMP + ".meta": r"(pump )\d+",
    "Plant/Line/Feed.link": r"(pipe )\d+",
    "@logic/pump.xml/PumpControl/actions/StartPump/body.st": r"(\(\* )\d+",
    "@logic/pump.xml/LevelSwitch/variables/High": r"(initial = )\d+",
}
IDREF, TARGETS = PUMP + "Source", ["Plant/Line", "Plant/Line/Tank", PUMP, PUMP + "Out.interface"]
PARTS = {"@files/doc/manual.txt": r"(edition )\d+", "@files/doc/loose.txt": r"(edition )\d+"}
TEMPORARY_LOOKS = ["sedABCDEF", "XXabcdef", "Speed.oABCDEF", "CuABCDEF", "4913", "a~2", "DN15~25"]
PLAIN = os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644
EXCLUSIVE = os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o644
MKSTEMP = os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600


def write(path, text, manner=PLAIN):
    file = os.open(path, *manner)
    os.write(file, text.encode())
    os.close(file)


def read(path):
    with open(path, newline="") as file:
        return file.read()


def in_child(steps):
    """Whether all the steps succeeded, in a process of their own."""
    pid = os.fork()
    if pid:
        return os.waitpid(pid, 0)[1] == 0
    try:
        for step in steps:
            step()
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


def content_of(project):
    if zipfile.is_zipfile(project):
        with zipfile.ZipFile(project) as container:
            return [(name, container.read(name)) for name in container.namelist()]
    return [read(project), read(os.path.join(os.path.dirname(project), "pump.xml"))]


class Side:
    def __init__(self, project, mount):
        self.project, self.mount = project, mount

    def change_outside(self):
        """Has the mount reload, by a change that leaves the plant as it is."""
        log = self.mount + "/.amlfs/log"
        reloads = read(log).count(" reloaded ")
        shutil.copy(self.project, self.project + ".new")
        if zipfile.is_zipfile(self.project):
            with zipfile.ZipFile(self.project + ".new", "a") as container:
                container.comment += b"."
        else:
            with open(self.project + ".new", "a") as file:
                file.write("\n")
        os.rename(self.project + ".new", self.project)
        deadline = time.monotonic() + 20
        while read(log).count(" reloaded ") == reloads:
            assert time.monotonic() < deadline, "it does not reload"
            time.sleep(0.01)


class Trial:
    def __init__(self, seed, subject, twin):
        self.dice, self.subject, self.twin = random.Random(seed), subject, twin
        self.files = {**FILES, **(PARTS if zipfile.is_zipfile(subject.project) else {})}

    def letters(self):
        return "".join(self.dice.choices("abcXYZ0189", k=6))

    def longer_name(self, path):
        return path + self.dice.choice([".old", ".tmp", "___jb_old___", "-1", "~2", ".1",
                                        ".o" + self.letters(), "." + self.letters()])

    def side_name(self, path):
        folder, name = os.path.split(path)
        return os.path.join(folder, self.dice.choice(
            [name + "~", name + ".bak", name + ".orig", f".{name}.{self.letters()}", f"#{name}#"]))

    def any_name(self, path):
        names = TEMPORARY_LOOKS + ["tmp", "tmp" + self.letters()]
        return os.path.join(os.path.dirname(path), self.dice.choice(names))

    def temporary(self, path, manner):
        """In a logic model, only an exclusive creation can have any name."""
        ways = [self.longer_name, self.side_name]
        if manner != PLAIN or "@logic" not in path:
            ways += [self.any_name] * 2
        return self.dice.choice(ways)(path)

    def backup(self, path, manner, other=None):
        """Only a value or a part can have any name. A part stays when it gets a side file's."""
        ways = [self.longer_name]
        if "@files" not in path or manner == PLAIN:
            ways += [self.side_name]
        if not re.search(r"@logic|\.(meta|link|interface)$", path):
            ways += [self.any_name]
        name = self.dice.choice(ways)(path)
        return name if name != other else self.backup(path, manner, other)

    def in_place(self, path, text, manner):
        return [lambda: write(path, text)]

    def temporary_and_rename(self, path, text, manner):
        new = self.temporary(path, manner)
        return [lambda: write(new, text, manner), lambda: os.rename(new, path)]

    def aside_write_remove(self, path, text, manner):
        old = self.backup(path, manner)
        return [lambda: os.rename(path, old), lambda: write(path, text, manner),
                lambda: os.unlink(old)]

    def safe_write(self, path, text, manner):
        new = self.temporary(path, manner)
        old = self.backup(path, PLAIN, new)
        return [lambda: write(new, text, manner), lambda: os.rename(path, old),
                lambda: os.rename(new, path), lambda: os.unlink(old)]

    def unlink_and_create(self, path, text, manner):
        """One step, since a removal is final once its process has ended."""
        if path.endswith("manual.txt"):
            source = self.subject.project + ".source"
            write(source, text)
            return [lambda: subprocess.run(["install", source, path], check=True)]
        return [lambda: (os.unlink(path), write(path, text, manner))]

    def copy_and_move_back(self, path, text, manner):
        new = self.temporary(path, EXCLUSIVE)
        if path.endswith((".interface", ".link")) and self.dice.random() < 0.5:
            new = re.sub(r"(\.\w+)$", r".copy\1", path)
            text = re.sub(r"(?m)^id = .*\n", "", text)
        return [lambda: subprocess.run(["cp", "-a", path, new], check=True),
                lambda: write(new, text), lambda: subprocess.run(["mv", new, path], check=True)]

    def temporary_with_attributes(self, path, text, manner):
        new = self.temporary(path, manner)
        return [lambda: (write(new, text, manner), shutil.copystat(path, new)),
                lambda: os.rename(new, path)]

    def in_place_with_attributes(self, path, text, manner):
        def save():
            before = {name: os.getxattr(path, name) for name in os.listxattr(path)}
            write(path, text)
            for name, value in before.items():
                os.setxattr(path, name, value)
        return [save]

    def edit(self):
        file, pattern = self.dice.choice(list(self.files.items()))
        path = os.path.join(self.subject.mount, file)
        text, count = re.subn(pattern, rf"\g<1>{self.dice.randrange(1, 99)}", read(path), 1)
        assert count, f"{file} has lost its text"
        self.save(file, text, [])

    def retarget(self):
        target = os.path.join(self.subject.mount, self.dice.choice(TARGETS))
        self.save(IDREF, os.getxattr(target, "user.id").decode() + "\n",
                  [self.temporary_with_attributes, self.in_place_with_attributes,
                   self.copy_and_move_back] * 2)

    def save(self, file, text, more_idioms):
        path = os.path.join(self.subject.mount, file)
        idiom = self.dice.choice([self.in_place, self.unlink_and_create, self.copy_and_move_back]
                                 + more_idioms
                                 + [self.temporary_and_rename, self.aside_write_remove,
                                    self.safe_write] * 2)
        manner = self.dice.choice([PLAIN, EXCLUSIVE, MKSTEMP])
        steps = idiom(path, text, manner)
        is_alone, reloads = self.dice.random() < 0.5, self.dice.random() < 0.25
        if reloads:
            steps.insert(self.dice.randrange(1, len(steps) + 1), self.subject.change_outside)
            self.twin.change_outside()
        print(idiom.__name__, file, manner, f"{is_alone=} {reloads=}", flush=True)
        assert in_child(steps) if is_alone else all(in_child([step]) for step in steps)
        write(os.path.join(self.twin.mount, file), text)

    def create(self):
        """A new object is saved under its name, however temporary that looks."""
        name = self.dice.choice(TEMPORARY_LOOKS)
        manner = self.dice.choice([PLAIN, EXCLUSIVE] + [MKSTEMP] * (name[:2] not in ("se", "XX")))
        folder = self.dice.choice([PUMP] + ["@files/doc/"] * (len(self.files) > len(FILES)))
        print("create", folder + name, manner, flush=True)
        paths = [os.path.join(side.mount, folder, name) for side in (self.subject, self.twin)]
        assert in_child([lambda: write(paths[0], "7\n", manner)])
        write(paths[1], "7\n")
        self.compare()
        saved = str(content_of(self.subject.project))
        assert f'Name="{name}"' in saved or f"doc/{name}" in saved, f"'{name}' is not saved"
        assert in_child([lambda path=path: os.unlink(path) for path in paths])

    def compare(self):
        status = read(self.subject.mount + "/.amlfs/status")
        assert not re.search(r"(?m)^(draft|scratch|conflict) ", status), status
        for ours, twins in zip_longest(content_of(self.subject.project),
                                       content_of(self.twin.project)):
            assert ours == twins, f"{ours!r:.400} differs from {twins!r:.400}"


def main(seed, rounds, project, mount, twin_project, twin_mount):
    trial = Trial(int(seed), Side(project, mount), Side(twin_project, twin_mount))
    for _ in range(int(rounds)):
        trial.dice.choice([trial.edit] * 6 + [trial.retarget] * 2 + [trial.create])()
        trial.compare()


if __name__ == "__main__":
    main(*sys.argv[1:])
