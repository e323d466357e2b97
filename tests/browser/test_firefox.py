"""The main path, in Firefox."""
import tempfile
import unittest
from pathlib import Path

from firefox import Firefox
from server import Relay, Server


class FirefoxTest(unittest.TestCase):
    def test_a_visit_from_login_to_bye(self) -> None:
        folder = Path(self.enterContext(
            tempfile.TemporaryDirectory(prefix="tsbasic-", ignore_cleanup_errors=True)))
        server = Server(folder)
        self.addCleanup(server.stop)
        relay = Relay(server.port)
        self.addCleanup(relay.close)
        browser = Firefox(folder)
        self.addCleanup(browser.quit)
        browser.connect()
        server.add_user("fox", "bazic")

        browser.open(relay.port)
        browser.log_in("fox")
        browser.type('10 PRINT "Süm/\'";6*7', "20 GOTO 20", "RUN")
        browser.expect("Süm/' 42")
        browser.expect_in(".xterm-rows", "Süm/' 42")
        browser.control("c")
        browser.expect("STOP IN LINE 20")

        relay.cut()
        browser.type("/SAVE SUM")
        browser.expect("Saved")
        browser.reload()
        browser.expect_in("#status", "fox")
        browser.type("RUN")
        browser.expect(" 42")
        browser.click("#break")
        browser.expect("STOP IN LINE 20")

        browser.click("#show-files")
        browser.expect_in("#files", "SUM")
        browser.click("#show-files")
        browser.type("/BYE")
        browser.expect_in("#offline", "The call has ended")
        browser.expect_only("Goodbye.")
        browser.click("#guest")
        browser.expect_in("#status", "GUEST")
        self.assertEqual(browser.errors, [])
