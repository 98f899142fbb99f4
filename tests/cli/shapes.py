"""One small mesh, in each mesh format."""

import base64
import json
import struct

import numpy as np

# An L-shaped prism: lopsided, so that a mirrored or turned reading shows, and with faces that are not convex.
OUTLINE = [(0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2)]
POINTS = np.array([(x, y, z) for z in (0, 1) for x, y in OUTLINE], float) * 20 + [5, 10, 15]
POLYGONS = [[1, 0, 5, 4, 3, 2], [7, 8, 9, 10, 11, 6]] + [[i, (i + 1) % 6, (i + 1) % 6 + 6, i + 6] for i in range(6)]
TRIANGLES = np.array([(polygon[0], b, c) for polygon in POLYGONS for b, c in zip(polygon[1:], polygon[2:])])
VOLUME = 4 * 20**3


def obj(points=POINTS, polygons=POLYGONS):
    lines = ["# made for a test", "mtllib none.mtl", "o thing"] + [f"v {x:.6f} {y:.6f} {z:.6f}" for x, y, z in points]
    lines += ["vt 0 0", "vn 0 1 0", "s off"] + [
        "f " + " ".join(f"{i + 1}/1/1" for i in polygon) for polygon in polygons
    ]
    return "\n".join(lines) + "\n"


def text_stl():
    facets = (
        "facet normal 0 0 0\n outer loop\n"
        + "".join("  vertex %e %e %e\n" % tuple(point) for point in corners)
        + " endloop\nendfacet\n"
        for corners in POINTS[TRIANGLES]
    )
    return ("solid a vertex thing\n" + "".join(facets) + "endsolid a vertex thing\n").encode()


def binary_stl():
    facets = (bytes(12) + corners.astype("<f4").tobytes() + bytes(2) for corners in POINTS[TRIANGLES])
    return b"solid, though binary".ljust(80) + struct.pack("<I", len(TRIANGLES)) + b"".join(facets)


def ply(form):
    header = (
        f"ply\nformat {form} 1.0\ncomment x\nelement vertex {len(POINTS)}\nproperty uchar red\nproperty double x\n"
        f"property float y\nproperty float z\nelement face {len(POLYGONS)}\nproperty list uchar int vertex_indices\n"
        "property list uchar float texcoord\nend_header\n"
    )
    rows = [("Bdff", [7, *point]) for point in POINTS] + [(f"B{len(p)}iBf", [len(p), *p, 1, 0.5]) for p in POLYGONS]
    if form == "ascii":
        return (header + "".join(" ".join(map(str, values)) + "\n" for _, values in rows)).encode()
    return header.encode() + b"".join(
        struct.pack((">" if "big" in form else "<") + kinds, *values) for kinds, values in rows
    )


def gltf_parts():
    """Quantised, interleaved positions with one sparse correction, under a matrix, a rotation and a mirroring scale."""
    x, y, z = POINTS.T
    stored = np.round(np.c_[z - 3, y - 2, x - 1, 0 * x] / 100 * 32767).astype("<i2")
    correction = stored[4, :3].tobytes()
    stored[4] = 0
    views = [stored.tobytes(), TRIANGLES.astype("u1").tobytes(), b"\4\0\0\0", correction + bytes(2)]
    offsets = np.cumsum([0] + [len(view) for view in views]).tolist()
    sparse = {"count": 1, "indices": {"bufferView": 2, "componentType": 5125}, "values": {"bufferView": 3}}
    document = {
        "asset": {"version": "2.0"},
        "extensionsRequired": ["KHR_mesh_quantization"],
        "scenes": [{"nodes": [0]}],
        "nodes": [
            {"matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 2, 3, 1], "children": [1]},
            {"rotation": [0, 0.5**0.5, 0, 0.5**0.5], "scale": [-100, 100, 100], "mesh": 0},
            {"mesh": 0, "name": "in no scene"},
        ],
        "meshes": [
            {"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}, {"attributes": {"POSITION": 0}, "mode": 1}]}
        ],
        "accessors": [
            {"bufferView": 0, "componentType": 5122, "normalized": True, "count": 12, "type": "VEC3", "sparse": sparse},
            {"bufferView": 1, "componentType": 5121, "count": TRIANGLES.size, "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteOffset": offset, "byteLength": len(view)} for offset, view in zip(offsets, views)
        ],
        "buffers": [{"byteLength": offsets[-1]}],
        "images": [{"uri": "missing.png"}],
    }
    document["bufferViews"][0]["byteStride"] = 8
    return document, b"".join(views)


def gltf(uri=None, **changes):
    document, buffer = gltf_parts()
    document["buffers"][0]["uri"] = uri or "data:application/octet-stream;base64," + base64.b64encode(buffer).decode()
    return json.dumps(document | changes).encode()


def glb():
    document, buffer = gltf_parts()
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(buffer), b"BIN") + buffer
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def every_form():
    return {
        "m.obj": obj().encode(),
        "text.stl": text_stl(),
        "binary.stl": binary_stl(),
        "text.ply": ply("ascii"),
        "little.ply": ply("binary_little_endian"),
        "big.ply": ply("binary_big_endian"),
        "m.gltf": gltf(),
        "m.glb": glb(),
    }
