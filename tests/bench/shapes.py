"""Generated documents in which one thing is numerous."""
import re
from pathlib import Path
from typing import Iterable

import plants

HARDWARE = Path(__file__).resolve().parents[2] / "contrib/sample/hardware.aml"
DATA_SHEET = ("AutomationMLInterfaceClassLib/AutomationMLBaseInterface/"
              "ExternalDataConnector/ExternalDataReference")


def guid(number: int, kind: int = 0) -> str:
    return f"{number:08x}-{kind:04x}-4000-a000-00000000beef"


def tag(kind: str, members: Iterable[str] = (), **keys: str) -> str:
    written = "".join(f' {key}="{value}"' for key, value in keys.items())
    return f"<{kind}{written}>{''.join(members)}</{kind}>\n"


def attribute(name: str, value: object) -> str:
    return tag("Attribute", [f"<Value>{value}</Value>"], Name=name)


def element(name: str, number: int, members: Iterable[str] = (), **keys: str) -> str:
    return tag("InternalElement", members, Name=name, ID=guid(number), **keys)


def write(path: Path, elements: Iterable[str], libraries: str = "", references: str = "") -> Path:
    """A document whose hierarchy is named Plant."""
    header = plants.HEADER.replace("<InstanceHierarchy", references + "<InstanceHierarchy")
    path.write_text(f"{header}{''.join(elements)}</InstanceHierarchy>\n{libraries}</CAEXFile>\n",
                    encoding="utf-8")
    return path


def write_line(path: Path, devices: list[str], links: Iterable[str] = ()) -> Path:
    return write(path, [element("Line", len(devices), [*devices, *links])])


def drives(*members: str) -> str:
    return tag("SystemUnitClassLib", [tag("SystemUnitClass", members, Name="Drive")], Name="Drives")


def write_instances(path: Path, count: int, *of_class: str) -> Path:
    return write(path, (element(f"Drive{i}", i, [attribute("Speed", i)],
                                RefBaseSystemUnitPath="Drives/Drive") for i in range(count)),
                 drives(attribute("Speed", 0), *of_class))


def write_large_class(path: Path, count: int) -> Path:
    members = [attribute(f"Parameter{i}", i) for i in range(count)]
    return write(path, [element("Drive", 0, members, RefBaseSystemUnitPath="Drives/Drive")],
                 drives(*members))


def write_catalogue(path: Path, count: int) -> Path:
    """Classes that each need an interface class of their own."""
    plugs = (tag("InterfaceClass", Name=f"Plug{i}") for i in range(count))
    types = (tag("SystemUnitClass", [attribute("Speed", i), tag(
        "ExternalInterface", Name="Plug", ID=guid(i), RefBaseClassPath=f"Plugs/Plug{i}")],
        Name=f"Type{i}") for i in range(count))
    return write(path, [], tag("InterfaceClassLib", plugs, Name="Plugs")
                 + tag("SystemUnitClassLib", types, Name="Types"))


def write_sheets(folder: Path, count: int) -> Path:
    folder.mkdir()
    for i in range(count):
        (folder / f"{i}.txt").write_text(f"Data sheet {i}\n", encoding="ascii")
    return folder


def write_documented(path: Path, count: int) -> Path:
    """Devices with one data sheet each, in the folder `sheets`."""
    write_sheets(path.with_name("sheets"), count)
    return write_line(path, [element(f"Device{i}", i, [tag(
        "ExternalInterface", [attribute("refURI", f"sheets/{i}.txt")],
        Name="Sheet", ID=guid(i, 1), RefBaseClassPath=DATA_SHEET)]) for i in range(count)])


def ported(count: int) -> list[str]:
    return [element(f"Device{i}", i, [tag("ExternalInterface", Name="Port", ID=guid(i, 1))])
            for i in range(count)]


def write_chain(path: Path, count: int) -> Path:
    return write_line(path, ported(count), (
        tag("InternalLink", Name=f"Cable{i}", RefPartnerSideA=guid(i - 1, 1),
            RefPartnerSideB=guid(i, 1)) for i in range(1, count)))


def write_mappings(path: Path, count: int) -> Path:
    mappings = (tag("AttributeNameMapping", SystemUnitAttributeName=f"Own{i}",
                    RoleAttributeName=f"Asked{i}") for i in range(count))
    role = tag("RoleClass", (attribute(f"Asked{i}", i) for i in range(count)), Name="Drive")
    return write(path, [element("Drive", 0, [
        *(attribute(f"Own{i}", i) for i in range(count)),
        tag("RoleRequirements", [tag("MappingObject", mappings)],
            RefBaseRoleClassPath="Roles/Drive")])], tag("RoleClassLib", [role], Name="Roles"))


def write_nests(path: Path, depth: int, changed: int, first_id: int) -> Path:
    """Nested assemblies. Every third level, from level `changed`, has a value of its own."""
    def nest(number: int) -> str:
        text = ""
        for level in range(depth):
            value = attribute("Mass", path.stem if level % 3 == changed else "unknown")
            text = element(f"Assembly{number}", first_id + number * depth + level, [value, text])
        return text

    return write(path, map(nest, range(100)))


def write_aliases(path: Path, count: int, speed: int, power: int) -> Path:
    references = (tag("ExternalReference", Path=f"types/{i}.aml", Alias=f"Type{i}")
                  for i in range(count))
    return write(path, [element("Drive", 0, [attribute("Speed", speed),
                                             attribute("Power", power)])], "", "".join(references))


def write_program(path: Path, count: int) -> Path:
    """A PLCopen program named Main, with `count` variables."""
    scaling = [tag(kind, [tag("scaling", x="1", y="1")]) for kind in ("fbd", "ld", "sfc")]
    variables = (tag("variable", ["<type><INT/></type>"], name=f"level{i}") for i in range(count))
    code = tag("xhtml", ["level0 := 0;"], xmlns="http://www.w3.org/1999/xhtml")
    program = tag("pou", [tag("interface", [tag("localVars", variables)]),
                          tag("body", [tag("ST", [code])])], name="Main", pouType="program")
    path.write_text(tag("project", [
        tag("fileHeader", companyName="bench", productName="bench", productVersion="1",
            creationDateTime="2024-01-01T00:00:00"),
        tag("contentHeader", [tag("coordinateInfo", scaling)], name="bench"),
        tag("types", [tag("dataTypes"), tag("pous", [program])]),
        tag("instances", [tag("configurations")]),
    ], xmlns="http://www.plcopen.org/xml/tc6_0201"), encoding="utf-8")
    return path


def write_hardware(path: Path, count: int) -> Path:
    """The sample's hardware project `count` times, each with its own IDs and names."""
    text = HARDWARE.read_text(encoding="utf-8")
    start = text.index("<InternalElement")
    end = text.index("</InstanceHierarchy>")
    copies = (re.sub(r"\b[0-9a-f]{8}(?=-[0-9a-f]{4}-)", f"{i:08x}", text[start:end])
              .replace('Name="Project"', f'Name="Project{i}"') for i in range(count))
    path.write_text(text[:start] + "".join(copies) + text[end:], encoding="utf-8")
    return path


def write_repairable(path: Path, count: int) -> Path:
    """Elements that lack their ID."""
    return write(path, (tag("InternalElement", [attribute("Speed", i)], Name=f"Drive{i}")
                        for i in range(count)))
