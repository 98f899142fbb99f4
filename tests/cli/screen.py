"""A display with nobody at it."""
import os
import subprocess
import time

import numpy as np


class Screen:
    """Xvfb, which keeps its picture in a file."""

    def __enter__(self):
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", "640x400x24", "-fbdir", ".", "-nolisten", "tcp"]
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.environment = os.environ | {"DISPLAY": ":" + self.server.stdout.readline().strip()}
        return self

    def __exit__(self, *failure):
        self.server.terminate()
        self.server.wait()

    def do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)

    def picture(self):
        return np.fromfile("Xvfb_screen0", np.uint8)[-640 * 400 * 4:].reshape(400, 640, 4)[..., 2::-1].astype(int)

    def wait_until(self, holds):
        """Returns the picture once that holds, and the part beside the panel has stopped changing."""
        deadline, before = time.monotonic() + 40, None
        while time.monotonic() < deadline:
            now = self.picture()
            if holds(now) and before is not None and np.array_equal(now[:, 400:], before[:, 400:]):
                return now
            before = now
            time.sleep(0.5)
        raise AssertionError("the picture did not change as expected")
