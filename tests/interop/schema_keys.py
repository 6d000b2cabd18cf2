"""The keys that a schema allows, and those that a spec uses."""

SURFACE_BLOCKS = ("meshing", "sections", "solid", "fem", "pattern")
COMMON = ("kind", "name", "units", "tolerance", "place")


def label(kind, path):
    """Keys that several kinds or places share are named once."""
    if path[0] in SURFACE_BLOCKS + COMMON:
        return ".".join(["sections", "*", *path[2:]] if path[0] == "sections" and len(path) > 2 else path)
    return ".".join([kind, *("outline" if part == "holes" and len(path) > 1 else part for part in path)])


def allowed(schema):
    file_keys = set(schema["definitions"]["data"]["anyOf"][2]["properties"])

    def walk(node, path):
        if set(node.get("properties", {})) == file_keys:
            return
        for key, inner in node.get("properties", {}).items():
            yield [*path, key]
            yield from walk(inner, [*path, key])
        for inner in [*node.get("anyOf", []), *filter(None, [node.get("items")])]:
            yield from walk(inner, path)

    kinds = {each["if"]["properties"]["kind"]["const"]: each["then"] for each in schema["allOf"]}
    own = {label(kind, path) for kind, block in kinds.items() for path in walk(block, [])}
    return own | {f"file.{key}" for key in file_keys}


def used(shape):
    def walk(node, path):
        if path[-2:] == ["tapes", "diagonals"]:
            return
        if isinstance(node, dict) and path and "file" in node:
            yield from (f"file.{key}" for key in node)
        elif isinstance(node, dict):
            for key, inner in node.items():
                yield label(shape["kind"], [*path, key])
                yield from walk(inner, [*path, key])
        elif isinstance(node, list):
            for inner in node:
                yield from walk(inner, path)

    return set(walk(shape, []))
