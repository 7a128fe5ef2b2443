"""Drives a headless Chromium through its DevTools protocol, over a pair of pipes."""

import json
import os
import shutil
import subprocess
from contextlib import contextmanager

NAMES = ["chromium-headless-shell", "chrome-headless-shell", "chromium", "google-chrome"]
FLAGS = [
    *("--headless", "--no-sandbox", "--disable-gpu", "--remote-debugging-pipe"),
    *("--disable-background-networking", "--no-proxy-server", "--window-size=1200,900"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_browser():
    return next(filter(None, map(shutil.which, NAMES)), None) if os.name == "posix" else None


class Tab:
    def __init__(self, process):
        self._process, self._session, self._number, self._events = process, {}, 0, []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)
        self.call("Page.enable")

    def call(self, method, **params):
        self._number += 1
        message = {"id": self._number, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while (answer := self._next()).get("id") != self._number:
            pass
        assert "result" in answer, answer
        return answer["result"]

    def value(self, script):
        return self.call("Runtime.evaluate", expression=script, returnByValue=True)["result"].get(
            "value"
        )

    @contextmanager
    def loading(self):
        """Waits for the page that the block's actions lead to."""
        self.value("window.isOld = true")
        self._events.clear()
        yield
        while True:
            while "Page.loadEventFired" not in self._events:
                self._next()
            self._events.clear()
            if self.value("!window.isOld && document.readyState == 'complete'"):
                return

    def _next(self):
        text = bytearray()
        while (byte := self._process.stdout.read(1)) != b"\0":
            assert byte, "the browser has stopped"
            text += byte
        self._events.append((message := json.loads(text)).get("method"))
        return message


@contextmanager
def open_tab(program, profile):
    """The browser reads descriptor 3, writes to 4, and quits when they close."""
    shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
    command = [*shell, program, *FLAGS, f"--user-data-dir={profile}"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield Tab(process)
        finally:
            process.terminate()
