"""Drive a real JupyterLab, on loopback and with its token on, in a real Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from slotlib.teaching.display import offline

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
SCREEN = {"width": 1280, "height": 720}
PATIENCE_MS = 300_000

_NOTEBOOK = "window.jupyterapp.shell.currentWidget"
_CONFIG = {
    "ServerApp": {"ip": "127.0.0.1", "port": 0},
    "LabApp": {
        "expose_app_in_browser": True,
        "extension_manager": "readonly",
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    },
}
_FILES = {
    "config/jupyter_lab_config.json": _CONFIG,
    "settings/@jupyterlab/docmanager-extension/plugin.jupyterlab-settings": {"autosave": False},
}


def find_chromium():
    """The path of a Chromium or Chrome on PATH, or None."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    """A headless Playwright browser."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        try:
            yield browser
        finally:
            browser.close()


def write_page(path, *scenes):
    """Write a page of packed scenes, as the book shows them, and return its address."""
    figures = "".join(offline.figure_html(scene, b"", "") for scene in scenes)
    path.write_text(
        '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f"<style>{offline.style()}</style>{figures}<script>{offline.script()}</script>",
        encoding="utf-8",
    )
    return path.as_uri()


@contextmanager
def jupyter_lab(folder, home):
    """Run `slotlib lab` on ``folder``, with Jupyter's files in ``home``. Yield (address, token)."""
    for name, values in _FILES.items():
        path = home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values), encoding="utf-8")
    token = secrets.token_hex(16)
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        "IPYTHONDIR": str(home / "ipython"),
    }
    command = [sys.executable, "-m", "slotlib", "lab", str(folder), "--no-browser"]
    log = home / "server.log"
    with log.open("wb") as stream:
        server = subprocess.Popen(command, env=environment, stdout=stream, stderr=stream)
    try:
        yield _wait_for_address(server, home / "runtime", log), token
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()


def _wait_for_address(server, runtime, log):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        for path in runtime.glob("jpserver-*.json"):
            if (text := path.read_text(encoding="utf-8")).rstrip().endswith("}"):
                return f"http://127.0.0.1:{json.loads(text)['port']}"
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text(encoding='utf-8')}")


class Notebook:
    """One notebook open in JupyterLab. ``page`` is Playwright's, and runs ``script`` first."""

    def __init__(self, browser, server, name, script="", **page_options):
        address, token = server
        self.page = browser.new_page(viewport=SCREEN, **page_options)
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.add_init_script(script or ";")
        workspace = secrets.token_hex(4)  # a fresh one, so that no earlier tab comes back
        self.page.goto(f"{address}/lab/workspaces/{workspace}/tree/{name}?token={token}")
        self.page.wait_for_selector(".jp-Notebook .jp-Cell")
        self.page.evaluate("async () => { await window.jupyterapp.restored }")
        self.page.wait_for_function(
            f"() => {_NOTEBOOK}?.sessionContext?.session?.kernel?.connectionStatus === 'connected'"
        )
        self.page.evaluate(
            f"async () => {{ await {_NOTEBOOK}.sessionContext.session.kernel.info }}"
        )
        self.page.evaluate("() => window.jupyterapp.shell.collapseLeft()")

    def close(self):
        """Stop the kernel and close the page."""
        self.page.evaluate("""() => window.jupyterapp.serviceManager.sessions.shutdownAll()""")
        self.page.close()

    def command(self, name):
        """Run one of JupyterLab's commands, and wait until it is done."""
        self.page.evaluate("async id => { await window.jupyterapp.commands.execute(id) }", name)

    def run_all(self):
        """Run every cell, and return the text of any tracebacks."""
        self.command("notebook:run-all-cells")
        self.page.wait_for_function(
            """() => ![...document.querySelectorAll('.jp-InputPrompt')]
                .some(prompt => prompt.textContent.includes('*'))
                && !document.querySelector('.jp-OutputArea-output.jupyter-widgets:empty')"""
        )
        self.page.wait_for_timeout(1000)
        return self.page.evaluate(
            f"""() => {_NOTEBOOK}.model.toJSON().cells.flatMap(cell => cell.outputs ?? [])
                .filter(output => output.output_type === 'error')
                .map(output => output.ename + ': ' + output.evalue)"""
        )

    def maths_errors(self):
        """Formulas that MathJax refused, and text in which a dollar sign was left untypeset."""
        self.page.wait_for_function(
            f"""() => {{
                {_NOTEBOOK}.content.update();  // or it attaches cells only when idle
                return {_NOTEBOOK}.content.widgets.every(cell => cell.node.isConnected);
            }}"""
        )
        self.page.wait_for_selector(".jp-RenderedMarkdown mjx-container", state="attached")
        script = """() => [...document.querySelectorAll('.jp-RenderedMarkdown')].flatMap(cell => {
            const prose = cell.cloneNode(true);
            prose.querySelectorAll('pre, code, mjx-container').forEach(node => node.remove());
            const refused = 'mjx-merror, [data-mjx-error], mtext[mathcolor=red]';
            return [...cell.querySelectorAll(refused)].map(node => node.textContent)
                .concat(prose.textContent.includes('$') ? [prose.textContent] : []);
        })"""
        for _ in range(40):  # typesetting goes on in the background
            if not (errors := self.page.evaluate(script)):
                break
            self.page.wait_for_timeout(250)
        return errors
