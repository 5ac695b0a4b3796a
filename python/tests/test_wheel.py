import json
import re
import subprocess
import sys
import urllib.request
import venv

import isotov
import nbformat
import pytest
from conftest import PACKAGE, lacking
from nbclient import NotebookClient


def test_the_versions_agree():
    version = json.loads((PACKAGE.parent / "package.json").read_text())["version"]
    assert isotov.__version__ == version
    assert f'version = "{version}"' in (PACKAGE / "pyproject.toml").read_text()


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The bin folder of a new environment that holds the wheel."""
    if sys.platform == "win32":
        lacking("these tests know the layout of an environment only on Linux and macOS", "linux")
    folder = tmp_path_factory.mktemp("wheel")
    pip = [sys.executable, "-m", "pip"]
    subprocess.run([*pip, "wheel", "--no-deps", PACKAGE], cwd=folder, check=True)
    venv.create(folder / "env")
    wheels = folder.glob("*-none-any.whl")
    subprocess.run([*pip, "--python", folder / "env/bin/python", "install", "--no-compile", *wheels], check=True)
    return folder / "env/bin"


@pytest.mark.usefixtures("solver")
@pytest.mark.parametrize("path", sorted((PACKAGE.parent / "examples").glob("*.ipynb")), ids=lambda path: path.stem)
def test_each_notebook_runs_from_the_wheel(path, programs, tmp_path, monkeypatch):
    # The wheel's package alone comes first, so that matplotlib and bilby keep the NumPy that they were installed with.
    (installed,) = programs.parent.glob("lib/*/site-packages/isotov")
    (tmp_path / "isotov").symlink_to(installed)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(isotov.__file__)"))
    NotebookClient(notebook, timeout=200, resources={"metadata": {"path": tmp_path}}).execute()
    assert notebook.cells[-1].outputs[0].text.startswith(str(tmp_path))


def test_the_wheel_has_the_licence_of_all_that_it_bundles(programs):
    (solver,) = programs.parent.glob("lib/*/site-packages/isotov/_solver")
    notices = {notice.split(" ")[0]: notice for notice in (solver / "NOTICES.txt").read_text().split("\n\n----\n\n")}
    code = "".join(path.read_text() for path in solver.glob("*.js"))
    bundled = set(re.findall(r"^// .*node_modules/((?:@[^/]+/)?[^/]+)/", code, re.MULTILINE))
    assert {"dfa", "@resvg/resvg-wasm"} < bundled <= set(notices)
    assert "Mozilla Public License Version 2.0" in notices["@resvg/resvg-wasm"]
    assert re.search(r"Copyright Devon Govett.*Permission is hereby granted", notices["dfa"], re.DOTALL)


def test_the_wheel_works_with_nothing_but_its_environment(solver, programs, tmp_path):
    def run(*words, **options):
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    alone = {"PATH": str(programs), "HOME": str(tmp_path)}
    program = "import isotov; print(isotov.Solver(backend='gpu').summary('sly')['radius_km_at_1.4'][0])"
    assert run("python", "-c", program, env=alone).strip() == str(solver.summary("sly")["radius_km_at_1.4"][0])
    run("isotov", "grid", "sly", "--backend", "gpu", "--out", "grid.h5", "--plot", "mr.png", env=alone)
    assert (tmp_path / "mr.png").stat().st_size > 10_000
    with subprocess.Popen(["isotov", "explore"], env=alone, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().strip()
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for path in (PACKAGE.parent / "dist/web").iterdir():
                if path.suffix in (".html", ".js", ".css"):
                    assert direct.open(url + path.name).read() == path.read_bytes()
        finally:
            server.terminate()
