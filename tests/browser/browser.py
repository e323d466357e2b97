"""Headless Chromium, used as a person would use it."""
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.remote.webelement import WebElement

from server import wait_for
from visitor import Visitor

DESK = (1280, 800)
PHONE = (390, 740)
PHONE_TURNED = (740, 390)

# Drawn text can be invisible while the terminal's buffer is right, so the picture is checked too.
COUNT_INK = """
const [picture, done] = arguments;
const bytes = Uint8Array.from(atob(picture), (character) => character.charCodeAt(0));
createImageBitmap(new Blob([bytes])).then((image) => {
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    const ground = data[data.length - 3];
    done(data.filter((value, i) => i % 4 === 1 && Math.abs(value - ground) > 110).length);
});
"""


class Browser(Visitor):
    def __init__(self, folder: Path) -> None:
        self.downloads = folder / "downloads"
        options = webdriver.ChromeOptions()
        options.accept_insecure_certs = True
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        # The last keeps Chromium's own business off the network.
        for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage",
                     f"--user-data-dir={folder}/profile", "--no-proxy-server",
                     "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument(flag)
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)

    def resize(self, size: tuple[int, int]) -> None:
        is_phone = size in (PHONE, PHONE_TURNED)
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": size[0], "height": size[1], "deviceScaleFactor": 1 + is_phone,
            "mobile": is_phone})
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": is_phone})

    def open(self, port: int, fragment: str = "", size: tuple[int, int] = DESK) -> None:
        """Opens the page as if for the first time."""
        # A new tab, as the old one would come back to its session.
        old = self.driver.current_window_handle
        self.driver.switch_to.new_window("tab")
        new = self.driver.current_window_handle
        self.driver.execute_cdp_cmd("Target.closeTarget", {"targetId": old.split("-")[-1]})
        self.driver.switch_to.window(new)
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(self.downloads)})
        origin = f"https://127.0.0.1:{port}"
        self.driver.execute_cdp_cmd("Storage.clearDataForOrigin",
                                    {"origin": origin, "storageTypes": "local_storage"})
        self.resize(size)
        self.driver.get(f"{origin}/{fragment}")
        self.seen = 0

    def evaluate(self, expression: str) -> Any:
        return self.driver.execute_script(f"return {expression}")

    def find(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def press(self, label: str) -> None:
        """Clicks the button or switch that has a label."""
        path = f"//button[.='{label}' or @aria-label='{label}'] | //label[.='{label}']"

        def click() -> bool:
            # A list may be drawn again at any moment, with new buttons.
            with suppress(StaleElementReferenceException):
                for found in self.driver.find_elements(By.XPATH, path):
                    if found.is_displayed():
                        found.click()
                        return True
            return False
        wait_for(click, lambda: label)

    def keys(self, text: str) -> None:
        webdriver.ActionChains(self.driver).send_keys(text).perform()

    def chord(self, modifier: str, key: str) -> None:
        chain = webdriver.ActionChains(self.driver)
        chain.key_down(modifier).send_keys(key).key_up(modifier).perform()

    def control(self, letter: str) -> None:
        self.chord(Keys.CONTROL, letter)

    def choose(self, label: str) -> None:
        """Clicks a switch, which a small screen keeps under Settings."""
        is_small = self.find("#show-settings").is_displayed()
        for each in ("Settings", label, "Settings") if is_small else (label,):
            self.press(each)

    def paste(self, text: str) -> None:
        """Copies the text from a field of its own, and pastes it where the keyboard was."""
        self.driver.execute_script("""
            window.before = document.activeElement;
            const field = document.body.appendChild(document.createElement("textarea"));
            field.value = arguments[0];
            field.select();""", text)
        self.control("c")
        self.driver.execute_script("document.activeElement.remove(); before.focus();")
        self.control("v")

    def drop(self, path: Path) -> None:
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        for step in "dragEnter", "dragOver", "drop":
            self.driver.execute_cdp_cmd("Input.dispatchDragEvent",
                                        {"type": step, "x": 300, "y": 300, "data": data})

    def downloaded(self, name: str) -> str:
        path = self.downloads / name
        wait_for(lambda: path.exists() and path.stat().st_size > 0,
                 lambda: f"No {name} in {list(self.downloads.glob('*'))}")
        return path.read_text()

    def ink(self, selector: str = ".xterm-screen") -> int:
        """How many points of the screen stand out from its last corner."""
        picture = self.find(selector).screenshot_as_base64
        return int(self.driver.execute_async_script(COUNT_INK, picture))

    def picture(self, name: str) -> None:
        """Leaves a screenshot in $TSBASIC_PICTURES, if that is set."""
        if folder := os.environ.get("TSBASIC_PICTURES"):
            self.driver.save_screenshot(f"{folder}/{name}.png".lower())

    def barriers(self) -> list[str]:
        """What axe-core finds in the way of someone with a disability."""
        if not self.evaluate("'axe' in window"):
            self.driver.execute_script(
                Path(os.environ["NODE_MODULES"], "axe-core/axe.min.js").read_text())
        return [f"{finding['id']}: {node['html']}: {node['failureSummary']}"
                for finding in self.evaluate("axe.run({preload: false})")["violations"]
                for node in finding["nodes"]]

    def complaints(self) -> list[str]:
        """Script errors and breaches of the security policy, since this was last asked."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE" and entry["source"] != "network"]
