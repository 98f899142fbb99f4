import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
import shapes
from tool import assert_heights, assert_valid_gltf, baked, refused, run, save


def assert_is_the_prism(mesh, points=shapes.POINTS, volume=shapes.VOLUME):
    assert mesh.is_closed and mesh.euler == 2 and mesh.volume == pytest.approx(volume, rel=0.01)
    for measure in (np.min, np.max):
        np.testing.assert_allclose(
            measure(mesh.points, axis=0), measure(points, axis=0), rtol=0, atol=0.02 * mesh.report["voxel_size"]
        )
    # Every corner of the L is where it should be.
    assert max(np.linalg.norm(mesh.points - point, axis=1).min() for point in points) < 2 * mesh.report["voxel_size"]


@pytest.mark.parametrize("name, data", shapes.every_form().items(), ids=shapes.every_form())
def test_each_format_gives_the_solid_whatever_the_file_is_called(name, data):
    for path in (name, "nameless"):
        Path(path).write_bytes(data)
        assert_is_the_prism(baked(path, "--voxel-size", 0.7))


@pytest.mark.parametrize(
    "change, encoding",
    [
        (str.upper, "ascii"),
        (lambda text: text.replace("\n", "\r\n"), "utf-8-sig"),
        (lambda text: text.replace("\n", "\r"), "utf-16"),
        (lambda text: text.replace(" ", "\t").rstrip(), "ascii"),
        (lambda text: text.replace(".", ","), "ascii"),
        (lambda text: text.replace("/1/1 ", " \\\n "), "ascii"),
        (lambda text: text.replace("\n", " # caf\xe9\n"), "cp1252"),
        (lambda text: re.sub(r"(\d+)/1/1", lambda found: str(int(found[1]) - 13), text), "ascii"),
    ],
)
def test_obj_files_as_people_save_them(change, encoding):
    Path("m.obj").write_bytes(change(shapes.obj()).encode(encoding))
    assert_is_the_prism(baked("m.obj", "--voxel-size", 0.7))


def test_a_two_sided_part_of_polygons_is_a_solid_like_any_other():
    two_sided = shapes.POLYGONS + [polygon[::-1] for polygon in shapes.POLYGONS]
    beside = [np.add(polygon, 12) for polygon in shapes.POLYGONS] + [[24, 25, 26]]
    points = np.r_[shapes.POINTS, shapes.POINTS + [70, 0, 0], np.eye(3)]
    Path("m.obj").write_text(shapes.obj(points, two_sided + beside))
    mesh = baked("m.obj", "--voxel-size", 0.7)
    assert mesh.euler == 4 and mesh.volume == pytest.approx(2 * shapes.VOLUME, rel=0.01)
    assert "1 of its 3 pieces" in mesh.warnings


def test_a_gltf_finds_its_buffer_beside_it_in_a_zip():
    with zipfile.ZipFile("m.zip", "w") as archive:
        archive.writestr("model/scene.gltf", shapes.gltf(uri="data/my%20scene.bin"))
        archive.writestr("model/data/my scene.bin", shapes.gltf_parts()[1])
    assert_is_the_prism(baked("m.zip", "--voxel-size", 0.7))
    Path("alone.gltf").write_bytes(shapes.gltf(uri="lost.bin"))
    refused("build", "alone.gltf", "-o", "w.tbp", saying="lost.bin", naming="alone.gltf")


def test_scale_and_up():
    Path("m.obj").write_text(shapes.obj())
    x, y, z = shapes.POINTS.T / 100
    for up, points in {"z": (x, z, -y), "-z": (x, -z, y), "X": (-y, x, z), "-y": (x, -y, -z)}.items():
        assert_is_the_prism(
            baked("m.obj", "--scale", 0.01, "--up", up, "--voxel-size", 0.007),
            np.transpose(points),
            shapes.VOLUME / 1e6,
        )


def test_the_voxel_size_is_chosen_aloud_and_absurd_ones_are_refused():
    Path("m.obj").write_text(shapes.obj())
    assert "a voxel size of 0.23 m was chosen" in run("import", "m.obj", "-o", "w.tbv").stderr
    refused("import", "m.obj", "-o", "w.tbv", "--voxel-size", "0.0001", saying="larger --voxel-size", naming="m.obj")
    refused("import", "m.obj", "-o", "w.tbv", "--voxel-size", "100000", saying="smaller --voxel-size", naming="m.obj")


def test_a_mesh_in_map_coordinates_keeps_them_and_its_precision():
    points = shapes.POINTS + [500_000.25, 0, -4_000_000.5]
    Path("m.obj").write_text(shapes.obj(points))
    assert_is_the_prism(baked("m.obj", "--voxel-size", 0.7), points)
    assert_valid_gltf("w.glb")


def test_several_meshes_are_a_union():
    Path("a.obj").write_text(shapes.obj())
    Path("b.obj").write_text(shapes.obj(shapes.POINTS + [0, 0, 10]))
    mesh = baked("a.obj", "b.obj", "--voxel-size", 0.7)
    assert mesh.euler == 2 and mesh.volume == pytest.approx(1.5 * shapes.VOLUME, rel=0.01)
    refused("build", "a.obj", save("t.tif", np.zeros((9, 9))), "-o", "w.tbp", saying="all heightmaps or all meshes")


def test_our_own_export_comes_back_as_ground_at_the_same_place(terrain):
    first = baked(save("t.tif", terrain))
    Path("w.glb").rename("sheet.glb")
    again = baked("sheet.glb", "--voxel-size", 75, "--closed")
    assert again.report["sources"][0]["taken_for"] == "ground" and again.is_closed and again.euler == 2
    assert again.georeference == first.georeference
    assert_heights(again.heights(75)[1:96, 1:130], terrain[1:96, 1:130], within=0.1 * 75)


def test_a_sheet_with_z_up_is_turned_aloud(terrain):
    rows, columns = np.indices((30, 40))
    quads = [[i, i + 40, i + 41, i + 1] for i in (rows * 40 + columns)[:-1, :-1].ravel()]
    Path("m.obj").write_text(
        shapes.obj(np.c_[columns.ravel() * 75, rows.ravel() * -75, terrain[:30, :40].ravel()], quads)
    )
    mesh = baked("m.obj", "--voxel-size", 25)
    assert "Z is assumed to be up" in mesh.warnings and mesh.euler == 1
    assert_heights(mesh.heights(25)[3:85:3, 3:115:3], terrain[1:29, 1:39], within=0.2 * 25)
    assert baked("m.obj", "--voxel-size", 25, "--open-surface", "solid").is_closed
