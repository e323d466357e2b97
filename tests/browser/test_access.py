"""Keyboards of all kinds, and screen readers."""
from typing import Any

from selenium.webdriver.common.keys import Keys

from browser import DESK, PHONE
from page_case import PageCase
from server import wait_for

CONTROL = 2


class AccessTest(PageCase):
    def strike(self, key: str, code: str, number: int, **more: Any) -> None:
        for move in "rawKeyDown", "keyUp":
            self.browser.driver.execute_cdp_cmd("Input.dispatchKeyEvent", {
                "type": move, "key": key, "code": code, "windowsVirtualKeyCode": number, **more})

    def focused(self) -> str:
        return str(self.browser.evaluate(
            "(({id, name, className}) => id || name || className)(document.activeElement)"))

    def test_tab_reaches_everything_and_escape_leaves_a_panel(self) -> None:
        browser = self.visit("tabber")
        terminal = self.focused()
        reached = []
        while "break" not in reached and len(reached) < 20:
            browser.keys(Keys.TAB)
            reached.append(self.focused())
        self.assertEqual(reached, ["look", "size", "baud", "line", "reader", "break"])
        browser.keys(Keys.ENTER)
        self.assertEqual(self.focused(), terminal)
        for _ in browser.driver.find_elements("css selector", "#panel-buttons :not([hidden])"):
            if self.focused() != "show-files":
                browser.chord(Keys.SHIFT, Keys.TAB)
        browser.keys(Keys.ENTER)
        self.assertEqual(self.focused(), "files")
        browser.keys(Keys.ESCAPE)
        self.assertEqual((self.focused(), browser.text_in("#files")), (terminal, ""))

    def test_the_keyboard_scrolls_back(self) -> None:
        for name, size in ("scroller", DESK), ("thumb", PHONE):
            browser = self.visit(name, size=size)
            browser.type('10 FOR I=1 TO 200\\PRINT "ROW";I\\NEXT', "RUN")
            browser.expect_in(".xterm-rows", "199\n")
            browser.keys(Keys.PAGE_UP)
            wait_for(lambda: "199" not in browser.text_in(".xterm-rows"), str)
            browser.control(Keys.HOME)
            browser.expect_in(".xterm-rows", "USER:")
            browser.control(Keys.END)
            browser.expect_in(".xterm-rows", "199\n")

    def test_control_c_and_v_work_in_any_layout(self) -> None:
        for name, size in ("russian", DESK), ("tablet", PHONE):
            browser = self.visit(name, size=size)
            browser.paste('10 PRINT "GO"+"ING"\n20 GOTO 20\nRUN\n')
            # Russian, an input method, an iPad, and Dvorak.
            for key in (("с", "KeyC", 67), ("Process", "KeyC", 229), ("c", "", 13),
                        ("c", "KeyI", 67)):
                browser.expect("GOING")
                self.strike(*key, modifiers=CONTROL)
                browser.expect("STOP IN LINE")
                self.strike("м", "KeyV", 86, modifiers=CONTROL)
            browser.press("BREAK")

    def test_no_key_comes_twice(self) -> None:
        browser = self.visit("composer")
        command = browser.driver.execute_cdp_cmd
        browser.keys('PRINT "<"+"Aa')
        for digit in "12":
            command("Input.dispatchKeyEvent",
                    {"type": "rawKeyDown", "key": "Process", "windowsVirtualKeyCode": 229})
            command("Input.insertText", {"text": digit})
        for draft, text in ("ni", "你"), ("´", "é"):
            self.strike("Process", "KeyN", 229)
            command("Input.imeSetComposition",
                    {"text": draft, "selectionStart": 1, "selectionEnd": 1})
            command("Input.insertText", {"text": text})
        browser.type("x" + Keys.BACKSPACE + '>"')
        browser.expect("<Aa12你é>")

    def test_the_browser_keeps_f5_and_control_f(self) -> None:
        browser = self.visit("finder")
        browser.evaluate("""(window.struck = [],
            document.activeElement.addEventListener("keydown", (event) => {
                struck.push(event.defaultPrevented);
                event.preventDefault();
            }))""")
        for key, code, number, modifiers in (("F5", "F5", 116, 0), ("f", "KeyF", 70, CONTROL),
                                             ("g", "KeyG", 71, CONTROL)):
            self.strike(key, code, number, modifiers=modifiers)
        self.assertEqual(browser.evaluate("struck"), [False, False, True])

    def test_a_screen_reader_is_given_every_line_and_the_choice_is_kept(self) -> None:
        browser = self.visit("listener")
        browser.press("Screen reader")
        browser.driver.refresh()
        browser.expect_in("#status", "listener")
        self.assertEqual(self.focused(), "line")
        browser.type('10 FOR I=1 TO 60\\PRINT CHR$(27);"[1mROW";I\\NEXT', "RUN")
        browser.expect_in("[role=log]", "\n".join(f"ROW {row}" for row in range(1, 61)))

    def test_axe_finds_nothing(self) -> None:
        browser = self.browser
        for device, size in ("desk", DESK), ("phone", PHONE):
            browser.open(self.server.port, size=size)
            browser.expect_in("#welcome", "guest")
            browser.picture(f"login-{device}")
            self.assertEqual(browser.barriers(), [])
            browser.log_in("guest")
            browser.choose("Screen reader")
            browser.drop(self.write("one.bas", "10 END\n"))
            browser.expect_in("#message", "Stored")
            browser.press("Files")
            for look in "Green", "Plain", "Paper":
                browser.choose(look)
                browser.picture(f"files-{look}-{device}")
                self.assertEqual(browser.barriers(), [], look)
            browser.drop(self.folder / "one.bas")
            browser.expect_in("dialog", "Replace")
            browser.picture(f"question-{device}")
            self.assertEqual(browser.barriers(), [])
