import http.client
import json
import os
import re
import socket
import subprocess
import sys
import threading
import time
import urllib.request

import pytest

from slotlib.cli.material import material_root


def get(port, path):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.getheader("Location")
    finally:
        connection.close()


def get_json(port, path):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        f"http://127.0.0.1:{port}{path}", timeout=60
    ) as response:
        return json.load(response)


def is_trusted(port, token, name):
    cells = get_json(port, f"/api/contents/{name}?token={token}")["content"]["cells"]
    return all(cell["metadata"]["trusted"] for cell in cells if cell["cell_type"] == "code")


def wait_until_listening(server, port):
    """Jupyter prints its address a moment before it listens there."""
    while server.poll() is None:
        try:
            return get(port, "/api")
        except ConnectionRefusedError:
            time.sleep(0.1)


@pytest.mark.slow
def test_lab_opens_the_first_notebook_behind_a_token_and_ready_for_use(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    env = {name: value for name, value in os.environ.items() if not name.startswith("JUPYTER")}
    env |= {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    lesson = "01_cylindrical_transform.ipynb"
    edited = (material_root() / "notebooks" / lesson).read_bytes().replace(b"pipe", b"tube")
    (tmp_path / "mon cours é").mkdir()
    (tmp_path / "mon cours é" / lesson).write_bytes(edited)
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
            assert is_trusted(port, token, "00_start_here.ipynb")
            assert not is_trusted(port, token, lesson)
            news = f"/lab/api/settings/@jupyterlab/apputils-extension:notification?token={token}"
            assert get_json(port, news)["schema"]["properties"]["fetchNews"]["default"] == "false"
        finally:
            watchdog.cancel()
            server.terminate()
    assert (tmp_path / "mon cours é" / "00_start_here.ipynb").is_file()
