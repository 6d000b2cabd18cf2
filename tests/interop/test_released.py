"""Each release's specs use every key that it had, and today's schema still takes them."""

import json
import subprocess

import jsonschema
import pytest
import yaml
from conftest import BINARY, ROOT
from schema_keys import allowed, used

RELEASES = sorted(path.parent for path in (ROOT / "tests/released").glob("*/keys.txt"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_released_key_is_pinned_and_still_in_the_schema(release):
    schema = json.loads(subprocess.run([BINARY, "schema"], capture_output=True, check=True).stdout)
    shapes = [shape for spec in release.glob("*.yaml") for shape in yaml.safe_load_all(spec.read_text())]
    keys = set((release / "keys.txt").read_text().split())
    assert len(keys) > 100 and keys - allowed(schema) == set()
    assert keys - set().union(*map(used, shapes)) == set()
    for shape in shapes:
        jsonschema.validate(shape, schema)
