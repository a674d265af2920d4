"""The program as a user gets it: installed outside the checkout, from a source that is then deleted.

Run these through `scripts/test install`. The builds are unoptimised and share the checkout's target
folder, so that a second run builds no dependency again.
"""

import json
import os
import shutil
import socket
import subprocess
import sys
import tarfile
import time
import tomllib
import urllib.request
import uuid
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from outputs import ROOT, faults, forms

pytestmark = pytest.mark.install

TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
CARGO_HOME = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8", **options).stdout


def cargo(*arguments, cwd):
    run("cargo", *arguments, "--locked", cwd=cwd, env=os.environ | {"CARGO_TARGET_DIR": str(TARGET)})


def from_package(source, install):
    cargo("package", cwd=ROOT)
    version = tomllib.loads((ROOT / "Cargo.toml").read_text())["package"]["version"]
    package = TARGET / f"package/lifesheet-{version}.crate"
    assert package.stat().st_size < 10_000_000
    # Cargo would install what it built in checking the package, and so from inside the checkout.
    shutil.rmtree(package.with_suffix(""))
    with tarfile.open(package) as archive:
        archive.extractall(source, filter="data")
    # A package's files all bear one old date, by which cargo would take the last build for theirs.
    for path in source.rglob("*"):
        os.utime(path)
    install("--path", source / package.stem)


def from_git(source, install):
    # Cargo names its own copies after the repository, so those of this name can only be ours.
    name = f"lifesheet-{uuid.uuid4().hex}"
    run("git", "clone", "--quiet", "--bare", "--no-hardlinks", ROOT, source / name)
    try:
        install("--git", (source / name).as_uri())
    finally:
        copies = list(CARGO_HOME.glob(f"git/*/{name}-*"))
        for copy in copies:
            shutil.rmtree(copy)
    assert {copy.parent.name for copy in copies} == {"db", "checkouts"}


@pytest.fixture(scope="module", params=[from_package, from_git], ids=["package", "git"])
def user(request, tmp_path_factory):
    """The folder of a user who has `lifesheet` on the path, and nothing else of ours."""
    folder = tmp_path_factory.mktemp("user")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CARGO_INCREMENTAL", "0")
        request.param(
            folder / "source",
            lambda *source: cargo("install", "--debug", "--root", folder / "cargo", *source, cwd=folder),
        )
        shutil.rmtree(folder / "source")

        # One user has a JupyterLab already; for the other, `lab` installs one.
        programs = [folder / "cargo/bin", *TARGET.glob("test home/lifesheet-kernel/evcxr-*/bin")]
        programs += [Path(sys.executable).parent] if request.param is from_git else []
        patch.setenv("PATH", os.pathsep.join(map(str, programs)), prepend=os.pathsep)
        for name in ["LIFESHEET_HOME", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"]:
            patch.setenv(name, str(folder / name.lower().replace("_", " ")))
        for name in ["JUPYTER_PATH", "CARGO_TARGET_DIR"]:
            patch.delenv(name, raising=False)

        kept, kernel = TARGET / "installed kernel", folder / "lifesheet home/lifesheet-kernel"
        for made in [kept, kernel]:
            made.mkdir(parents=True, exist_ok=True)
        (kernel / "target").symlink_to(kept)
        patch.setenv("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0")
        patch.chdir(folder)
        yield folder
    for large in ["cargo", "lifesheet home"]:
        shutil.rmtree(folder / large)


def test_the_sample_is_written_and_valued_as_it_advises(user):
    advice = run("lifesheet", "sample").splitlines()[-1]
    assert "300" in run(*advice.split())
    assert (user / "portfolio_results.xlsx").is_file()


def test_an_exercise_is_worked(user):
    answers = json.loads(run("lifesheet", "exercise", "gerber-3", "--json", "-o", "worked.xlsx"))
    assert len(answers) > 20 and (user / "worked.xlsx").is_file()


def test_practice_marks_an_answer(user):
    said = run("lifesheet", "practice", "gerber-3", "--seed", "1", input="-12345\n")
    assert said.splitlines()[-1].split()[:3] == ["total", "0", "1"], said


@pytest.fixture(scope="module")
def lab(user):
    """What Jupyter records about the server that `lifesheet lab` started."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    runtime = Path(os.environ["JUPYTER_RUNTIME_DIR"])
    with subprocess.Popen(["lifesheet", "lab", "--no-browser", f"--port={port}"]) as server:
        try:
            deadline = time.monotonic() + 3600
            while not list(runtime.glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            yield json.loads(next(runtime.glob("jpserver-*.json")).read_text())
        finally:
            server.terminate()


def test_lab_offers_the_tour_and_both_kernels(lab):
    local = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def ask(what):
        return json.load(local.open(f"{lab['url']}api/{what}?token={lab['token']}"))

    assert ask("kernelspecs")["kernelspecs"].keys() >= {"lifesheet", "lifesheet-cells"}
    assert ask("contents/notebooks/tour.ipynb")["type"] == "notebook"


@pytest.mark.parametrize(("name", "kernel"), [("tour", "lifesheet"), ("cells", "lifesheet-cells")])
def test_a_kernel_runs_its_tour(lab, name, kernel):
    folder = Path(lab["root_dir"], "notebooks")
    stored, fresh = (nbformat.read(folder / f"{name}.ipynb", as_version=4) for _ in range(2))
    NotebookClient(fresh, kernel_name=kernel, timeout=600, startup_timeout=600).execute(cwd=folder)
    for before, after in zip(stored.cells, fresh.cells, strict=True):
        if after.cell_type == "code":
            assert not faults(after) and forms(after).keys() == forms(before).keys(), after
