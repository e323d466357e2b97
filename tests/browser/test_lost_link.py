"""A link that drops goes unnoticed."""
import re

from page_case import PageCase
from server import wait_for


class LostLinkTest(PageCase):
    def test_a_reload_comes_back_to_the_same_screen_and_half_typed_line(self) -> None:
        browser = self.browser
        browser.open(self.server.port)
        browser.log_in("guest")
        browser.type("10 INPUT A", "20 PRINT A*2", "30 END", "RUN")
        browser.keys("12")
        wait_for(lambda: browser.transcript().endswith("12\n"), browser.transcript)
        before = browser.transcript()
        browser.driver.refresh()
        browser.expect_in("#status", "GUEST")
        self.assertEqual(browser.transcript().split(), before.split())
        self.assertEqual(browser.evaluate("sessionStorage.length"), 0)
        browser.type("3")
        browser.expect("246")

    def test_a_silent_link_is_noticed_and_no_line_is_lost_or_doubled(self) -> None:
        relay = self.relay()
        browser = self.visit("roamer", relay.port)
        browser.type("N=N+1", "PRINT N+100")
        browser.expect("101")
        relay.is_down = True
        relay.silence()
        browser.type("N=N+10")
        browser.expect_in("#offline", "What you type is sent when it gets through")
        self.assertEqual(browser.text_in("#status"), "No connection")
        self.assertTrue(browser.evaluate("""machine.getBoundingClientRect().bottom
            <= offline.getBoundingClientRect().top + 1"""))
        browser.picture("lost")
        browser.type("PRINT N+1000")
        relay.is_down = False
        self.assertNotIn("USER", browser.expect("1011"))
        self.assertEqual(browser.text_in("#offline"), "")

    def test_output_and_a_paste_lose_nothing_to_cuts(self) -> None:
        relay = self.relay()
        browser = self.visit("unlucky", relay.port)
        browser.paste("".join(f"T=T+{n}\\PRINT \"<\";{n};\">\"\n" for n in range(1, 1201))
                      + 'PRINT "TOTAL";T\n')
        for sign in "< 1>", "< 300>", "< 600>":
            browser.expect(sign)
            relay.cut()
        browser.expect("TOTAL 720600")
        self.assertEqual(re.findall(r"< (\d+)>", browser.transcript()),
                         [str(n) for n in range(1, 1201)])

    def test_a_frozen_tab_comes_back(self) -> None:
        relay = self.relay()
        browser = self.visit("frozen", relay.port)
        browser.type("A=77")
        browser.driver.execute_cdp_cmd("Page.setWebLifecycleState", {"state": "frozen"})
        relay.cut()
        browser.driver.execute_cdp_cmd("Page.setWebLifecycleState", {"state": "active"})
        browser.type("PRINT A+700")
        self.assertNotIn("USER", browser.expect("777"))

    def test_output_goes_on_behind_a_question(self) -> None:
        browser = self.visit("asked")
        browser.type("10 N=N+1\\PRINT N\\GOTO 10", "/SAVE TWICE")
        browser.expect("Saved")
        browser.type("RUN")
        wait_for(lambda: browser.transcript().split()[-2].isdigit(), browser.transcript)
        browser.drop(self.write("twice.bas", "10 END\n"))
        browser.expect_in("dialog", "Replace")
        last = int(browser.transcript().split()[-2])
        wait_for(lambda: int(browser.transcript().split()[-2]) > last + 10000, str)
        self.assertEqual(browser.text_in("#status"), "asked")
        browser.press("Cancel")
        browser.press("BREAK")
