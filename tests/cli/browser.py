"""Shows an export to three.js and 3d-tiles-renderer in headless Chromium, served from loopback."""
import json
import os
import queue
import signal
import subprocess
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tool import ROOT, pixels_of


def chromium(*arguments):
    offline = ["--disable-background-networking", "--disable-component-update", "--no-proxy-server"]
    return [
        "chromium",
        "--headless",
        "--no-sandbox",
        f"--user-data-dir={Path('profile').resolve()}",
        *offline,
        *arguments,
    ]


def pictures_of(file, cameras, near, **more):
    """For each camera, its picture on magenta, and the tiles that were drawn."""
    ended = queue.Queue()

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            if path.startswith("/modules/"):
                return str(ROOT / "tests/node_modules" / path.removeprefix("/modules/"))
            return str(ROOT / "tests/cli/browser.html") if path == "/" else super().translate_path(path)

        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            Path(Path(self.path).name).write_bytes(body)
            self.send_response(204)
            self.end_headers()
            if self.path == "/done":
                ended.put(body)

        def log_message(self, *arguments):
            pass

    Path("job.json").write_text(json.dumps({"file": file, "cameras": cameras, "near": near, **more}))
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        software = ("--use-angle=swiftshader", "--enable-unsafe-swiftshader")
        page = f"http://127.0.0.1:{server.server_port}/"
        browser = subprocess.Popen(chromium(*software, page), stderr=subprocess.DEVNULL, start_new_session=True)
        try:
            assert ended.get(timeout=180) == b""
        finally:
            os.killpg(browser.pid, signal.SIGKILL)
            browser.wait()
            server.shutdown()
    return [(pixels_of(f"{i}.png")[..., :3], json.loads(Path(f"{i}.tiles").read_text())) for i in range(len(cameras))]
