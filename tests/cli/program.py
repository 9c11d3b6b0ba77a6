"""Runs the built programs."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "release"
EXAMPLES = ROOT / "examples" / "data"
SAMPLES = ROOT / "tests" / "data"
PUBLIC_DATA = Path(os.environ.get("SWARMPLAN_DATA", ROOT.parent / "shared" / "data"))


def tool(name):
    """An optional program. CI installs them all, so there a missing one is a failure."""
    found = shutil.which(str(name))
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not there")
    return found


def public(name):
    if not (PUBLIC_DATA / name).exists():
        pytest.skip("the public data is not there; set SWARMPLAN_DATA")
    return PUBLIC_DATA / name


def execute(*command, code=0, **options):
    done = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, **options
    )
    assert done.returncode == code, done.stdout[-2000:] + done.stderr[-2000:]
    return done


def run(*arguments, **options):
    return execute(BUILD / "swarmplan", *arguments, **options)


def result(*arguments):
    return json.loads(run(*arguments).stdout)


def refusal(*arguments, **options):
    done = run(*arguments, code=2, **options)
    assert done.stdout == ""
    assert done.stderr.count("\n") == 1
    return done.stderr


def saved(path, content):
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path
