"""The library as others get it, used from outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import tarfile

import pytest
from program import BUILD, EXAMPLES, ROOT, SAMPLES, execute, run, saved

RELEASES = ["4c07b86"]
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
    "gis",
    "link",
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


def built_against_an_installed_copy(examples, folder, *targets):
    build = folder / "build"
    places = [
        f"-DCMAKE_PREFIX_PATH={install(folder)}",
        f"-DSWARMPLAN_MAVLINK_DIR={ROOT / 'build' / 'mavlink'}",
    ]
    execute("cmake", "-S", examples, "-B", build, "-GNinja", *places)
    execute("cmake", "--build", build, "--parallel", 1, "--target", *targets)
    assert (
        "flights see"
        in execute(build / "06_survey", SAMPLES / "outline.kml", folder / "out").stdout
    )
    return build


def test_the_examples_build_against_the_installed_compiled_targets(tmp_path):
    examples = shutil.copytree(ROOT / "examples", tmp_path / "examples")
    build = built_against_an_installed_copy(examples, tmp_path, "06_survey", "10_fly_a_survey")
    assert "libswarmplan_io_compiled.a" in (build / "build.ninja").read_text()
    *news, seen = execute(build / "10_fly_a_survey").stdout.splitlines()
    assert any("replan 1" in line and "north" in line for line in news)
    assert float(seen.split("%")[0]) > 99


@pytest.mark.parametrize("commit", RELEASES)
def test_a_releases_examples_build_unchanged_and_its_files_open(tmp_path, commit):
    if subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT, capture_output=True).returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the history is not there")
    execute(
        "git", "archive", "-o", tmp_path / "old.tar", commit, "examples", "tests/data", cwd=ROOT
    )
    execute("tar", "xf", "old.tar", cwd=tmp_path)
    build = built_against_an_installed_copy(tmp_path / "examples", tmp_path, "all")
    assert "80 of 80 nodes searched" in execute(build / "05_flight_loop").stdout

    stored = tmp_path / "tests" / "data"
    for file in stored.glob("*-v1.json"):  # tests/io/stored_files_test.cpp opens these whole.
        assert file.read_bytes() == (SAMPLES / file.name).read_bytes()
    shutil.copy(stored / "survey-plan-v1.json", stored / "plan.json")
    ready = {"drones": [{"name": "drone-1", "status": "ready", "battery_percent": 100}]}
    run(
        "replan",
        stored,
        "--state",
        saved(tmp_path / "state.json", ready),
        "--out",
        tmp_path / "next",
    )
    assert list(tmp_path.glob("next/missions/*.plan"))


def test_every_public_header_of_a_release_is_where_it_was():
    for line in (SAMPLES / "public-headers.txt").read_text().split():
        assert (ROOT / "include" / "swarmplan" / line).is_file()


def test_the_command_line_uses_the_public_interface_alone():
    for file in (ROOT / "tools").glob("*.?pp"):
        assert not re.search(r'detail|#include "swarmplan/\w+/\w+/', file.read_text()), file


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
            if layer != "gis":
                assert not re.search(r"#include <(gdal|ogr|cpl|GeographicLib)", text), header
            if layer != "link":
                assert not re.search(r"#include <(asio|common/mavlink)", text), header
            if layer not in ("field", "io", "gis", "link"):
                assert not re.search(r"#include <(?!Eigen/|fmt/)\w+[./]", text), header
