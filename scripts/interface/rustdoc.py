"""Gets rustdoc's JSON description of a library, with the stable toolchain."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parents[2]


def describe(source: Path, arguments: list[str]) -> Json:
    """The description of the library whose root is this file."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["rustdoc", str(source), "--crate-name=lifesheet", "--crate-type=lib"]
        command += ["--edition=2024", "--cap-lints=allow", f"--out-dir={folder}"]
        command += ["-Zunstable-options", "--output-format=json"]
        # Private traits say which types have a sealed trait, and hidden members still count.
        command += ["--document-private-items", "--document-hidden-items"]
        # Only rustdoc may see this variable. If Cargo did, it would build the dependencies again.
        environment = os.environ | {"RUSTC_BOOTSTRAP": "1"}
        subprocess.run(command + arguments, check=True, cwd=ROOT, env=environment)
        description: Json = json.loads(Path(folder, "lifesheet.json").read_bytes())
    return description


def cargo(*arguments: str) -> list[str]:
    command = ["cargo", *arguments, "--locked"]
    finished = subprocess.run(command, check=True, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    return finished.stdout.splitlines()


def built_libraries() -> list[Json]:
    """Cargo's reports on the library and all that it needs. The tests share this build."""
    lines = cargo("test", "--no-run", "--test=suite", "--message-format=json-render-diagnostics")
    messages = [json.loads(line) for line in lines]
    return [
        message
        for message in messages
        if message["reason"] == "compiler-artifact"
        and {"lib", "rlib", "proc-macro"} & set(message["target"]["kind"])
    ]


def dependency_arguments(libraries: list[Json]) -> list[str]:
    """Tells rustdoc where the direct dependencies are."""
    tree = cargo("tree", "--depth=1", "--edges=normal", "--prefix=none")
    direct = tuple("#" + line.replace(" v", "@", 1).split()[0] for line in tree[1:])
    arguments = set()
    for library in libraries:
        if library["package_id"].endswith(direct):
            file = Path(library["filenames"][0])
            arguments.add(f"--extern={library['target']['name']}={file}")
            arguments.add(f"-Ldependency={file.parent}")
    return sorted(arguments)


def describe_lifesheet() -> tuple[Json, Json]:
    """The library with its default features, and with none, as notebooks build it."""
    libraries = built_libraries()
    ours = next(library for library in libraries if library["target"]["name"] == "lifesheet")
    source = Path(ours["target"]["src_path"])
    dependencies = dependency_arguments(libraries)
    features = [f'--cfg=feature="{feature}"' for feature in ours["features"]]
    return describe(source, dependencies + features), describe(source, dependencies)
