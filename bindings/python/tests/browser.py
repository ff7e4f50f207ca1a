"""Drives a headless Chromium through the DevTools protocol, on pipes and without a network."""

import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any, TypeAlias

Json: TypeAlias = Any

_PATIENCE = 120  # seconds
_FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-extensions",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--hide-scrollbars",
    "--no-sandbox",  # Containers lack what it needs, and only our own pages are opened.
]


class Browser:
    """One tab. `problems` lists its scripts' errors, and `requests` the addresses it asked for."""

    def __init__(self, program: str, profile: Path) -> None:
        # Chromium reads commands from descriptor 3, and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1 </dev/null', "sh", program]
        flags = [*_FLAGS, f"--user-data-dir={profile}"]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen([*command, *flags], stdin=pipe, stdout=pipe)
        self._unread, self._sent = b"", 0
        self._session: dict[str, str] = {}
        self._is_loaded = False
        self.problems: list[Json] = []
        self.requests: list[str] = []
        tab = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", flatten=True, **tab)
        for domain in "Page", "Runtime", "Log", "Network":
            self.send(f"{domain}.enable")

    def close(self) -> None:
        try:
            self._process.communicate(timeout=10)  # It ends when its pipe does.
        finally:
            self._process.kill()

    def _receive(self) -> Json:
        assert self._process.stdout
        while b"\0" not in self._unread:
            ready = select.select([self._process.stdout], [], [], _PATIENCE)[0]
            if not ready or not (more := os.read(self._process.stdout.fileno(), 1 << 20)):
                raise RuntimeError("Chromium does not answer")
            self._unread += more
        text, self._unread = self._unread.split(b"\0", 1)
        message = json.loads(text)
        event = message.get("method")
        if event in {"Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening"}:
            self.problems.append(message["params"])
        elif event == "Network.requestWillBeSent":
            self.requests.append(message["params"]["request"]["url"])
        self._is_loaded |= event == "Page.loadEventFired"
        return message

    def send(self, method: str, **parameters: Json) -> Json:
        assert self._process.stdin
        self._sent += 1
        command = {"id": self._sent, "method": method, "params": parameters, **self._session}
        self._process.stdin.write(json.dumps(command).encode() + b"\0")
        self._process.stdin.flush()
        while (message := self._receive()).get("id") != self._sent:
            pass
        if "error" in message:
            raise RuntimeError(message["error"])
        return message["result"]

    def open(self, page: Path, width: int = 1280, height: int = 1000) -> None:
        is_phone = width < 500
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": is_phone}
        self.send("Emulation.setDeviceMetricsOverride", **size)
        self.send("Emulation.setTouchEmulationEnabled", enabled=is_phone)
        self._is_loaded, self.requests = False, []
        self.send("Page.navigate", url=page.as_uri())
        while not self._is_loaded:
            self._receive()
        self.settle()

    def run(self, script: str) -> Json:
        """The value of a JavaScript expression."""
        answer = self.send(
            "Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True
        )
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return answer["result"].get("value")

    def settle(self) -> None:
        self.run("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def text(self, selector: str) -> str:
        return str(self.run(f"document.querySelector({json.dumps(selector)}).innerText"))

    def mouse(self, kind: str, x: float, y: float, **details: Json) -> None:
        self.send("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, **details)
        self.settle()

    def click(self, selector: str) -> None:
        x, y = self.run(
            f"{{ const node = document.querySelector({json.dumps(selector)});"
            "node.scrollIntoView({block: 'nearest'}); const box = node.getBoundingClientRect();"
            "[box.x + box.width / 2, box.y + box.height / 2] }"
        )
        for kind in "Pressed", "Released":
            self.mouse(kind, x, y, button="left", clickCount=1)

    def press(self, key: str, code: int = 0) -> None:
        for kind in "keyDown", "keyUp":
            self.send("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code)
        self.settle()
