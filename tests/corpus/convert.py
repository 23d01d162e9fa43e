#!/usr/bin/env python3
"""convert.py CORPUS SCHEMAS STEP: convert every STEPth schema-valid project to the other version.

The results are judged by xmllint and by this file's own reading of CAEX, not by amlfs.
"""

import re
import subprocess
import sys
import zipfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

SCHEMAS = {"2.15": "CAEX_ClassModel_V2.15.xsd", "3.0": "CAEX_ClassModel_V.3.0.xsd"}
OBJECTS = re.compile(r"Internal.*|ExternalInterface|Attribute|.*Class(Lib)?|InstanceHierarchy")
LARGEST = 20_000_000


def unpack(project: Path, prefix: str) -> list[Path]:
    """The project's CAEX documents, as files."""
    if zipfile.is_zipfile(project):
        with zipfile.ZipFile(project) as archive:
            if any(entry.file_size > LARGEST for entry in archive.infolist()):
                return []
            parts = [archive.read(entry) for entry in archive.infolist()]
    else:
        parts = [project.read_bytes()]
    files = []
    for part in parts:
        if re.search(rb"<(\w+:)?CAEXFile", part[:4096]):
            files.append(Path(f"{prefix}.{len(files)}.xml"))
            files[-1].write_bytes(part)
    return files


def valid_ones(files: list[Path], version: str) -> set[Path]:
    schema = Path(sys.argv[2], SCHEMAS[version])
    command = ["xmllint", "--noout", "--nonet", "--schema", schema, *files]
    said = subprocess.run(command, capture_output=True, check=False).stderr.decode(errors="replace")
    return {Path(name) for name in re.findall(r"^(.*) validates$", said, re.MULTILINE)}


def read(file: Path) -> tuple[Counter, list[tuple[str, list[tuple]]]]:
    """Each object and value with its path; and each link end with the interfaces that it names."""
    facts: Counter = Counter()
    interfaces = defaultdict(list)
    ends = []

    def visit(node: ElementTree.Element, path: tuple, owner: str) -> None:
        for child in node:
            tag = child.tag.rpartition("}")[2]
            if tag in ("Value", "DefaultValue"):
                facts[path, tag, "".join(child.itertext())] += 1
            elif tag == "RoleRequirements":
                visit(child, path, owner)
            elif OBJECTS.fullmatch(tag):
                name = child.get("Name")
                here = (*path, name)
                facts[here, tag] += 1
                if tag == "ExternalInterface":
                    for key in (child.get("ID"), f"{owner}:{name}", f"[{owner}]:[{name}]"):
                        interfaces[key].append(here)
                if tag == "InternalLink":
                    ends.extend(child.get(f"RefPartnerSide{side}", "") for side in "AB")
                visit(child, here, child.get("ID", ""))

    visit(ElementTree.parse(file).getroot(), (), "")
    return facts, [(end, interfaces[end]) for end in ends]


def compare(old: Path, new: Path, version: str) -> int:
    """Returns the number of link ends that have been spelled anew."""
    (old_facts, old_ends), (new_facts, new_ends) = read(old), read(new)
    if version == "3.0":
        assert old_facts == new_facts, (old_facts - new_facts, new_facts - old_facts)
    assert len(old_ends) == len(new_ends)
    respelled = 0
    for (old_text, before), (new_text, after) in zip(old_ends, new_ends):
        if len(before) == 1 and version == "3.0":
            assert before == after, (old_text, new_text)
        elif len(before) == 1:
            assert any(".".join(before[0]) == ".".join(path) for path in after), old_text
        respelled += old_text != new_text
    return respelled


def convert(job: tuple[Path, list[Path], str]) -> tuple[list[Path], int]:
    project, before, version = job
    out = Path(f"{before[0].stem}.out")
    lossy = ["--lossy"] if version == "2.15" else []
    command = ["amlfs", "convert", project, "--caex", version, "-o", out, *lossy]
    done = subprocess.run(command, capture_output=True, check=False)
    try:
        assert done.returncode == 0, done.stderr
        after = unpack(out, out.name)
        assert len(after) == len(before)
        return after, sum(compare(old, new, version) for old, new in zip(before, after))
    except AssertionError as error:
        raise AssertionError(project) from error


def main() -> None:
    suffixes = (".aml", ".amlx", ".xml", ".zip", ".mtp")
    projects = sorted(path for path in Path(sys.argv[1]).rglob("*") if path.suffix in suffixes)
    documents = {
        project: unpack(project, str(number))
        for number, project in enumerate(projects[:: int(sys.argv[3])])
        if project.is_file()
    }
    everything = [file for files in documents.values() for file in files]
    for old, new in (("2.15", "3.0"), ("3.0", "2.15")):
        valid = valid_ones(everything, old)
        jobs = [(key, files, new) for key, files in documents.items() if files and valid >= {*files}]
        with ThreadPoolExecutor(2) as pool:
            results = list(pool.map(convert, jobs))
        valid = valid_ones([file for files, _ in results for file in files], new)
        for (project, _, _), (files, _) in zip(jobs, results):
            assert valid >= {*files}, f"{project}: not schema-valid"
        print(len(jobs), sum(count for _, count in results))


main()
