"""Headless Firefox, driven by WebDriver BiDi, which it speaks with no driver between."""
import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import websocket
from selenium.webdriver.common.keys import Keys

from server import PATIENCE_SECONDS, wait_for
from visitor import Visitor

# With no names to be looked up, Firefox keeps its own business off the network.
PREFERENCES = """
user_pref("network.proxy.type", 0);
user_pref("network.dns.disabled", true);
"""


class Firefox(Visitor):
    def __init__(self, folder: Path) -> None:
        profile = folder / "firefox"
        profile.mkdir()
        (profile / "user.js").write_text(PREFERENCES)
        self.log = folder / "firefox.log"
        self.errors: list[str] = []
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [shutil.which("firefox-esr") or "firefox", "--headless", "--no-remote",
                 "--profile", profile, "--remote-debugging-port", "0"],
                env={"HOME": str(folder), "PATH": "/usr/bin:/bin"}, stdout=log, stderr=log)

    def connect(self) -> None:
        address = wait_for(lambda: re.findall(r"BiDi listening on (\S+)", self.log.read_text()),
                           self.log.read_text)[0]
        self.socket = websocket.create_connection(
            f"{address}/session", PATIENCE_SECONDS, suppress_origin=True,
            http_no_proxy=["127.0.0.1"])
        self.command("session.new", capabilities={"alwaysMatch": {"acceptInsecureCerts": True}})
        self.command("session.subscribe", events=["log.entryAdded"])
        self.context = self.command("browsingContext.create", type="tab")["context"]

    def quit(self) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE_SECONDS)

    def command(self, method: str, **parameters: Any) -> Any:
        self.socket.send(json.dumps({"id": 1, "method": method, "params": parameters}))
        while (message := json.loads(self.socket.recv()))["type"] == "event":
            if message["params"].get("level") == "error":
                self.errors.append(message["params"]["text"])
        if message["type"] != "success":
            raise AssertionError(message)
        return message["result"]

    def open(self, port: int) -> None:
        self.command("browsingContext.navigate", context=self.context,
                     url=f"https://127.0.0.1:{port}/", wait="complete")

    def reload(self) -> None:
        self.command("browsingContext.reload", context=self.context, wait="complete")

    def evaluate(self, expression: str) -> Any:
        answer = self.command("script.evaluate", expression=f"JSON.stringify({expression})",
                              target={"context": self.context}, awaitPromise=False)
        if answer["type"] != "success":
            raise AssertionError(answer)
        return json.loads(answer["result"].get("value", "null"))

    def act(self, device: str, actions: list[dict[str, Any]]) -> None:
        self.command("input.performActions", context=self.context,
                     actions=[{"type": device, "id": device, "actions": actions}])

    def keys(self, text: str) -> None:
        self.act("key", [{"type": move, "value": key}
                         for key in text for move in ("keyDown", "keyUp")])

    def control(self, letter: str) -> None:
        self.act("key", [{"type": move, "value": key}
                         for move in ("keyDown", "keyUp") for key in (Keys.CONTROL, letter)])

    def click(self, selector: str) -> None:
        wait_for(lambda: self.text_in(selector), lambda: selector)
        box = self.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect()")
        self.act("pointer", [{"type": "pointerMove", "x": int(box["x"] + box["width"] / 2),
                              "y": int(box["y"] + box["height"] / 2)},
                             {"type": "pointerDown", "button": 0},
                             {"type": "pointerUp", "button": 0}])
