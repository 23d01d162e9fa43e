"""rewritten.py FILE...: each CAEX document, written another way, is no change to diff or dump.

It is reindented, re-encoded, and has its differently named siblings shuffled, all without amlfs.
A merge takes over the new order, and nothing of the formatting. A container stands for the documents in it.
"""
import random
import subprocess
import sys
import zipfile
from collections import Counter
from xml.dom import minidom
from xml.parsers.expat import ExpatError

LARGEST = 10 << 20  # for minidom
OBJECTS = ("InternalElement", "Attribute", "ExternalInterface", "InternalLink", "InstanceHierarchy")
OPAQUE = ("AdditionalInformation", "Value", "DefaultValue", "Description")


def shuffle_siblings(children, chance):
    for tag in OBJECTS:
        places = [at for at, child in enumerate(children) if child.localName == tag]
        names = Counter(children[at].getAttribute("Name") for at in places)
        places = [at for at in places if names[children[at].getAttribute("Name")] == 1]
        for at, child in zip(places, chance.sample([children[at] for at in places], len(places))):
            children[at] = child


def rewrite(node, chance, depth=1):
    children = [child for child in node.childNodes if child.nodeType == child.ELEMENT_NODE]
    texts = [child.data for child in node.childNodes if child.nodeType == child.TEXT_NODE]
    if not children or node.localName in OPAQUE or "".join(texts).strip():
        return
    if chance:
        shuffle_siblings(children, chance)
    node.childNodes[:] = []
    for child in children:
        node.childNodes += [node.ownerDocument.createTextNode("\n" + "\t" * depth), child]
        rewrite(child, chance, depth + 1)


def write(node, out):
    """Unlike minidom, this keeps the line ends and tabs of attribute values."""
    escapes = str.maketrans({c: f"&#{ord(c)};" for c in "&<>'\r"})
    if node.nodeType == node.ELEMENT_NODE:
        out.append("<" + node.tagName)
        for name, value in sorted(node.attributes.items(), reverse=True):
            value = value.translate(escapes).replace("\n", "&#10;").replace("\t", "&#9;")
            out.append(f" {name}='{value}'")
        out.append(">")
        for child in node.childNodes:
            write(child, out)
        out.append(f"</{node.tagName}>")
    elif node.nodeType in (node.TEXT_NODE, node.CDATA_SECTION_NODE):
        out.append(node.data.translate(escapes))
    elif node.nodeType == node.COMMENT_NODE:
        out.append(f"<!--{node.data}-->")
    elif node.nodeType == node.DOCUMENT_NODE:
        out.append("<?xml version='1.0' encoding='UTF-16'?>")
        for child in node.childNodes:
            write(child, out)
    return out


def amlfs(*words):
    return subprocess.run(["amlfs", *words, "--standalone"], capture_output=True, timeout=60)


def try_document(name, content, chance):
    if len(content) > LARGEST:
        return False
    try:
        root = minidom.parseString(content).documentElement
    except ExpatError:
        return False
    if root.localName != "CAEXFile":
        return False
    # Which of two objects with one ID a reference means does depend on their order.
    ids = Counter(node.getAttribute("ID") for node in root.getElementsByTagName("*"))
    rewrite(root, chance if all(count == 1 for id, count in ids.items() if id) else None)
    encoding = chance.choice(["UTF-16", "UTF-8"])
    text = f"<?xml version='1.0' encoding='{encoding}'?>\n" + "".join(write(root, []))
    with open("old.aml", "wb") as old, open("new.aml", "wb") as new:
        old.write(content)
        new.write(text.replace("\n", chance.choice(["\n", "\r\n"])).encode(encoding))
    diff = amlfs("diff", "old.aml", "new.aml")
    assert (diff.returncode, diff.stdout) == (0, b""), (name, diff.stdout[:999], diff.stderr)
    assert amlfs("dump", "old.aml").stdout == amlfs("dump", "new.aml").stdout != b"", name
    merge = ["amlfs", "merge", "old.aml", "old.aml", "new.aml"]
    with open("merged.aml", "wb") as merged:
        subprocess.run(merge, stdout=merged, check=True)
    assert amlfs("diff", "old.aml", "merged.aml").returncode == 0, name
    # With the order and the comments as they were, there is nothing to take over.
    document = minidom.parseString(content)
    with open("new.aml", "wb") as new:
        new.write("".join(write(document, [])).encode("UTF-16"))
    assert subprocess.run(merge, capture_output=True, check=True).stdout == content, name
    return True


def documents_in(path):
    if not zipfile.is_zipfile(path):
        with open(path, "rb") as file:
            return [file.read()]
    with zipfile.ZipFile(path) as archive:
        return [archive.read(part) for part in archive.namelist() if part.lower().endswith(".aml")]


def main(paths):
    chance = random.Random(1)
    tried = sum(try_document(path, text, chance) for path in paths for text in documents_in(path))
    assert tried * 2 > len(paths), f"only {tried} documents were tried"


main(sys.argv[1:])
