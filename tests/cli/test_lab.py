import http.client
import os
import re
import socket
import subprocess
import sys
import threading
import time


def get(port, path):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.getheader("Location")
    finally:
        connection.close()


def wait_until_listening(server, port):
    """Jupyter prints its address a moment before it listens there."""
    while server.poll() is None:
        try:
            return get(port, "/api")
        except ConnectionRefusedError:
            time.sleep(0.1)


def test_lab_opens_the_first_notebook_behind_a_token(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    env = {name: value for name, value in os.environ.items() if not name.startswith("JUPYTER")}
    env |= {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "slotlib", "lab", "mon cours é", "--no-browser"]
    with subprocess.Popen(
        [*command, "--port", str(port)], cwd=tmp_path, env=env, stderr=subprocess.PIPE
    ) as server:
        watchdog = threading.Timer(120, server.kill)
        watchdog.start()
        try:
            addresses = (re.search(rb":(\d+)/lab\S*\?token=(\w+)", x) for x in server.stderr)
            address = next(filter(None, addresses))
            port, token = int(address[1]), address[2].decode()
            wait_until_listening(server, port)
            assert get(port, "/api/contents/00_start_here.ipynb")[0] == 403
            assert get(port, f"/api/contents/00_start_here.ipynb?token={token}")[0] == 200
            assert get(port, "/")[1].startswith("/lab/tree/00_start_here.ipynb")
            assert b"/lab/tree/00_start_here.ipynb" in address[0]
        finally:
            watchdog.cancel()
            server.terminate()
    assert (tmp_path / "mon cours é" / "00_start_here.ipynb").is_file()
