"""The page, in a real browser, over TLS."""
import re

from selenium import webdriver

from browser import DESK, PHONE
from page_case import PageCase
from server import PASSWORD, wait_for


class PageTest(PageCase):
    def test_typing_and_interrupting(self) -> None:
        browser = self.visit("typist")
        self.assertNotIn(PASSWORD, browser.transcript())
        browser.type('10 PRINT "Sum";6*7', "20 GOTO 20", "RUN")
        browser.expect("Sum 42")
        browser.control("c")
        browser.expect("STOP IN LINE 20")
        browser.type("RUN")
        browser.expect("Sum 42")
        browser.press("BREAK")
        browser.expect("STOP IN LINE 20")
        browser.driver.execute_cdp_cmd("Input.insertText", {"text": "PRINT 100+11"})
        browser.type("")
        browser.expect(" 111")

    def test_a_flood_stops_soon_after_control_c(self) -> None:
        browser = self.visit("flood")
        browser.type("10 N=N+1\\PRINT N\\GOTO 10", "RUN")
        wait_for(lambda: re.search(r"\n \d{5}", browser.transcript()), browser.transcript)
        browser.evaluate("""addEventListener("keydown", () => (window.last = page.transcript()
            .split("\\n").at(-3)), true)""")
        browser.control("c")
        wait_for(lambda: "STOP IN LINE" in browser.transcript()[-200:], lambda: "It runs on")
        last = int(re.findall(r"\n (\d{5,})", browser.transcript())[-2])
        self.assertLess((last - int(browser.evaluate("last"))) * len(f" {last}\r\n"), 33000)

    def test_break_restores_a_screen_that_a_program_has_spoilt(self) -> None:
        browser = self.visit("spoiler")
        for sequence in "P", "]", "_", "[8m", "(0":
            browser.type(f'PRINT "GO"+"NE";CHR$(27);"{sequence}"')
            browser.expect("GONE")
            browser.press("BREAK")
            browser.type('PRINT "ba"+"ck"')
            browser.expect("back")
            wait_for(lambda: browser.text_in(".xterm-rows").split()[-2:] == ["back", "READY"],
                     browser.transcript)

    def test_the_page_says_when_control_s_holds_the_output(self) -> None:
        browser = self.visit("holder")
        for sum_, release in (11, lambda: browser.control("q")), (12, browser.find("#go-on").click):
            browser.control("s")
            browser.expect_in("#held", "Control-S is holding the output")
            browser.type(f"PRINT 100+{sum_}")
            release()
            browser.expect(f"1{sum_}")
            self.assertEqual(browser.text_in("#held"), "")

    def test_an_accent_on_a_capital_is_drawn_whole(self) -> None:
        browser = self.visit("accent")
        browser.press("Plain")
        inks = {}
        for letter in "OÖ¨":
            browser.type(f'10 PRINT CHR$(27);"[?25l";CHR$(27);"[2J";CHR$(27);"[H{letter * 20}"',
                         "20 GOTO 20", "RUN")
            wait_for(lambda: browser.text_in(".xterm-rows").strip() == letter * 20, str)
            inks[letter] = browser.ink("#screen")
            browser.press("BREAK")
        self.assertGreater(inks["Ö"] - inks["O"], 0.7 * inks["¨"])

    def test_a_stranger_comes_in_by_a_button(self) -> None:
        browser = self.browser
        browser.open(self.server.port)
        browser.expect("USER:")
        browser.keys("half a na")
        for _ in range(2):
            browser.press("Come in as a guest")
            browser.expect_in("#status", "GUEST")
            self.assertEqual(browser.text_in("#welcome"), "")
            browser.type("PRINT 6*7")
            browser.expect("42")
            browser.type("/BYE")
            browser.expect_in("#offline", "The call has ended")
            browser.seen = 0

    def test_a_long_paste_arrives_whole(self) -> None:
        browser = self.visit("paster")
        program = "".join(f"{n} T=T+{n}\\REM {'X' * 40}\n" for n in range(1, 1001))
        browser.paste(program + '2000 PRINT "TOTAL";T\nRUN\n')
        browser.expect("TOTAL 500500")

    def test_a_pasted_lf_cr_is_one_enter(self) -> None:
        browser = self.visit("acorn")
        browser.type("10 INPUT A$\\INPUT B$\\INPUT C$", '20 PRINT "[";A$;"/";B$;"/";C$;"]"')
        browser.driver.execute_script("""
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", arguments[0]);
            document.activeElement.dispatchEvent(
                new ClipboardEvent("paste", {clipboardData, bubbles: true}));
            """, "RUN\n\rA\n\r\n\rC\n\r")
        browser.expect("[A//C]")

    def test_control_c_overtakes_a_paste(self) -> None:
        browser = self.visit("hasty")
        browser.type('10 PRINT "GO"+"ING"', "20 GOTO 20", "RUN")
        browser.expect("GOING")
        browser.paste("PRINT 1000+1\n" * 20000)
        browser.control("c")
        browser.expect("STOP IN LINE 20")
        browser.type("PRINT 2000+2")
        self.assertNotIn("1001", browser.expect("2002"))

    def test_control_c_copies_a_selection(self) -> None:
        browser = self.visit("copier")
        screen = browser.find(".xterm-screen")
        left, top = screen.location["x"], screen.location["y"]
        first_word = browser.transcript().split()[0]
        row = browser.transcript().partition(first_word)[0].count("\n")
        chain = webdriver.ActionChains(browser.driver)
        chain.w3c_actions.pointer_action.move_to_location(left + 20, top + 12 + 25 * row)
        chain.double_click().perform()
        browser.control("c")
        browser.keys('PRINT "<"+"')
        browser.control("v")
        browser.type('>"')
        browser.expect(f"<{first_word}>")

    def test_the_server_follows_the_size_of_the_window(self) -> None:
        browser = self.visit("resizer")

        def width() -> int:
            browser.type("/SET", 'PRINT "DO"+"NE"')
            return int(re.findall(r"(?i)width\s+(\d+)", browser.expect("DONE"))[0])

        self.assertGreaterEqual(width(), 80)
        browser.resize((500, 800))
        wait_for(lambda: browser.find(".xterm-screen").size["width"] < 500, lambda: "No fit")
        browser.seen = len(browser.transcript().rstrip())
        self.assertIn(width(), range(72, 76))

    def test_a_slow_speed_holds_output_back_until_it_is_lifted(self) -> None:
        browser = self.visit("slow")
        browser.type('10 FOR I=1 TO 500\\PRINT "LINE";I\\NEXT')
        browser.expect("NEXT")
        browser.press("110")
        browser.find("#machine").click()
        browser.type("RUN")
        browser.expect("LINE 1")
        self.assertNotIn("LINE 400", browser.transcript())
        browser.press("Full")
        browser.expect("LINE 500")

    def test_a_change_of_look_keeps_a_speed_that_was_typed(self) -> None:
        browser = self.visit("setter")
        browser.type("/SET BAUD 9600", "PRINT 6*7")
        browser.expect("42")
        browser.press("Green")
        browser.find("#machine").click()
        browser.type("/SET")
        self.assertIn("BAUD 9600", browser.expect("EXPLAIN"))

    def test_a_link_starts_a_public_program_and_nothing_else(self) -> None:
        program = self.write("linked.bas", '10 PRINT "FROM THE "+"LIBRARY"\n')
        self.server.admin("file", "import", "$", str(program), "--dialect", "bazic")
        self.browser.open(self.server.port, "#run=$LINKED")
        self.browser.log_in("guest")
        self.browser.expect("FROM THE LIBRARY")

        self.browser.open(self.server.port, "#run=$LINKED%0DPRINT%2040%2B2")
        self.browser.expect_in("#message", "does not name a public program")
        self.browser.log_in("guest")
        self.browser.type("PRINT 50+5")
        self.assertNotRegex(self.browser.expect("55"), "LIBRARY|42")

    def test_every_look_shows_the_text_at_desk_and_phone_size(self) -> None:
        browser = self.browser
        for device, size in ("desk", DESK), ("phone", PHONE):
            browser.open(self.server.port, size=size)
            browser.log_in("guest")
            browser.type("10 FOR X=0 TO 6.3 STEP .55", '20 PRINT TAB(18+16*SIN(X));"HELLO"',
                         "30 NEXT X", "40 END", "RUN")
            wait_for(lambda: browser.transcript().count("HELLO") == 13, browser.transcript)
            for look in "Green", "Plain", "Paper":
                browser.choose(look)
                wait_for(lambda: 1500 < browser.ink() < 50000,
                         lambda: f"{look} has {browser.ink()} points of ink")
                browser.picture(f"{look}-{device}")
