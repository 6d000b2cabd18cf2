"""The commands and specs in the README and the docs run as written."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BINARY, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCHEMA_WORDS = {"properties", "additionalProperties", "items", "if", "then", "definitions", "data"}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_commands_specs_and_links(page, run, tmp_path):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    environment = os.environ | {"PATH": f"{Path(BINARY).parent}{os.pathsep}{os.environ['PATH']}"}
    for line in "".join(blocks(page, "sh")).replace("cargo run --release --", "shellform").splitlines():
        if not line.startswith(("cargo ", "benches/", ".ci/")):
            done = subprocess.run(line, shell=True, env=environment, capture_output=True, text=True, check=False)
            assert done.returncode == 0, (line, done.stderr)
    for spec in filter(lambda text: text.startswith("kind:"), blocks(page, "yaml")):
        Path("fixtures/doc.yaml").write_text(spec)
        run(Path("fixtures/doc.yaml"), "--strict", command="report")
    for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target


def test_the_readme_shows_the_fixture_that_it_builds():
    assert blocks(ROOT / "README.md", "yaml") == [(ROOT / "fixtures/taped_sail.yaml").read_text()]


def test_every_key_is_in_the_reference():
    schema = subprocess.run([BINARY, "schema"], capture_output=True, text=True, check=True).stdout
    reference = "".join(page.read_text() for page in PAGES)
    keys = set(re.findall(r'"(\w+)": \{\n', schema)) - SCHEMA_WORDS
    assert {key for key in keys if not re.search(rf"`{key}`|\b{key}:", reference)} == set()
