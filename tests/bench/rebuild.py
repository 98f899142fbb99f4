"""Measure a cached rebuild and a diff after one small edit, beside a clean build of the same recipe."""
import filecmp
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from runs import timed
from terrains import command_line, mirror_out

RUNS = 5


def build(folder: Path, output: str, *flags: str) -> tuple[float, int]:
    run = timed(folder, "build", "world.toml", "-o", output, *flags)
    return run.seconds, run.report["blocks_baked"]


def main() -> int:
    arguments = command_line(__doc__).parse_args()
    threads = f"--threads={arguments.threads}"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        mirror_out(arguments.terrain, 4096, folder / "large.tif")
        recipe = "[[source]]\npath = 'large.tif'\n"
        (folder / "world.toml").write_text(recipe)
        filling, _ = build(folder, "cached.tbp", threads, "--cache=cache")
        cache_bytes = sum(entry.stat().st_size for entry in (folder / "cache").iterdir())
        cached, clean, diffs = [], [], []
        for run in range(RUNS):
            recipe += (
                f"[[edit]]\nop = 'subtract'\nshape = 'sphere'\nradius = 150\ncenter = [{9000 * run + 5000}, 40000]\n"
            )
            (folder / "world.toml").write_text(recipe)
            shutil.copy(folder / "cached.tbp", folder / "before.tbp")
            cached.append(build(folder, "cached.tbp", threads, "--cache=cache"))
            clean.append(build(folder, "clean.tbp", threads))
            seconds, report, _ = timed(folder, "diff", "before.tbp", "clean.tbp", threads)
            diffs.append((seconds, report["changed_blocks"]))
            if not filecmp.cmp(folder / "cached.tbp", folder / "clean.tbp", shallow=False):
                sys.exit("the cached build differs from the clean one")
        pack_bytes = (folder / "clean.tbp").stat().st_size
        inspecting, inspected, _ = timed(folder, "inspect", "clean.tbp")
        verifying = timed(folder, "verify", "clean.tbp", threads).seconds
    print(f"{arguments.terrain.name} mirrored out to 4096 x 4096, {arguments.threads} threads, medians\n")
    medians = {
        name: statistics.median_low(runs) for name, runs in (("clean", clean), ("cached", cached), ("diff", diffs))
    }
    for label, (seconds, blocks) in medians.items():
        print(f"{label:16}{seconds:8.3f} s{blocks:13,} blocks")
    print(f"filling         {filling:8.3f} s; the cache is {cache_bytes / pack_bytes:.2f} times the pack")
    print(f"inspect         {inspecting:8.3f} s, reading {inspected['bytes_read'] / pack_bytes:.2%} of the pack")
    print(f"verify          {verifying:8.3f} s")
    speed_up, share = medians["clean"][0] / medians["cached"][0], medians["diff"][0] / medians["clean"][0]
    print(f"\nclean build / cached rebuild, time: {speed_up:5.1f} (at least 10)")
    print(f"diff / clean build, time:           {share:5.1%} (under 5%)")
    return 0 if speed_up >= 10 and share < 0.05 else 1


if __name__ == "__main__":
    sys.exit(main())
