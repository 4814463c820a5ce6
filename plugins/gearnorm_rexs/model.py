"""A REXS file, as XML, JSON or a zip of either, read into components and relations."""

import json
import math
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from gearnorm import InputError, quoted

MAX_BYTES = 30_000_000
MAX_COMPONENTS = 20_000
ENDINGS = (".rexs", ".rexsj", ".rexs.xml", ".rexs.json")


@dataclass(frozen=True, eq=False)
class Component:
    """Each attribute is its unit and its values as text. Most have one value."""

    id: str
    type: str
    name: str
    attributes: dict[str, tuple[str, list[str]]] = field(repr=False)

    def __str__(self) -> str:
        return f"{self.type} {self.id}" + f" {quoted(self.name)}" * bool(self.name)

    def flags(self, key: str) -> list[bool]:
        return [text.lower() in ("true", "1") for text in self.attributes.get(key, ("", []))[1]]

    def number(self, key: str) -> float | None:
        if key not in self.attributes:
            return None
        unit, [text, *_] = self.attributes[key]
        try:
            if unit in ("", "none", "mm", "deg", "°") and math.isfinite(float(text)):
                return float(text)
        except ValueError:
            pass
        raise InputError(f"{self} has {key} {quoted(f'{text} {unit}')}. Give a number, in mm or deg if it has a unit.")


@dataclass(frozen=True)
class Model:
    components: Mapping[str, Component]
    relations: list[tuple[str, dict[str, Component]]]

    def related(self, kind: str, *roles: str) -> Iterator[list[Component]]:
        """The components in these roles, for each relation of this kind."""
        for refs in (refs for name, refs in self.relations if name == kind):
            if lacking := [role for role in roles if role not in refs]:
                raise InputError(f"a '{kind}' relation has no {lacking[0]}. Export the whole model again.")
            yield [refs[role] for role in roles]

    def of_type(self, kind: str) -> list[Component]:
        return [one for one in self.components.values() if one.type == kind]


def read_model(path: Path) -> Model:
    """The form is told by the content, whatever the file's ending."""
    try:
        raw = _content(path)
        is_json = raw.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
        return _model(json.loads(raw)["model"] if is_json else _as_json(raw))
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror or error}). Check the name and the folder.") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, expat.ExpatError, ValueError) as error:
        raise InputError(f"not a readable REXS model ({str(error)[:100]}). Export it again.") from error
    except (LookupError, TypeError, AttributeError) as error:
        raise InputError("not a REXS model, or one that lacks some of its parts. Export it again.") from error


def _content(path: Path) -> bytes:
    with path.open("rb") as file:
        if (raw := file.read(MAX_BYTES + 1)).startswith(b"PK"):
            with zipfile.ZipFile(file) as archive:
                names = [n for n in archive.namelist() if n.lower().endswith(ENDINGS) and "__MACOSX/" not in n]
                if len(names) != 1:
                    raise InputError(f"the zip holds {len(names)} REXS models. Unpack it, and name one.")
                # Only deflate is unpacked piece by piece, which the limit relies on.
                if archive.getinfo(names[0]).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise InputError("the zip is packed in an unusual way. Unpack it, and name the model.")
                raw = archive.open(names[0]).read(MAX_BYTES + 1)
    if len(raw) > MAX_BYTES:
        raise InputError(f"the model is over {MAX_BYTES // 10**6} MB. Export it without results and load cases.")
    return raw


def _refuse_doctype(*_: object) -> None:
    raise InputError("it has a DOCTYPE, whose entities could grow without limit. REXS needs none; remove it.")


def _as_json(raw: bytes) -> dict[str, Any]:
    """An XML model in the layout of a JSON one."""
    tree, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.CharacterDataHandler = _refuse_doctype, tree.data
    parser.StartElementHandler = lambda tag, keys: tree.start(tag.rpartition(":")[2], keys)
    parser.EndElementHandler = lambda tag: tree.end(tag.rpartition(":")[2])
    parser.Parse(raw, True)
    root = tree.close()

    def component(node: Element) -> dict[str, Any]:
        attributes = [{**one.attrib, "value": " ".join(one.itertext()).split()} for one in node.findall("attribute")]
        return {**node.attrib, "attributes": attributes}

    cases = [{"components": map(component, case.iter("component"))} for case in root.findall("load_spectrum/load_case")]
    return {
        "components": list(map(component, root.findall("components/component"))),
        "relations": [
            {**one.attrib, "refs": [ref.attrib for ref in one.findall("ref")]} for one in root.findall("relations/*")
        ],
        "load_spectrum": {"load_cases": cases},
    }


def _attributes(component: Mapping[str, Any]) -> Iterator[tuple[str, tuple[str, list[str]]]]:
    for one in component.get("attributes") or ():
        values = (value for key, value in one.items() if key not in ("id", "unit", "origin"))
        if (value := next((value for value in values if value not in (None, [])), None)) is not None:
            yield one["id"], (one.get("unit") or "", list(map(str, value if isinstance(value, list) else [value])))


def _model(data: Mapping[str, Any]) -> Model:
    """What the main model leaves out, such as a speed or the gear engaged, is taken from the first load case."""
    if not 0 < len(data["components"]) <= MAX_COMPONENTS:
        raise InputError(f"a REXS model must have 1 to {MAX_COMPONENTS:,} components. Is this the right file?")
    cases = (data.get("load_spectrum") or {}).get("load_cases") or [{}]
    loaded = {str(one["id"]): dict(_attributes(one)) for one in cases[0].get("components", ())}
    parts: dict[str, Component] = {}
    for one in data["components"]:
        if (key := str(one["id"])) in parts:
            raise InputError(f"two components have the id {quoted(key)}. Export the model again.")
        attributes = loaded.get(key, {}) | dict(_attributes(one))
        parts[key] = Component(key, str(one["type"]), str(one.get("name") or ""), attributes)
    relations = [
        (one["type"], {ref["role"]: parts[str(ref["id"])] for ref in one["refs"]}) for one in data["relations"]
    ]
    return Model(parts, relations)
