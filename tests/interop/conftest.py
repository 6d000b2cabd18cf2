"""Runs the program for other people's readers to check. SHELLFORM names the binary."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("SHELLFORM", str(ROOT / "target/release/shellform"))
FIXTURES = sorted((ROOT / "fixtures").glob("*.yaml"))


def shared(name):
    path = ROOT.parent / "shared/data" / name
    if not path.exists():
        pytest.skip(f"../shared/data/{name} is absent")
    return path


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Builds a spec, given as a path or as dicts, in an empty folder; returns the first shape's report."""
    monkeypatch.chdir(tmp_path)

    def build(spec, *arguments, command="build"):
        if not isinstance(spec, Path):
            documents = spec if isinstance(spec, list) else [spec]
            spec = tmp_path / "spec.yaml"
            text = (json.dumps(each, default=lambda a: a.tolist(), ensure_ascii=False) for each in documents)
            spec.write_text("\n---\n".join(text))
        files = [word for each in arguments for word in (["-o", each] if each.startswith("a.") else [each])]
        done = subprocess.run([BINARY, command, spec, "--json", *files], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)["shapes"][0]

    return build
