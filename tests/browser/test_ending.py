"""What the next person at the tab finds."""
from selenium.webdriver.common.keys import Keys

from browser import Browser
from page_case import PageCase
from server import PASSWORD, wait_for


class EndingTest(PageCase):
    def leave_traces(self, name: str, port: int = 0) -> Browser:
        browser = self.visit(name, port)
        browser.press("Screen reader")
        wait_for(lambda: browser.evaluate("document.activeElement.id") == "line", str)
        browser.type('10 FOR I=1 TO 80\\PRINT "PRIVATE";I\\NEXT', "/SAVE PRIVATE", "RUN")
        browser.expect("PRIVATE 80")
        browser.press("Files")
        browser.expect_in("#files", "PRIVATE")
        browser.find("#line").click()
        return browser

    def assert_no_trace(self, browser: Browser) -> None:
        wait_for(lambda: "PRIVATE" not in browser.evaluate("document.body.outerHTML"),
                 lambda: browser.evaluate("document.body.textContent"))
        browser.keys(Keys.UP)
        self.assertEqual(browser.find("#line").get_attribute("value"), "")
        browser.driver.refresh()
        browser.seen = 0
        self.assertNotIn("PRIVATE", browser.expect("USER:"))

    def test_bye_leaves_only_goodbye(self) -> None:
        browser = self.leave_traces("leaver")
        browser.type("/BYE")
        browser.expect_only("Goodbye.")
        browser.expect_in("#offline", "The call has ended")
        self.assert_no_trace(browser)

    def test_a_kill_and_a_lock_leave_only_the_reason(self) -> None:
        for name, command, reason in (
                ("killed", ["kill"], "The operator has ended this session. Goodbye."),
                ("locked", ["user", "lock"],
                 "The operator has locked this account. Your work is kept.")):
            browser = self.leave_traces(name)
            browser.keys("PRINT PRIVATE")
            self.server.admin(*command, name)
            browser.expect_only(reason)
            self.assert_no_trace(browser)

    def test_a_new_password_keeps_out_a_tab_that_was_away(self) -> None:
        relay = self.relay()
        browser = self.leave_traces("changed", relay.port)
        relay.is_down = True
        relay.cut()
        browser.expect_in("#offline", "connection is lost")
        browser.type("PRIVATE")
        self.server.admin("user", "passwd", "changed", "--password-stdin", text=PASSWORD + "!\n")
        relay.is_down = False
        browser.seen = 0
        browser.expect("Your session ended while the line was down. The last that you typed")
        browser.expect("USER:")
        self.assert_no_trace(browser)

    def test_after_bye_it_calls_only_when_asked(self) -> None:
        browser = self.visit("caller")
        browser.type("/BYE")
        browser.expect_only("Goodbye.")
        browser.press("Call again")
        browser.log_in("caller")

    def test_a_restart_keeps_the_program_as_it_says(self) -> None:
        browser = self.visit("patient")
        browser.type('10 PRINT "STILL "+"HERE"', "PRINT 1+100")
        browser.expect("101")
        self.server.stop()
        browser.expect_only("The system is shutting down. Your program is kept. Goodbye.")
        self.assertNotIn("What you type", browser.text_in("#offline"))
        self.server.start()
        browser.log_in("patient")
        browser.type("RUN")
        browser.expect("STILL HERE")

    def test_a_restart_brings_back_a_loaded_program_in_its_dialect(self) -> None:
        browser = self.visit("loader")
        browser.type("/LOAD $NIM")
        browser.expect("rca")
        self.server.stop()
        browser.expect_only("The system is shutting down. Your program is kept. Goodbye.")
        self.server.start()
        browser.log_in("loader")
        browser.type("PR 7/2*1000", "RUN")
        browser.expect("3000")
        browser.expect("WHOEVER TAKES THE LAST MATCH")
