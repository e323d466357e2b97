"""The page, in a real browser, over TLS. With $TSBASIC_PICTURES, screenshots go in that folder."""
import os
import re

from selenium import webdriver

from browser import DESK, PHONE
from page_case import PageCase
from server import PASSWORD, Relay, wait_for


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

    def test_a_flood_is_interrupted(self) -> None:
        browser = self.visit("flood")
        browser.type("10 N=N+1\\PRINT N\\GOTO 10", "RUN")
        wait_for(lambda: re.search(r"\n \d{6}", browser.transcript()), browser.transcript)
        browser.control("c")
        wait_for(lambda: "STOP IN LINE" in browser.transcript()[-200:], lambda: "It runs on")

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
        self.assertIn(width(), range(40, 70))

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

    def test_an_account_finds_its_workspace_after_a_lost_connection(self) -> None:
        relay = Relay(self.server.port)
        self.addCleanup(relay.close)
        browser = self.visit("unlucky", relay.port)
        browser.type('10 PRINT "STILL "+"HERE"', "PRINT 1+100")
        browser.expect("101")
        browser.driver.execute_script("""
            const notice = document.getElementById("offline");
            new MutationObserver(() => { window.said ||= notice.innerText; })
                .observe(notice, { attributes: true });""")
        relay.cut()
        browser.log_in("unlucky")
        self.assertIn("connection is lost", browser.driver.execute_script("return said"))
        browser.type("RUN")
        browser.expect("STILL HERE")

    def test_the_page_waits_for_a_server_that_is_restarted(self) -> None:
        browser = self.visit("patient")
        browser.type('10 PRINT "STILL "+"HERE"', "PRINT 1+100")
        browser.expect("101")
        self.server.stop()
        browser.expect_in("#offline", "connection is lost")
        self.server.start()
        browser.log_in("patient")
        browser.type("RUN")
        browser.expect("STILL HERE")

    def test_after_bye_it_calls_only_when_asked(self) -> None:
        browser = self.visit("leaver")
        browser.type("/BYE")
        browser.expect_in("#offline", "The call has ended")
        browser.press("Call again")
        browser.log_in("leaver")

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
        browser.paste("10 PRINT 70+7\n20 PRINT 80+8\nRUN\n")
        browser.expect(" 77\n 88")

    def test_a_screen_reader_is_given_the_output_and_the_choice_is_kept(self) -> None:
        browser = self.visit("listener")
        browser.press("Screen reader")
        browser.driver.refresh()
        wait_for(lambda: "USER:" in browser.find("#screen").get_attribute("textContent"), str)
        self.assertTrue(browser.find("#line").is_displayed())

    def test_every_look_shows_the_text_at_desk_and_phone_size(self) -> None:
        pictures = os.environ.get("TSBASIC_PICTURES")
        browser = self.browser
        for device, size in ("desk", DESK), ("phone", PHONE):
            browser.open(self.server.port, size=size)
            browser.log_in("guest")
            browser.type("10 FOR X=0 TO 6.3 STEP .55", '20 PRINT TAB(18+16*SIN(X));"HELLO"',
                         "30 NEXT X", "40 END", "RUN")
            wait_for(lambda: browser.transcript().count("HELLO") == 13, browser.transcript)
            for look in "Green", "Plain", "Paper":
                if size == PHONE:
                    browser.press("Settings")
                browser.press(look)
                if size == PHONE:
                    browser.press("Settings")
                wait_for(lambda: 1500 < browser.ink() < 50000,
                         lambda: f"{look} has {browser.ink()} points of ink")
                if pictures:
                    browser.driver.save_screenshot(f"{pictures}/{look}-{device}.png".lower())
