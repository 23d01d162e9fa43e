"""verdicts.py SCHEMAS FILE...: compare the schema verdicts of amlfs and xmllint.

Prints a line for each document on which they differ, and then how many are valid and invalid.
Files that are not well-formed CAEX are passed over.
"""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

XSDS = ["CAEX_ClassModel_V2.15.xsd", "CAEX_ClassModel_V.3.0.xsd"]


def by_xmllint(schemas: Path, names: list[str]) -> set[str]:
    """Those that are valid against either schema."""
    valid: set[str] = set()
    for xsd in XSDS:
        command = ["xmllint", "--noout", "--nonet", "--huge", "--schema", str(schemas / xsd)]
        said = subprocess.run(command + names, capture_output=True, check=False).stderr
        valid.update(re.findall(r"^(.*) validates$", os.fsdecode(said), re.MULTILINE))
    return valid


def by_amlfs(names: list[str]) -> tuple[dict[str, str], set[str]]:
    """A finding for each that is invalid, and those that cannot be read."""
    command = ["amlfs", "check", "--only", "schema-valid", "--format", "json"]
    result = json.loads(subprocess.run(command + names, capture_output=True, check=False).stdout)
    faults = {os.path.realpath(found["file"]): found["message"] for found in result["findings"]}
    return faults, {failed["project"] for failed in result["unreadable"]}


def compare(schemas: Path, paths: list[Path]) -> None:
    names = [os.path.realpath(path) for path in paths]
    valid = by_xmllint(schemas, names)
    faults, unreadable = by_amlfs(names)
    judged = [name for name in names if name in valid or name not in unreadable]
    for name in judged:
        if name in unreadable or (name in valid) == (name in faults):
            print(f"{os.path.relpath(name)}: only amlfs says: {faults.get(name, 'valid')}")
    print(f"{len(valid)} valid, {len(judged) - len(valid)} invalid")


if __name__ == "__main__":
    compare(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
