"""Measure the time from a stroke to its frame, with a mouse on Xvfb."""
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from runs import timed
from terrains import BIN, command_line

CLICKS = 9


def strokes(folder: Path, environment: dict[str, str], flags: list[str]) -> list[dict[str, float]]:
    def do(*words: object) -> None:
        subprocess.run(["xdotool", *map(str, words)], env=environment, check=True)

    command = [str(BIN / "terrabake"), "view", "w.tbv", "--size=640x400", "--tool=dig", "--json", "--quiet", *flags]
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE) as viewer:
        time.sleep(12)
        for click in range(CLICKS):
            do("mousemove", 400 + 20 * click, 300, "click", 1, "sleep", 4)
        do("key", "Escape")
        changes: list[dict[str, float]] = json.loads(viewer.communicate()[0])["changes"]
    (folder / "w.edits.unsaved.toml").unlink()
    return changes


def main() -> None:
    arguments = command_line(__doc__).parse_args()
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", "640x400x24", "-nolisten", "tcp"]
    with tempfile.TemporaryDirectory() as name, subprocess.Popen(server, stdout=subprocess.PIPE, text=True) as screen:
        try:
            assert screen.stdout
            environment = os.environ | {"DISPLAY": ":" + screen.stdout.readline().strip()}
            folder = Path(name)
            world = timed(folder, "import", str(arguments.terrain.resolve()), "-o", "w.tbv").report
            x, z = ((world["bounds"][0][axis] + world["bounds"][1][axis]) / 2 for axis in (0, 2))
            y = timed(folder, "inspect", "w.tbv", f"--at={x},{z}").report["surfaces"][0]["y"]
            away = 40 * world["voxel_size"]
            camera = [f"--eye={x},{y + away},{z + away}", f"--look-at={x},{y},{z}", f"--threads={arguments.threads}"]
            for flags in ("--no-shadows", ""):
                changes = strokes(folder, environment, camera + flags.split())
                chunks, upload, frame = (statistics.median(change[key] for change in changes) for key in changes[0])
                print(f"{flags:13}{chunks:3.0f} chunks uploaded in {upload:.1f} ms, shown in {frame:.0f} ms")
            rebuild = timed(folder, "bake", "w.tbv", "-o", "w.tbp", f"--threads={arguments.threads}")
            print(f"a bake of that volume takes {1000 * rebuild.seconds:.0f} ms")
        finally:
            screen.terminate()


if __name__ == "__main__":
    main()
