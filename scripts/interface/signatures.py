"""Writes types and signatures without what callers cannot see, such as parameters' names."""

from dataclasses import dataclass, field, replace

from paths import Library
from rustdoc import Json


def lifetime(name: str | None) -> str:
    return "'static " if name == "'static" else ""


def bracketed(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


def declared_parameters(generics: Json) -> list[Json]:
    return [parameter for parameter in generics["params"] if can_be_named(parameter["kind"])]


def can_be_named(kind: Json) -> bool:
    """Lifetimes are inferred, and so is the parameter that stands for an `impl Trait`."""
    return "lifetime" not in kind and not kind.get("type", {}).get("is_synthetic")


@dataclass(frozen=True)
class Writer:
    library: Library
    # What to write for `Self`, and for each generic parameter in scope.
    self_type: str = "Self"
    parameters: dict[str, str] = field(default_factory=dict)

    def inside(self, generics: Json) -> "Writer":
        """The writer for an item with these generic parameters, which are numbered."""
        parameters = dict(self.parameters)
        for parameter in declared_parameters(generics):
            parameters[parameter["name"]] = f"T{len(parameters) + 1}"
        return replace(self, parameters=parameters)

    def type(self, type_: Json) -> str:
        match type_:
            case {"primitive": name}:
                return str(name)
            case {"generic": "Self"}:
                return self.self_type
            case {"generic": name}:
                return self.parameter(name)
            case {"resolved_path": path}:
                return self.path(path)
            case {"tuple": members}:
                return f"({self.types(members)})"
            case {"slice": member}:
                return f"[{self.type(member)}]"
            case {"array": array}:
                return f"[{self.type(array['type'])}; {self.parameter(array['len'])}]"
            case {"borrowed_ref": reference}:
                mutable = "mut " if reference["is_mutable"] else ""
                return f"&{lifetime(reference['lifetime'])}{mutable}{self.type(reference['type'])}"
            case {"impl_trait": bounds}:
                return "impl " + " + ".join(self.bounds(bounds))
            case {"dyn_trait": {"traits": traits}}:
                return "dyn " + " + ".join(sorted(self.path(each["trait"]) for each in traits))
            case {"function_pointer": pointer}:
                return "fn" + self.call(pointer["sig"])
            case {"qualified_path": path}:
                return f"<{self.type(path['self_type'])}>::{path['name']}"
        raise ValueError(f"rustdoc gave a type that this script cannot write yet: {type_}")

    def types(self, types: list[Json]) -> str:
        return ", ".join(self.type(type_) for type_ in types)

    def parameter(self, name: str) -> str:
        return self.parameters.get(name, name)

    def path(self, path: Json) -> str:
        name = self.library.name(path["id"])
        match path["args"]:
            case {"parenthesized": call}:
                return f"{name}({self.types(call['inputs'])}){self.returning(call['output'])}"
            case {"angle_bracketed": {"args": arguments, "constraints": constraints}}:
                written = [self.argument(each) for each in arguments if "lifetime" not in each]
                return name + bracketed(written + [self.constraint(each) for each in constraints])
        return name

    def argument(self, argument: Json) -> str:
        if "type" in argument:
            return self.type(argument["type"])
        return self.parameter(argument["const"]["expr"])

    def constraint(self, constraint: Json) -> str:
        name, binding = constraint["name"], constraint["binding"]
        if "equality" in binding:
            return f"{name} = {self.type(binding['equality']['type'])}"
        return f"{name}: {' + '.join(self.bounds(binding['constraint']))}"

    def bounds(self, bounds: list[Json]) -> list[str]:
        written = []
        for bound in bounds:
            match bound:
                case {"trait_bound": {"trait": trait, "modifier": modifier}}:
                    written.append(("?" if modifier == "maybe" else "") + self.path(trait))
                case {"outlives": "'static"}:
                    written.append("'static")
        return sorted(written)

    def returning(self, output: Json | None) -> str:
        return "" if output is None else f" -> {self.type(output)}"

    def call(self, signature: Json) -> str:
        inputs = []
        for name, type_ in signature["inputs"]:
            receiver = "self: " if name == "self" else ""
            inputs.append(receiver + self.type(type_))
        return f"({', '.join(inputs)}){self.returning(signature['output'])}"

    def declaration(self, generics: Json) -> str:
        written = []
        for parameter in declared_parameters(generics):
            default = parameter["kind"].get("type", {}).get("default")
            ending = "" if default is None else f" = {self.type(default)}"
            written.append(self.parameter(parameter["name"]) + ending)
        return bracketed(written)

    def conditions(self, generics: Json) -> str:
        """All bounds as one `where` clause, wherever the source has them."""
        bounded = [
            (self.parameter(parameter["name"]), parameter["kind"]["type"]["bounds"])
            for parameter in declared_parameters(generics)
            if "type" in parameter["kind"]
        ]
        for predicate in generics["where_predicates"]:
            if clause := predicate.get("bound_predicate"):
                bounded.append((self.type(clause["type"]), clause["bounds"]))
        clauses = {f"{name}: {bound}" for name, bounds in bounded for bound in self.bounds(bounds)}
        return f" where {', '.join(sorted(clauses))}" if clauses else ""

    def function(self, path: str, function: Json) -> str:
        generics = function["generics"]
        writer = self.inside(generics)
        words = [word for word in ("async", "unsafe") if function["header"][f"is_{word}"]]
        signature = writer.declaration(generics) + writer.call(function["sig"])
        return " ".join([*words, "fn", path]) + signature + writer.conditions(generics)
