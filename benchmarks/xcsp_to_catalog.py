"""Turn an XCSP 2.1 model of tables into a catalogue folder.

python benchmarks/xcsp_to_catalog.py FILE.xml DIR
"""

import csv
import itertools
import json
import math
import re
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

MAX_COMPLEMENT = 1_000_000


class Table(NamedTuple):
    name: str
    scope: list[str]
    rows: list[tuple[str, ...]]


class Model(NamedTuple):
    domains: dict[str, list[str]]
    tables: list[Table]


def identifier(name: str) -> str:
    name = re.sub(r"[^a-z0-9_]", "_", name.lower())
    return f"v{name}" if name[0].isdigit() or name == "source" else name


def values(text: str) -> list[str]:
    """A domain such as `-1 3..5`."""
    spans = ([int(end) for end in word.split("..")] for word in text.split())
    return [str(value) for span in spans for value in range(span[0], span[-1] + 1)]


def read_model(path: Path) -> Model:
    root = ElementTree.parse(path).getroot()
    named = {each.attrib["name"]: values(each.text or "") for each in root.iter("domain")}
    variables = [each.attrib for each in root.iter("variable")]
    domains = {identifier(each["name"]): named[each["domain"]] for each in variables}
    if not domains or len(domains) < len(variables):
        raise ValueError("it has no variables, or two whose names differ only in case")
    relations = {each.attrib["name"]: each for each in root.iter("relation")}
    tables = []
    for index, constraint in enumerate(root.iter("constraint"), 1):
        name = constraint.get("name", str(index))
        relation = relations.get(constraint.attrib["reference"])
        if relation is None or relation.get("semantics") not in ("supports", "conflicts"):
            raise ValueError(f"constraint {name} is not a table of supports or conflicts")
        scope = [identifier(variable) for variable in constraint.attrib["scope"].split()]
        if len(set(scope)) < len(scope):
            raise ValueError(f"constraint {name} names a variable twice")
        allowed = [set(domains[variable]) for variable in scope]
        listed = (tuple(row.split()) for row in (relation.text or "").split("|") if row.strip())
        rows = [row for row in listed if all(v in a for v, a in zip(row, allowed, strict=True))]
        if relation.get("semantics") == "conflicts":
            if math.prod(map(len, allowed)) > MAX_COMPLEMENT:
                raise ValueError(f"constraint {name} allows over {MAX_COMPLEMENT:,} rows")
            every = itertools.product(*(domains[variable] for variable in scope))
            rows = sorted(set(every) - set(rows))
        tables.append(Table(name, scope, rows))
    return Model(domains, tables)


def write_catalog(model: Model, source: Path, folder: Path) -> str:
    family = re.sub(r"[^a-z0-9_-]", "_", source.stem.lower())
    (folder / "rules").mkdir(parents=True, exist_ok=True)
    (folder / "catalogs" / family).mkdir(parents=True, exist_ok=True)
    lines = ["format = 1", f"title = {json.dumps(source.stem, ensure_ascii=False)}"]
    for name, domain in model.domains.items():
        labels = ", ".join(f'"{value}" = "Value {value}"' for value in domain)
        lines += ["", f"[option.{name}]", f'label = "{name}"', f"values = {{ {labels} }}"]
    for index, table in enumerate(model.tables, 1):
        file = f"{family}/table-{index}.csv"
        with (folder / "catalogs" / file).open("w", newline="", encoding="utf-8") as out:
            csv.writer(out).writerows([table.scope, *table.rows])
        lines += [
            "",
            "[[rule]]",
            f'id = "table-{index}"',
            f'table = "{file}"',
            f'message = "Table {index} limits the combinations of {", ".join(table.scope)}."',
            f"source = {json.dumps(f'{source.name}, {table.name}', ensure_ascii=False)}",
        ]
    (folder / "rules" / f"{family}.toml").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return family


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    source, folder = map(Path, arguments)
    try:
        model = read_model(source)
        family = write_catalog(model, source, folder)
    except (OSError, ElementTree.ParseError, ValueError, KeyError) as error:
        reason = f"{error} is missing" if isinstance(error, KeyError) else error
        print(f"Cannot convert {source}: {reason}", file=sys.stderr)
        return 2
    print(f"Family {family}: {len(model.domains)} options, {len(model.tables)} tables, in {folder}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
