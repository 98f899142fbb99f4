"""Measure a cached rebuild after one small edit, beside a clean build of the same recipe."""
import argparse
import filecmp
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from terrains import BIN, default_terrain, mirror_out

RUNS = 5


def build(folder: Path, output: str, *flags: str) -> tuple[float, int]:
    """The seconds that the process took, and the blocks that it baked."""
    start = time.perf_counter()
    command = [str(BIN / "terrabake"), "build", "world.toml", "-o", output, "--json", "--quiet", *flags]
    report = json.loads(subprocess.check_output(command, cwd=folder))
    return time.perf_counter() - start, report["blocks_baked"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("terrain", type=Path, nargs="?", default=default_terrain())
    parser.add_argument("--threads", default="2")
    arguments = parser.parse_args()
    threads = f"--threads={arguments.threads}"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        mirror_out(arguments.terrain, 4096, folder / "large.tif")
        recipe = "[[source]]\npath = 'large.tif'\n"
        (folder / "world.toml").write_text(recipe)
        filling, _ = build(folder, "cached.tbp", threads, "--cache=cache")
        cache_bytes = sum(entry.stat().st_size for entry in (folder / "cache").iterdir())
        cached, clean = [], []
        for run in range(RUNS):
            recipe += (
                f"[[edit]]\nop = 'subtract'\nshape = 'sphere'\nradius = 150\ncenter = [{9000 * run + 5000}, 40000]\n"
            )
            (folder / "world.toml").write_text(recipe)
            cached.append(build(folder, "cached.tbp", threads, "--cache=cache"))
            clean.append(build(folder, "clean.tbp", threads))
            if not filecmp.cmp(folder / "cached.tbp", folder / "clean.tbp", shallow=False):
                sys.exit("the cached build differs from the clean one")
        pack_bytes = (folder / "clean.tbp").stat().st_size
    print(f"{arguments.terrain.name} mirrored out to 4096 x 4096, {arguments.threads} threads, medians\n")
    for label, (seconds, blocks) in {
        "clean": statistics.median_low(clean),
        "cached": statistics.median_low(cached),
    }.items():
        print(f"{label:16}{seconds:8.3f} s{blocks:13,} blocks baked")
    print(f"filling         {filling:8.3f} s; the cache is {cache_bytes / pack_bytes:.2f} times the pack")
    ratio = statistics.median_low(clean)[0] / statistics.median_low(cached)[0]
    print(f"\nclean build / cached rebuild, time: {ratio:5.1f} (at least 10)")
    return 0 if ratio >= 10 else 1


if __name__ == "__main__":
    sys.exit(main())
