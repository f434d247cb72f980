"""A DSC resource that keeps each named value in a file.

To manage something else, change read_state, write_state and list_names, and the schema in the manifest.
"""

import json
import sys
from pathlib import Path

STORE = Path(__file__).parent / "values"

# The manifest says what each exit code means.
EXIT_FAILED = 1
EXIT_USAGE = 2


def read_state(name: str) -> dict:
    """Gives the actual state of an instance. One that is missing has a state too."""
    try:
        value = (STORE / f"{name}.txt").read_bytes().decode()
    except FileNotFoundError:
        return {"name": name, "_exist": False}
    return {"name": name, "value": value, "_exist": True}


def write_state(state: dict) -> None:
    """Brings an instance to a state. Nothing else changes the machine."""
    file = STORE / f"{state['name']}.txt"
    if state["_exist"]:
        STORE.mkdir(exist_ok=True)
        file.write_bytes(state["value"].encode())
    else:
        file.unlink()


def list_names() -> list[str]:
    return sorted(file.stem for file in STORE.glob("*.txt"))


def plan(actual: dict, desired: dict) -> dict:
    """Gives the state that a set leads to. A property that is not asked for stays as it is."""
    if not desired.get("_exist", True):
        return {"name": desired["name"], "_exist": False}
    return {"value": "", **actual, **desired, "_exist": True}


def set_state(desired: dict, what_if: bool) -> dict:
    actual = read_state(desired["name"])
    planned = plan(actual, desired)
    if planned != actual and not what_if:
        log("info", f"Changing {desired['name']}.")
        write_state(planned)
    return planned


def log(level: str, text: str) -> None:
    """Stdout is for states alone. A message is a line of JSON on stderr: error, warn, info, debug or trace."""
    print(json.dumps({level: text}), file=sys.stderr)


def read_input() -> dict:
    return json.loads(sys.stdin.buffer.read() or sys.exit(EXIT_USAGE))


def run(operation: str = "", *flags: str) -> list[dict]:
    if operation == "get":
        return [read_state(read_input()["name"])]
    if operation == "set":
        return [set_state(read_input(), what_if="--what-if" in flags)]
    if operation == "export":
        return [read_state(name) for name in list_names()]
    sys.exit(EXIT_USAGE)


if __name__ == "__main__":
    try:
        for result in run(*sys.argv[1:]):
            print(json.dumps(result))
    except (OSError, UnicodeError) as error:
        log("error", str(error))
        sys.exit(EXIT_FAILED)
