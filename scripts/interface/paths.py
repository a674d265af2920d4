"""The paths by which users reach the items of a library."""

from collections import defaultdict
from collections.abc import Iterator

from rustdoc import Json


def kind_of(item: Json) -> str:
    kind: str = next(iter(item["inner"]))
    return kind


def is_public(item: Json) -> bool:
    """Variants and the members of traits have the default visibility."""
    return item["visibility"] in ("public", "default")


def is_hidden(item: Json) -> bool:
    return "doc(hidden)" in str(item["attrs"])


class Library:
    """A library's items, each known by one public path and never by its private module."""

    def __init__(self, description: Json, released_paths: set[str]) -> None:
        self.items: dict[int, Json] = {item["id"]: item for item in description["index"].values()}
        self.origins: Json = description["paths"]
        self.released_paths = released_paths
        self.paths: dict[int, list[str]] = defaultdict(list)
        self.visit(description["root"], "")
        # A private supertrait stands for the public trait that it seals.
        self.seals = {
            supertrait: id_
            for id_ in self.paths
            for supertrait in self.supertraits(id_)
            if self.is_private(supertrait)
        }

    def visit(self, module: int, prefix: str) -> None:
        for name, member in self.members(module):
            self.paths[member].append(prefix + name)
            if member in self.items and kind_of(self.items[member]) == "module":
                self.visit(member, f"{prefix}{name}::")

    def members(self, module: int) -> Iterator[tuple[str, int]]:
        for item in self.shown(self.items[module]["inner"]["module"]["items"]):
            export = item["inner"].get("use")
            if export is None:
                yield item["name"], item["id"]
            elif export["is_glob"]:
                yield from self.members(export["id"])
            elif export["id"] not in self.items or not is_hidden(self.items[export["id"]]):
                yield export["name"], export["id"]

    def shown(self, ids: list[int | None]) -> list[Json]:
        """Those of these items that the documentation shows."""
        known = [self.items[id_] for id_ in ids if id_ in self.items]
        return [item for item in known if is_public(item) and not is_hidden(item)]

    def is_ours(self, id_: int) -> bool:
        origin = self.origins.get(str(id_))
        return origin is None or bool(origin["crate_id"] == 0)

    def is_private(self, id_: int) -> bool:
        return self.is_ours(id_) and id_ not in self.paths

    def name(self, id_: int) -> str:
        if id_ in self.paths:
            return min(self.paths[id_], key=self.preference)
        if self.is_ours(id_):
            return self.name(self.seals[id_]) if id_ in self.seals else "<private>"
        # Other crates, the standard library above all, move their items between modules too.
        crate, *_, name = self.origins[str(id_)]["path"]
        return f"std::{name}" if crate in ("core", "alloc") else f"{crate}::{name}"

    def preference(self, path: str) -> tuple[bool, bool, str]:
        """An item that gains a second path keeps the name under which it was released."""
        return path not in self.released_paths, path.startswith("prelude::"), path

    def supertraits(self, id_: int) -> list[int]:
        if id_ not in self.items or kind_of(self.items[id_]) != "trait":
            return []
        bounds = self.items[id_]["inner"]["trait"]["bounds"]
        return [bound["trait_bound"]["trait"]["id"] for bound in bounds if "trait_bound" in bound]
