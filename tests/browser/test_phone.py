"""A small screen, a finger and the input line."""
from selenium.webdriver.common.keys import Keys

from browser import PHONE, PHONE_TURNED
from page_case import PageCase
from server import PASSWORD, wait_for

WALL = "+--" * 23 + "END"

# Where the last letters of the wall are, from the right edge of the window.
OVERHANG = """(() => {
    const row = [...document.querySelectorAll(".xterm-rows > div")]
        .findLast((each) => each.textContent.includes("+--END"));
    return row ? row.lastChild.getBoundingClientRect().right - innerWidth : 9999;
})()"""


class PhoneTest(PageCase):
    def field(self) -> str:
        return str(self.browser.find("#line").get_attribute("value"))

    def swipe(self, right: int, down: int) -> None:
        command = self.browser.driver.execute_cdp_cmd
        for step in range(11):
            command("Input.dispatchTouchEvent", {
                "type": "touchMove" if step > 0 else "touchStart",
                "touchPoints": [{"x": 300 + right * step / 10, "y": 200 + down * step / 10}]})
        command("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def test_a_line_of_72_columns_fits_or_is_panned_over(self) -> None:
        browser = self.visit("upright", size=PHONE)
        browser.type('10 FOR I=1 TO 23\\PRINT "+--";\\NEXT\\PRINT "END"', "RUN")
        browser.expect_in(".xterm-rows", WALL)
        self.assertLessEqual(browser.evaluate(OVERHANG), 0)
        browser.picture("fit-phone")
        browser.choose("Medium")
        wait_for(lambda: 100 < browser.evaluate(OVERHANG) < 9999, browser.transcript)
        browser.expect_in(".xterm-rows", WALL)
        browser.picture("medium-phone")
        wait_for(lambda: self.swipe(-250, 0) or browser.evaluate(OVERHANG) <= 0, lambda: "No pan")
        browser.press("Settings")
        browser.picture("settings-phone")

    def test_a_finger_scrolls_back(self) -> None:
        browser = self.visit("finger", size=PHONE)
        browser.type('10 FOR I=1 TO 70\\PRINT "ROW";I\\NEXT', "RUN")
        browser.expect_in(".xterm-rows", "69\n")
        self.assertNotIn("USER:", browser.text_in(".xterm-rows"))
        self.swipe(0, 400)
        browser.expect_in(".xterm-rows", "USER:")

    def test_turning_the_phone_hides_no_text(self) -> None:
        browser = self.visit("turner", size=PHONE_TURNED)
        browser.type(f'10 PRINT "{WALL}+BEYOND";\\INPUT A', "RUN")
        browser.expect("RUN")
        browser.expect("BEYOND")
        browser.picture("turned-phone")
        browser.resize(PHONE)
        wait_for(lambda: "BEYOND?" in browser.text_in(".xterm-rows").replace("\n", ""), str)
        browser.type("1", 'PRINT CHR$(27);"[40HLOW";"EST";CHR$(27);"[H";')
        browser.expect("LOWEST")
        browser.resize(PHONE_TURNED)
        wait_for(lambda: browser.find(".xterm-screen").size["width"] > 500, str)
        self.assertIn("LOWEST", browser.transcript())

    def test_a_phone_types_in_the_input_line(self) -> None:
        self.server.add_user("phone", "bazic")
        browser = self.browser
        browser.open(self.server.port, size=PHONE)
        browser.expect("USER:")
        self.assertEqual(browser.driver.switch_to.active_element, browser.find("#line"))
        browser.type("phone")
        wait_for(lambda: browser.find("#line").get_attribute("type") == "password", str)
        browser.type(PASSWORD)
        wait_for(lambda: browser.find("#line").get_attribute("type") == "text", str)
        browser.driver.execute_cdp_cmd("Input.insertText", {"text": "PRINT “CUR”+“LY”"})
        browser.press("Return")
        browser.expect("CURLY")

        browser.keys("half" + Keys.UP)
        self.assertEqual(self.field(), 'PRINT "CUR"+"LY"')
        browser.keys(Keys.UP)
        self.assertEqual(self.field(), "phone")
        browser.keys(Keys.DOWN * 2)
        self.assertEqual(self.field(), "half")

    def test_the_unfinished_last_line_of_a_paste_stays_in_the_field(self) -> None:
        browser = self.visit("paster", size=PHONE)
        browser.paste("10 PRINT 70+7\n20 PRINT 80")
        self.assertEqual(self.field(), "20 PRINT 80")
        browser.type("+8", "RUN")
        browser.expect(" 77\n 88")

    def test_a_syntax_error_in_mbasic_puts_the_line_in_the_field(self) -> None:
        browser = self.visit("mistaken", size=PHONE)
        browser.type("DIALECT mbasic", "10 PRINT (6*7", "RUN")
        wait_for(lambda: self.field() == "10 PRINT (6*7", self.field)
        browser.type(")", "RUN")
        browser.expect(" 42")

    def test_edit_puts_the_line_in_the_field(self) -> None:
        browser = self.visit("editor", size=PHONE)
        browser.type("10 PRINT 1")
        for command, old in ("/EDIT 10", "10 PRINT 1"), ("EDIT 10", "10 PRINT 15"):
            browser.type(command)
            wait_for(lambda: self.field() == old, self.field)
            browser.type("5", "LIST")
            browser.expect("LIST")
            browser.expect(f"\n{old}5\n")
        browser.type("/EDIT 10")
        wait_for(self.field, str)
        browser.press("BREAK")
        self.assertEqual(self.field(), "")
