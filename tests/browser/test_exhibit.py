"""The page as an exhibit."""
from selenium.webdriver.common.keys import Keys

from browser import PHONE
from page_case import PageCase
from server import wait_for

QUESTION = "THEN RETURN:"


class ExhibitTest(PageCase):
    def await_fresh_menu(self) -> None:
        """Waits until the menu is all that the screen and its scrollback have."""
        def is_fresh() -> bool:
            text = self.browser.transcript().strip()
            return text.startswith("WELCOME!") and text.endswith(QUESTION) and \
                text.count(QUESTION) == 1
        wait_for(is_fresh, self.browser.transcript)
        self.browser.seen = 0

    def test_it_starts_with_no_key_and_no_switches(self) -> None:
        browser = self.browser
        browser.open(self.server.port, "#exhibit=$MENU")
        self.await_fresh_menu()
        for selector in "#settings", "#show-settings", "#panel-buttons":
            self.assertFalse(browser.find(selector).is_displayed(), selector)
        browser.type("lander")
        browser.expect("LANDER - ")
        browser.press("BREAK")
        browser.expect(QUESTION)

    def test_an_idle_visitor_leaves_nothing(self) -> None:
        browser = self.browser
        browser.open(self.server.port, "#exhibit=$MENU&idle=3s", size=PHONE)
        self.await_fresh_menu()
        browser.type("prompt")
        browser.expect("BYE")
        browser.type('10 PRINT "RU";"DE"', "20 GOTO 10", "RUN")
        browser.keys("half a line")
        wait_for(lambda: "RUDE" in browser.transcript(), browser.transcript)
        self.await_fresh_menu()
        browser.keys(Keys.ARROW_UP)
        self.assertEqual(browser.find("#line").get_attribute("value"), "")

    def test_it_comes_back_from_any_ending_as_an_exhibit(self) -> None:
        browser = self.browser
        relay = self.relay()
        browser.open(relay.port, "#exhibit=$MENU")
        self.await_fresh_menu()
        for end in relay.cut, browser.driver.refresh, lambda: self.server.admin("kill", "GUEST"):
            browser.type("nim")
            browser.expect("NIM - ")
            end()
            self.await_fresh_menu()
            self.assertEqual(self.server.admin("who").count("GUEST"), 1)
