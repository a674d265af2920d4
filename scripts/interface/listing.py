"""Lists what a library promises, one fact a line.

A change that breaks users removes or changes a line, and any other change only adds lines. So the
members of an exhaustive type stand together on one more line, which a new member changes. A type
that is `#[non_exhaustive]`, or has a private field, has no such line.
"""

from collections.abc import Iterator
from dataclasses import replace

from paths import Library, is_hidden, kind_of
from rustdoc import Json
from signatures import Writer

# The compiler has further automatic traits and markers, which users cannot name.
AUTOMATIC_TRAITS = {"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}
UNSTABLE_MARKERS = {"StructuralPartialEq", "TrivialClone"}


def listing(description: Json, released: set[str]) -> set[str]:
    """The lines of a library. Its items are named as in the `released` lines, where they can be."""
    paths = {line.removeprefix("item ") for line in released if line.startswith("item ")}
    library = Library(description, paths)
    lines: set[str] = set()
    for id_, item in library.items.items():
        if id_ in library.paths:
            lines.update(path_lines(library, id_))
            lines.update(item_lines(Writer(library), library.name(id_), item))
        elif kind_of(item) == "impl" and not is_hidden(item):
            lines.update(impl_lines(library, item["inner"]["impl"]))
    return {line for line in lines if "<private>" not in line}


def path_lines(library: Library, id_: int) -> Iterator[str]:
    name = library.name(id_)
    yield f"item {name}"
    yield from (f"use {name} as {path}" for path in library.paths[id_] if path != name)


def item_lines(writer: Writer, path: str, item: Json) -> Iterator[str]:
    kind = kind_of(item)
    inner = item["inner"][kind]
    if kind == "function":
        yield writer.function(path, inner)
        if inner["header"]["is_const"]:
            yield f"const fn {path}"
    elif kind in ("constant", "assoc_const", "static"):
        yield f"{kind.replace('assoc_const', 'constant')} {path}: {writer.type(inner['type'])}"
    elif kind in ("struct", "enum", "trait", "type_alias"):
        yield from type_lines(writer.inside(inner["generics"]), path, item)
    else:
        yield f"{kind} {path}"


def type_lines(writer: Writer, path: str, item: Json) -> Iterator[str]:
    kind = kind_of(item)
    inner = item["inner"][kind]
    generics = writer.declaration(inner["generics"]) + writer.conditions(inner["generics"])
    if kind == "type_alias":
        yield f"type {path}{generics} = {writer.type(inner['type'])}"
        return
    yield f"{kind} {path}{generics}"
    if kind == "struct":
        yield from field_lines(writer, path, item)
    elif kind == "enum":
        yield from variant_lines(writer, path, item)
    else:
        yield from trait_lines(writer, path, item)


def field_lines(writer: Writer, path: str, item: Json) -> Iterator[str]:
    """The fields of a struct or of a variant."""
    match item["inner"][kind_of(item)]["kind"]:
        case {"tuple": ids}:
            shape, has_private_fields = "tuple", False
        case {"plain": named} | {"struct": named}:
            shape, has_private_fields = "fields", named["has_stripped_fields"]
            ids = named["fields"]
        case _:
            shape, has_private_fields, ids = "unit", False, []
    fields = writer.library.shown(ids)
    for field in fields:
        yield f"field {path}.{field['name']}: {writer.type(field['inner']['struct_field'])}"
    if is_exhaustive(item) and not has_private_fields and len(fields) == len(ids):
        yield f"exhaustive {path}: {shape} {names(fields)}"


def variant_lines(writer: Writer, path: str, item: Json) -> Iterator[str]:
    ids = item["inner"]["enum"]["variants"]
    variants = writer.library.shown(ids)
    for variant in variants:
        yield f"variant {path}::{variant['name']}"
        yield from field_lines(writer, f"{path}::{variant['name']}", variant)
    if is_exhaustive(item) and len(variants) == len(ids):
        yield f"exhaustive {path}: variants {names(variants)}"


def trait_lines(writer: Writer, path: str, item: Json) -> Iterator[str]:
    library, trait = writer.library, item["inner"]["trait"]
    for member in library.shown(trait["items"]):
        yield from item_lines(writer, f"{path}::{member['name']}", member)
    supertraits = [bound for bound in writer.bounds(trait["bounds"]) if bound != path]
    yield from (f"trait {path}: {supertrait}" for supertrait in supertraits)
    if trait["is_dyn_compatible"]:
        yield f"dyn {path}"
    is_sealed = item["id"] in library.seals.values()
    if not is_sealed:
        members = [library.items[id_] for id_ in trait["items"]]
        required = [member for member in members if not has_default(member)]
        yield f"open {path}: implementers write {names(required)} and have {supertraits}"


def impl_lines(library: Library, impl: Json) -> Iterator[str]:
    trait = impl["trait"]
    writer = Writer(library).inside(impl["generics"])
    target = writer.type(impl["for"])
    writer = replace(writer, self_type=target)
    conditions = writer.conditions(impl["generics"])
    members = library.shown(impl["items"])
    if trait is None:
        for member in members:
            lines = item_lines(writer, f"{target}::{member['name']}", member)
            yield from (line + conditions for line in lines)
    elif impl["blanket_impl"] is not None:
        # Those of other crates follow from the rest of the listing.
        if trait["id"] in library.paths:
            yield f"impl {library.name(trait['id'])} for {library.name(target_id(impl))}"
    elif f"{target}: {writer.path(trait)}" in conditions:
        return  # It only ties a sealed trait to its seal.
    elif is_promised(library.name(trait["id"]), impl):
        header = f"impl {writer.path(trait)} for {target}{conditions}"
        yield header
        for member in members:
            if associated := member["inner"].get("assoc_type"):
                yield f"{header}: type {member['name']} = {writer.type(associated['type'])}"


def target_id(impl: Json) -> int:
    return int(impl["for"]["resolved_path"]["id"])


def is_promised(trait: str, impl: Json) -> bool:
    if impl["is_synthetic"]:
        return trait.removeprefix("std::") in AUTOMATIC_TRAITS and not impl["is_negative"]
    return trait.removeprefix("std::") not in UNSTABLE_MARKERS


def is_exhaustive(item: Json) -> bool:
    return "non_exhaustive" not in str(item["attrs"])


def has_default(member: Json) -> bool:
    match member["inner"]:
        case {"function": {"has_body": default}}:
            return bool(default)
        case {"assoc_const": {"value": default}} | {"assoc_type": {"type": default}}:
            return default is not None
    return False


def names(items: list[Json]) -> str:
    return "{" + ", ".join(sorted(item["name"] for item in items)) + "}"
