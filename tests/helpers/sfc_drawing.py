"""Print the faults in the drawing of each SFC of a PLCopen XML file, one on each line."""
import itertools
import sys
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element


def box_of(element: Element) -> tuple[float, float, float, float]:
    """Its left, top, right and bottom."""
    position = element.findall("{*}position")[0]
    left, top = float(position.attrib["x"]), float(position.attrib["y"])
    return left, top, left + float(element.get("width", 0)), top + float(element.get("height", 0))


def faults_of(chart: Element) -> Iterator[str]:
    elements = {element.attrib["localId"]: element for element in chart}
    if len(elements) < len(chart):
        yield "a localId is used twice"
    is_drawn = any(any(box_of(element)) for element in chart)
    for (one, a), (other, b) in itertools.combinations(
            ((number, box_of(element)) for number, element in elements.items()), 2):
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]:
            yield f"{one} overlaps {other}"
    for number, element in elements.items():
        is_flow = element.tag.lower().endswith(("step", "transition", "vergence"))
        for connection in element.findall("{*}connectionPointIn/{*}connection"):
            source = connection.attrib["refLocalId"]
            if source not in elements:
                yield f"{number} is wired to the missing {source}"
            elif is_drawn and is_flow and box_of(elements[source])[3] > box_of(element)[1]:
                yield f"the flow runs upwards from {source} to {number}"


for sfc in ElementTree.parse(sys.argv[1]).findall(".//{*}SFC"):
    for fault in faults_of(sfc):
        print(fault)
