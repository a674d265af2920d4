"""Run these through `scripts/test notebooks`, which builds the program and names a scratch home."""

import os
import shutil
import subprocess

import pytest


@pytest.fixture(scope="session")
def program():
    if "LIFESHEET_PROGRAM" not in os.environ or "LIFESHEET_HOME" not in os.environ:
        pytest.exit("run these tests with `scripts/test notebooks`", returncode=2)
    return os.environ["LIFESHEET_PROGRAM"]


@pytest.fixture(scope="session")
def jupyter_data(program, tmp_path_factory):
    """A scratch Jupyter folder, with the kernel installed by a program that is then deleted."""
    scratch = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        for variable in ["DATA", "CONFIG", "RUNTIME"]:
            patch.setenv(f"JUPYTER_{variable}_DIR", str(scratch / variable.lower()))
        patch.delenv("JUPYTER_PATH", raising=False)
        installer = shutil.copy(program, scratch)
        subprocess.run([installer, "kernel", "install"], check=True, cwd=scratch)
        os.remove(installer)
        yield scratch / "data"
