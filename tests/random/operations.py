"""Random file operations on a mounted project, as a careless user would make them."""
import os
import subprocess

NAMES = ["A", "B", "Pump", "Speed", "Out", "x y", "A~2", "Förder", "a%2Fb", "X1:2", "a.b", "=K1"]
VALUES = ["1", "1500", "-7", "0.5", "true", "In", "Out", "fast", "", "a<b&c", "two\nlines", "€"]
LINES = [
    "description = text <&>",
    "version = 1.2",
    "copyright = ©",
    "change-mode = change",
    "change-mode = never",
    "class = No/Such",
    "colour = red",
    "id = 00000000-0000-4000-8000-000000000001",
    "xml = <AdditionalInformation><Note>n</Note></AdditionalInformation>",
    "xml = <Unknown/>",
    "revision = date=2024-01-01T00:00:00Z author=test",
    "source = origin=o id=i",
]
PROPERTIES = [
    ("unit", "bar"),
    ("type", "xs:int"),
    ("type", "xs:string"),
    ("max", "10"),
    ("min", "-3"),
    ("allowed", "In\nOut"),
    ("default", "1"),
    ("semantic", "ECLASS:1"),
]


class Operations:
    """Each method whose name begins with `do_` makes one operation, which may be refused."""

    def __init__(self, root, random):
        self.root, self.random, self.history = root, random, []

    def run(self, *words):
        self.history.append(words)
        done = subprocess.run(words, cwd=self.root, capture_output=True, timeout=20, check=False)
        assert b"not connected" not in done.stderr and b"Stale" not in done.stderr, done.stderr
        return done.returncode == 0

    def shell(self, script, *arguments):
        return self.run("dash", "-c", script, "sh", *arguments)

    def survey(self):
        self.directories, self.files, self.symlinks = [], [], []
        for place, directories, files in os.walk(self.root):
            directories[:] = sorted(set(directories) - {"@logic", "@files", ".git"})
            for name in directories + sorted(files):
                path = os.path.join(place, name)
                if os.path.islink(path):
                    kind = self.symlinks
                else:
                    kind = self.directories if name in directories else self.files
                kind.append("./" + os.path.relpath(path, self.root))

    def pick(self, paths, *endings):
        fitting = [path for path in paths if path.endswith(endings or "")]
        return self.random.choice(fitting or ["./none"])

    def value_file(self):
        return self.pick([f for f in self.files if not f.endswith((".meta", ".link", ".interface"))])

    def anything(self):
        paths = self.directories + self.files + self.symlinks
        return self.pick([path for path in paths if not path.endswith(".meta")])

    def element(self):
        return self.pick([path for path in self.directories if not path.endswith(".d")])

    def new_name(self, like="", directory=None):
        suffixes = (".interface.d", ".interface", ".link", ".class", ".logic", ".file", ".d")
        suffix = next((s for s in suffixes if like.endswith(s)), "")
        return f"{directory or self.pick(self.directories)}/{self.random.choice(NAMES)}{suffix}"

    def class_path(self, folder):
        path = self.pick([d for d in self.directories if f"/{folder}/" in d], ".class")
        return path.split(folder + "/")[-1].replace(".class", "")

    def write(self, path, text, mode=">"):
        self.shell(f'printf "%s\\n" "$2" {mode} "$1"', path, text)

    def do_set_value(self):
        self.write(self.value_file(), self.random.choice(VALUES))

    def do_truncate(self):
        self.shell(': > "$1"', self.value_file())

    def do_add_attribute(self):
        self.write(self.new_name(), self.random.choice(VALUES))

    def do_add_sub_attribute(self):
        self.shell('mkdir -p "$1" && echo 1 > "$1/x"', self.new_name(".d"))

    def do_make_directory(self):
        self.run("mkdir", self.new_name(self.random.choice(["", "", ".class"]), self.element()))

    def do_add_interface(self):
        self.write(self.new_name(".interface"), "class = " + self.class_path("@interfaces"))

    def do_add_link(self):
        a, b = (self.pick(self.files, ".interface")[1:] for _ in "ab")
        self.write(self.new_name(".link", self.element()), f"a = {a}\nb = {b}")

    def do_add_mirror(self):
        master = self.anything()
        self.run("ln", "-srT", master, self.new_name(master.removesuffix(".d")))

    def do_add_line(self):
        roles = [f"{key} = {self.class_path('@roles')}" for key in ("role", "supports")]
        classes = [f"{key} = {self.class_path('@system-units')}" for key in ("class", "base")]
        line = self.random.choice(LINES + 2 * roles + 2 * classes)
        self.write(self.pick(self.files, ".meta", ".interface", ".link"), line, ">>")

    def do_drop_line(self):
        record = self.pick(self.files, ".meta", ".interface", ".link")
        self.run("sed", "-i", f"{self.random.randint(1, 6)}d", record)

    def do_set_property(self):
        key, value = self.random.choice(PROPERTIES)
        self.run("setfattr", "-n", "user." + key, "-v", value, self.value_file())

    def do_rename(self):
        path = self.anything()
        self.run("mv", "-T", path, self.new_name(path, os.path.dirname(path)))

    def do_move(self):
        self.run("mv", self.anything(), self.element())

    def do_replace(self):
        self.run("mv", "-T", self.pick(self.files), self.pick(self.files))

    def do_copy(self):
        path = self.pick([d for d in self.directories if d.count("/") > 1])
        self.run("cp", "-rT", path, self.new_name(path, os.path.dirname(path)))

    def do_remove(self):
        self.run("rm", "-r", self.pick([self.anything()] + self.files + self.symlinks))

    def do_remove_tree(self):
        self.run("rm", "-r", self.pick([d for d in self.directories if d.count("/") > 1]))

    def do_instantiate(self):
        units = [d for d in self.directories if "/@system-units/" in d]
        self.run("amlfs", "instantiate", self.pick(units, ".class"), self.new_name())

    def do_undo(self):
        self.run("amlfs", "undo")

    def step(self):
        self.survey()
        getattr(self, self.random.choice([name for name in dir(self) if name.startswith("do_")]))()
