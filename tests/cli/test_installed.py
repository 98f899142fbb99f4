"""What `cmake --install` gives an engine programmer."""
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from tool import ROOT, SAMPLE, terrabake


def output_of(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def libraries_of(program):
    return " ".join(line.split()[0] for line in output_of("ldd", program).splitlines())


def test_the_example_builds_against_the_installed_package_and_draws_a_closed_world():
    prefix, example = Path("prefix").resolve(), ROOT / "samples/engine"
    output_of("cmake", "--install", ROOT / "build", "--prefix", prefix, "--component", "runtime")
    output_of("cmake", "-G", "Ninja", "-S", example, "-B", "walk", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", "walk")
    assert len((example / "walk.cpp").read_text().splitlines()) < 100
    assert not re.search("tbb|vdb|GL|epoxy", libraries_of("walk/walk"))

    finest = terrabake("build", SAMPLE, "--closed", "-o", "w.tbp")["triangles"]
    said = output_of("walk/walk", "w.tbp", 75 * 100, 75 * 200, "out.obj")
    height, triangles = re.fullmatch(r"standing on \w+ at (.*) m; (\d+) triangles\n", said).groups()
    assert float(height) == pytest.approx(gdal.Open(str(SAMPLE)).ReadAsArray()[200, 100], abs=0.3)
    assert 0 < int(triangles) < finest / 2

    points, faces = [], []
    for kind, *values in map(str.split, Path("out.obj").read_text().splitlines()):
        if kind == "v":
            points.append(tuple(values))
        else:
            faces.append([len(points) + int(value) for value in values])
    corners = np.unique(points, axis=0, return_inverse=True)[1][faces]
    start, end = corners.ravel(), np.roll(corners, 1, axis=1).ravel()
    assert np.array_equal(np.sort(start * len(points) + end), np.sort(end * len(points) + start))


def test_the_installed_program_finds_its_modules_and_its_viewer_and_needs_no_gl_itself():
    output_of("cmake", "--install", ROOT / "build", "--prefix", "prefix")
    program = "prefix/bin/terrabake"
    output_of(program, "build", SAMPLE, "-o", "w.tbp", "--crs", "EPSG:32617", "--voxel-size", 600)
    output_of(program, "view", "w.tbp", "--screenshot", "a.png", "--size", "64x48")
    assert gdal.Open("a.png").RasterXSize == 64 and not re.search("GL|epoxy|glfw", libraries_of(program))
