"""The panel of the library's and shared programs."""
from selenium.webdriver.common.keys import Keys

from browser import DESK, PHONE
from page_case import PageCase
from server import wait_for


class ProgramsTest(PageCase):
    def choose_program(self, name: str) -> None:
        self.browser.expect_in("#programs", f"Run {name}")
        self.browser.find(f'#programs button[value="{name}"]').click()

    def test_a_stranger_is_playing_after_two_clicks(self) -> None:
        browser = self.browser
        for size in DESK, PHONE:
            browser.open(self.server.port, size=size)
            browser.press("Come in as a guest")
            browser.expect_in('#programs button[value="$NIM"] span', " ")
            self.choose_program("$NIM")
            browser.expect("RUN $NIM")
            browser.expect("?")
            self.assertEqual(browser.text_in("#programs"), "")

    def test_a_running_program_gives_way_to_the_next(self) -> None:
        browser = self.visit("player")
        browser.type("RUN $CAVE")
        browser.expect("?")
        browser.press("Programs")
        self.choose_program("$NIM")
        browser.expect("RUN $NIM")
        browser.expect("written in rca")

    def test_an_unsaved_program_goes_only_with_consent(self) -> None:
        browser = self.visit("author")
        browser.type("10 PRINT 111*3", "LIST")
        browser.keys("20 HALF TYPED")
        browser.expect("HALF TYPED")
        browser.press("Programs")
        self.choose_program("$NIM")
        browser.press("Cancel")
        self.assertNotIn("RUN $NIM", browser.transcript())
        self.choose_program("$NIM")
        browser.press("Discard it")
        browser.expect("RUN $NIM")
        browser.expect("?")
        browser.control("c")
        browser.type("/UNDO", "LIST")
        browser.expect("10 PRINT 111*3")

    def test_a_shared_program_is_text_and_is_run_by_keyboard(self) -> None:
        self.server.add_user("sharer", "bazic")
        for name in "<I>", "HIDDEN":
            path = self.write("shared.bas", "10 REM <img src=x> fun\n20 PRINT 111*3\n")
            self.server.admin("file", "import", "sharer", str(path), "--name", name)
        self.server.admin("file", "share", "sharer", "<I>", "read")
        browser = self.visit("walker")
        browser.press("Programs")
        browser.expect_in("#programs", "<img src=x> fun")
        self.assertNotIn("HIDDEN", browser.text_in("#programs"))
        browser.keys(Keys.TAB * (1 + browser.evaluate(
            "document.querySelectorAll('#programs li').length")) + Keys.ENTER)
        browser.expect("RUN sharer/<I>")
        browser.expect("333")

    def test_a_link_keeps_the_list_away_and_reaches_only_the_library(self) -> None:
        browser = self.browser
        browser.open(self.server.port, "#run=$NIM")
        browser.press("Come in as a guest")
        browser.expect("written in rca")
        self.assertEqual(browser.text_in("#programs"), "")
        browser.open(self.server.port, "#run=sharer/GAME")
        browser.expect_in("#message", "does not name a public program")

    def test_every_panel_is_sound_in_every_look(self) -> None:
        for name, size in ("desk", DESK), ("phone", PHONE):
            browser = self.visit(name, size=size)
            browser.type("10 REM GUESS MY NUMBER", "20 N=INT(RND(0)*100)+1", "/SAVE GUESS",
                         '30 INPUT "YOUR GUESS? ",G', '40 IF G<N THEN PRINT "TOO LOW" \\ GOTO 30',
                         "/SAVE GUESS", "SHARE GUESS READ", 'CREATE "SCORES",2', '50 PRIMT "YES"')
            browser.expect("will fail")
            for look in "Paper", "Green", "Plain":
                browser.choose(look)
                for panel, last in (("Programs", "Shared by"), ("Files", "SCORES"),
                                    ("Editor", "Line 50")):
                    browser.press(panel)
                    wait_for(lambda: last.lower() in browser.text_in(".panel").lower(), str)
                    browser.picture(f"{panel}-{look}-{name}")
                    self.assertEqual(browser.barriers(), [])
