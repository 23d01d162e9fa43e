"""Generated plants for the benchmark: schema-valid CAEX 3.0, the same bytes each time."""
import random
import uuid
from pathlib import Path
from typing import Iterator, Optional

DEVICES_PER_UNIT = 10
UNITS_PER_LINE = 10
LINES_PER_AREA = 10

HEADER = """\
<?xml version="1.0" encoding="utf-8"?>
<CAEXFile xmlns="http://www.dke.de/CAEX" SchemaVersion="3.0" FileName="plant.aml">
  <SuperiorStandardVersion>AutomationML 2.10</SuperiorStandardVersion>
  <SourceDocumentInformation OriginName="bench" OriginID="bench" OriginVersion="1" \
LastWritingDateTime="2024-01-01T00:00:00Z" />
  <InstanceHierarchy Name="Plant">
    <Version>1.0</Version>
"""
FOOTER = """\
  </InstanceHierarchy>
  <InterfaceClassLib Name="Piping">
    <Version>1.0</Version>
    <InterfaceClass Name="Flange" \
RefBaseClassPath="AutomationMLInterfaceClassLib/AutomationMLBaseInterface" />
  </InterfaceClassLib>
  <SystemUnitClassLib Name="Pumps">
    <Version>1.0</Version>
    <SystemUnitClass Name="P40">
      <SupportedRoleClass RefRoleClassPath="AutomationMLBaseRoleClassLib/AutomationMLBaseRole" />
    </SystemUnitClass>
  </SystemUnitClassLib>
</CAEXFile>
"""
ROLE = ('<RoleRequirements RefBaseRoleClassPath='
        '"AutomationMLBaseRoleClassLib/AutomationMLBaseRole/Resource" />')


def indented(lines: list[str], levels: int = 1) -> list[str]:
    return ["  " * levels + line for line in lines]


class Builder:
    """Makes the parts of a plant, each as a list of lines."""

    def __init__(self) -> None:
        self.dice = random.Random(1)

    def guid(self) -> str:
        return str(uuid.UUID(int=self.dice.getrandbits(128), version=4))

    @staticmethod
    def attribute(name: str, kind: str, value: object, unit: Optional[str] = None) -> list[str]:
        measure = f' Unit="{unit}"' if unit else ""
        return [f'<Attribute Name="{name}" AttributeDataType="xs:{kind}"{measure}>',
                f"  <Value>{value}</Value>", "</Attribute>"]

    def element(self, name: str, members: list[str], more: str = "") -> list[str]:
        return [f'<InternalElement Name="{name}" ID="{self.guid()}"{more}>',
                *indented([*members, ROLE]), "</InternalElement>"]

    def device(self, name: str, inlet: str, outlet: str) -> list[str]:
        dice = self.dice
        frame = [line for axis in "xyz"
                 for line in self.attribute(axis, "double", f"{dice.uniform(0, 99):.3f}", "m")]
        return self.element(name, [
            f"<Description>Pump {dice.randrange(10**6)} of the cooling circuit</Description>",
            *self.attribute("Speed", "int", dice.randrange(3000), "1/min"),
            *self.attribute("Power", "double", f"{dice.uniform(1, 90):.1f}", "kW"),
            *self.attribute("Enabled", "boolean", dice.choice(["true", "false"])),
            *self.attribute("Serial", "string", f"SN-{dice.randrange(10**9):09}"),
            '<Attribute Name="Frame">', *indented(frame), "</Attribute>",
            *(f'<ExternalInterface Name="{side}" ID="{guid}" RefBaseClassPath="Piping/Flange" />'
              for side, guid in (("In", inlet), ("Out", outlet))),
        ], ' RefBaseSystemUnitPath="Pumps/P40"')

    def unit(self, name: str) -> list[str]:
        ends = [(self.guid(), self.guid()) for _ in range(DEVICES_PER_UNIT)]
        devices = [line for i, pair in enumerate(ends) for line in self.device(f"Pump{i}", *pair)]
        links = [f'<InternalLink Name="Pipe{i}" RefPartnerSideA="{ends[i][1]}" '
                 f'RefPartnerSideB="{ends[i + 1][0]}" />' for i in range(DEVICES_PER_UNIT - 1)]
        return self.element(name, devices + links)

    def line(self, name: str) -> list[str]:
        return self.element(name, [line for i in range(UNITS_PER_LINE)
                                   for line in self.unit(f"Unit{i}")])


def write(path: Path, parts: Iterator[list[str]]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.write(HEADER)
        for lines in parts:
            file.write("\n".join(indented(lines, 2)) + "\n")
        file.write(FOOTER)
    return path


def write_plant(path: Path, size: int) -> Path:
    """Areas of lines of units of pumps, about `size` bytes of them."""
    builder = Builder()
    lines = round(size / sum(len(text) + 7 for text in indented(Builder().line("Line"), 0)))

    def areas() -> Iterator[list[str]]:
        for first in range(0, lines, LINES_PER_AREA):
            count = min(LINES_PER_AREA, lines - first)
            yield builder.element(f"Area{first // LINES_PER_AREA}",
                                  [text for i in range(count) for text in builder.line(f"Line{i}")])

    return write(path, areas())


def write_siblings(path: Path, count: int, share_a_name: bool) -> Path:
    """One hierarchy with `count` small elements."""
    builder = Builder()
    return write(path, (builder.element("Tag" if share_a_name else f"Tag{i}",
                                        builder.attribute("Speed", "int", i))
                        for i in range(count)))


def write_revision(path: Path, old: Path) -> Path:
    """`old` with about a hundred values changed, spread over all of it."""
    pieces = old.read_bytes().split(b"</Value>")
    for i in range(0, len(pieces) - 1, max(len(pieces) // 100, 1)):
        pieces[i] += b"1"
    path.write_bytes(b"</Value>".join(pieces))
    return path
