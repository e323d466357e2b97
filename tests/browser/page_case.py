"""What the tests of the page share: a server and a browser for each class of them."""
import tempfile
import unittest
from pathlib import Path

from browser import DESK, Browser
from server import Relay, Server


class PageCase(unittest.TestCase):
    folder: Path
    server: Server
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory(prefix="tsbasic-", ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.server = Server(cls.folder)
        cls.addClassCleanup(cls.server.stop)
        cls.browser = Browser(cls.folder)
        cls.addClassCleanup(cls.browser.driver.quit)

    def tearDown(self) -> None:
        self.assertEqual(self.browser.complaints(), [])

    def visit(self, name: str, port: int = 0, size: tuple[int, int] = DESK) -> Browser:
        self.server.add_user(name, "bazic")
        self.browser.open(port or self.server.port, size=size)
        self.browser.log_in(name)
        self.browser.expect("READY")
        return self.browser

    def relay(self) -> Relay:
        relay = Relay(self.server.port)
        self.addCleanup(relay.close)
        return relay

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name
