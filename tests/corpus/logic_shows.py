#!/usr/bin/env python3
"""Look for every name and text of each logic document below some folders in its tree.

usage: logic_shows.py AMLFS FOLDER...

Prints a line for each thing that is missing and for each `unread` field, then a summary.
The documents are read with Python's parser, so nothing depends on how amlfs reads them.
"""
import pathlib
import re
import subprocess
import sys
import urllib.parse
import xml.etree.ElementTree as ElementTree

NAMESPACES = ("plcopen.org/xml/tc6", "TC65SC65BWG7TF10", "IEC62714-4")
HEADERS = {"fileheader", "contentheader", "writerheader"}
VENDOR_DATA = {"adddata", "vendorelement"}
# What CODESYS keeps among its own data, although it is part of the program.
PROGRAM_PARTS = {"pou", "Interface", "Method", "Property", "dataType", "globalVars", "resource",
                 "Inheritance", "InterfaceAsPlainText"}
NAMING = {"name", "typeName", "instanceName", "alias", "instancePathAndName", "identifier",
          "operand", "label", "targetName", "value", "member", "address", "interval", "single",
          "associatedTaskName", "resourceTypeName", "lower", "upper", "duration"}
# A wire has no name in an equation, and `*` stands for a variable length.
SHOWN_OTHERWISE = {"connector", "continuation", "variablelength"}


def local(element):
    return element.tag.rpartition("}")[2]


def sayings(element, in_vendor_data=False):
    """Yield (element, text) for each name, and for each line of text."""
    name = local(element)
    if name.lower() in HEADERS | SHOWN_OTHERWISE:
        return
    if name.lower() in VENDOR_DATA:
        in_vendor_data = True
    elif name in PROGRAM_PARTS:
        in_vendor_data = False
    if not in_vendor_data:
        texts = [value for key, value in element.attrib.items() if key in NAMING]
        texts += [element.text or ""] + [child.tail or "" for child in element]
        yield from ((name, line) for text in texts for line in text.splitlines() if line.strip())
    for child in element:
        yield from sayings(child, in_vendor_data)


def squeezed(text):
    """Without what the tree may lay out or escape in its own way."""
    return re.sub(r"\\[nrt]|[\s\\]", "", text)


def documents(folder):
    for path in sorted(pathlib.Path(folder).rglob("*")):
        if path.suffix.lower() != ".xml" or not path.is_file():
            continue
        try:
            root = ElementTree.parse(path).getroot()
        except (ElementTree.ParseError, ValueError):
            continue
        if any(namespace in root.tag for namespace in NAMESPACES):
            yield path, root


def main(amlfs, *folders):
    files = found = missing = 0
    for folder in folders:
        for path, root in documents(folder):
            dump = subprocess.run([amlfs, "dump", path], check=True, stdout=subprocess.PIPE)
            lines = [line.partition("\t") for line in dump.stdout.decode().split("\n")]
            tree = "\0".join(squeezed(urllib.parse.unquote(place)) + "\0" + squeezed(text)
                             for place, _, text in lines)
            faults = [f"{place}: {text}" for place, _, text in lines if text.startswith("unread =")]
            for name, text in sorted(set(sayings(root))):
                if squeezed(text) in tree:
                    found += 1
                else:
                    faults.append(f"<{name}> {text.strip()}")
            for fault in faults:
                print(f"{path}: {fault}")
            files += 1
            missing += len(faults)
    print(f"{files} files, {found} found, {missing} missing")
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
