"""A DSC resource for a note-taking app that keeps one JSON file of settings for each scope.

Usage: notes_settings.py get|set|export. The instance comes as JSON on stdin. Each state goes to stdout as one line.
"""

import json
import os
import shutil
import sys
from pathlib import Path

DEFAULT_FOLDER = "~/dsc-console-demo/notes"
SCOPES = ("machine", "user")
SETTINGS = ("theme", "fontSize", "autoSave", "updateChannel")

# The manifest describes these exit codes.
UNREACHABLE_FILE = 1
MALFORMED_FILE = 2


def fail(exit_code, message):
    print(json.dumps({"error": message}), file=sys.stderr)
    sys.exit(exit_code)


def file_of(instance):
    return Path(instance["folder"]).expanduser() / f"{instance['scope']}.json"


def read(file):
    """Gives all that the file holds, or None when there is no file."""
    try:
        settings = json.loads(file.read_bytes())
    except FileNotFoundError:
        return None
    except ValueError as error:
        fail(MALFORMED_FILE, f"{file} is not valid JSON: {error}.")
    if not isinstance(settings, dict):
        fail(MALFORMED_FILE, f"{file} does not hold a JSON object.")
    return settings


def write(file, settings):
    """Replaces the file in one step, so that the app never reads half of it."""
    file = file.resolve()
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f".{file.name}.{os.getpid()}")
    draft.write_text(json.dumps(settings, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
    if file.exists():
        shutil.copymode(file, draft)
    draft.replace(file)


def managed(values):
    return {name: values[name] for name in SETTINGS if name in values}


def state_of(instance):
    keys = {"folder": instance["folder"], "scope": instance["scope"]}
    settings = read(file_of(instance))
    return {**keys, "_exist": False} if settings is None else {**keys, **managed(settings)}


def get_state(instance):
    yield state_of(instance)


def set_state(instance):
    file = file_of(instance)
    if instance.get("_exist", True):
        # Whatever else the app keeps in the file stays.
        write(file, {**(read(file) or {}), **managed(instance)})
    else:
        file.unlink(missing_ok=True)
    yield state_of(instance)


def export_states(wanted):
    for scope in SCOPES:
        instance = {"scope": scope, **wanted}
        if instance["scope"] == scope and file_of(instance).exists():
            yield {**state_of(instance), "_name": f"Notes settings ({scope})"}


def main():
    operation = {"get": get_state, "set": set_state, "export": export_states}[sys.argv[1]]
    instance = {"folder": DEFAULT_FOLDER, **json.loads(sys.stdin.buffer.read() or "{}")}
    try:
        for state in operation(instance):
            print(json.dumps(state))
    except OSError as error:
        fail(UNREACHABLE_FILE, str(error))


if __name__ == "__main__":
    main()
