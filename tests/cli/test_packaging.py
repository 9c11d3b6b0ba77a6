"""The library as others get it, used from outside the checkout."""

import json
import re
import shutil
import tarfile

import pytest
from program import BUILD, EXAMPLES, ROOT, SAMPLES, execute

LAYERS = [
    "model",
    "spatial",
    "matching",
    "planners",
    "analysis",
    "search",
    "milp",
    "mission",
    "field",
    "io",
]


def install(folder):
    """Installed, and then moved, as an unpacked archive would be."""
    execute("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "prefix")


def repository(folder):
    copy = folder / "swarmplan"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "out"))
    for words in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "Copy"]):
        execute(
            "git", "-c", "user.name=test", "-c", "user.email=test@example.org", *words, cwd=copy
        )
    return copy


@pytest.mark.parametrize("way", ["find_package", "FetchContent", "add_subdirectory"])
def test_a_user_of_the_core_needs_eigen_and_fmt_and_gets_no_flags(tmp_path, way):
    project = shutil.copytree(ROOT / "tests" / "consumer", tmp_path / "project")
    shutil.copy(ROOT / "examples" / "01_smallest.cpp", project)
    source = (
        f"-DCMAKE_PREFIX_PATH={install(tmp_path)}"
        if way == "find_package"
        else f"-DSOURCE={repository(tmp_path)}"
    )
    absent = [
        f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
        for name in ("GEOS", "PkgConfig", "nlohmann_json", "pugixml", "CLI11", "Catch2")
    ]
    build = tmp_path / "build"
    execute(
        "cmake",
        "-S",
        project,
        "-B",
        build,
        "-GNinja",
        f"-DWAY={way}",
        source,
        "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
        *absent,
    )
    execute("cmake", "--build", build)
    assert "0 1 2 0 in 100 s" in execute(build / "consumer").stdout
    [unit] = json.loads((build / "compile_commands.json").read_text())
    assert not re.search(r" -(W|O|m|f)", unit["command"])


def test_the_examples_build_against_an_installed_copy(tmp_path):
    examples = shutil.copytree(ROOT / "examples", tmp_path / "examples")
    build = tmp_path / "build"
    execute(
        "cmake", "-S", examples, "-B", build, "-GNinja", f"-DCMAKE_PREFIX_PATH={install(tmp_path)}"
    )
    execute("cmake", "--build", build, "--target", "06_survey")
    assert (
        "flights see"
        in execute(build / "06_survey", SAMPLES / "outline.kml", tmp_path / "out").stdout
    )


def test_the_archive_has_a_program_that_runs_from_any_folder(tmp_path):
    execute("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [archive] = tmp_path.glob("*.tar.gz")
    with tarfile.open(archive) as opened:
        assert any(name.endswith("include/swarmplan/core.hpp") for name in opened.getnames())
    execute("tar", "xf", archive, "--strip-components=1", cwd=tmp_path)
    execute(
        "bin/swarmplan",
        "plan",
        EXAMPLES / "valley.geojson",
        "--fleet",
        EXAMPLES / "fleet.csv",
        "--swath",
        60,
        "--iterations",
        500,
        "--out",
        "out",
        cwd=tmp_path,
    )
    assert len(list(tmp_path.glob("out/missions/*.plan"))) == 3


def test_includes_point_down_the_layers_and_the_core_has_no_other_library():
    for rank, layer in enumerate(LAYERS):
        for header in (ROOT / "include" / "swarmplan" / layer).rglob("*.hpp"):
            text = header.read_text()
            assert set(re.findall(r'#include "swarmplan/(\w+)/', text)) <= set(
                LAYERS[: rank + 1]
            ), header
            if layer not in ("field", "io"):
                assert not re.search(r"#include <(?!Eigen/|fmt/)\w+[./]", text), header
