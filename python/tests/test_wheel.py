import json
import subprocess
import sys
import urllib.request
import venv

import isotov
from conftest import PACKAGE


def test_the_versions_agree():
    version = json.loads((PACKAGE.parent / "package.json").read_text())["version"]
    assert isotov.__version__ == version
    assert f'version = "{version}"' in (PACKAGE / "pyproject.toml").read_text()


def test_the_wheel_works_with_nothing_but_its_environment(solver, tmp_path):
    def run(*words, **options):
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    run(sys.executable, "-m", "pip", "wheel", "--no-deps", PACKAGE)
    venv.create(tmp_path / "env")
    programs = tmp_path / "env/bin"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        programs / "python",
        "install",
        "--no-compile",
        *tmp_path.glob("*-none-any.whl"),
    )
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
