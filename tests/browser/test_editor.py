"""The editor and the prompt, as two views of one program."""
from selenium.webdriver.common.keys import Keys

from browser import Browser
from page_case import PageCase
from server import wait_for

SAME = "The workspace has these lines."


class EditorTest(PageCase):
    def edit(self, name: str, *lines: str, port: int = 0) -> Browser:
        browser = self.visit(name, port)
        browser.type(*lines, 'PRINT "TYP"+"ED"')
        browser.expect("TYPED")
        browser.press("Editor")
        browser.expect_in("#editor-note", SAME)
        browser.control(Keys.END)
        return browser

    def expect_rows(self, *rows: str) -> None:
        def shown() -> list[str]:
            return [row for row in self.browser.evaluate(
                "[...document.querySelectorAll('.cm-line')].map((row) => row.textContent)") if row]
        wait_for(lambda: shown() == list(rows), lambda: str(shown()))

    def at_prompt(self, *lines: str) -> None:
        self.browser.find("#machine").click()
        self.browser.type(*lines)

    def expect_listing(self, *lines: str) -> None:
        self.browser.expect_in("#editor-note", SAME)
        self.at_prompt('PRINT "FR"+"OM"', "LIST", 'PRINT "T"+"O"')
        self.browser.expect("FROM")
        listed = self.browser.expect("\nTO").splitlines()
        self.assertEqual([line for line in listed if line[:1].isdigit()], list(lines))

    def test_lines_that_were_waiting_come_back_to_their_owner(self) -> None:
        browser = self.edit("cutoff", "10 INPUT A")
        self.at_prompt("RUN")
        browser.expect("RUN")
        browser.find(".cm-content").click()
        browser.control(Keys.END)
        browser.type("20 REM WAITING")
        browser.expect_in("#editor-note", "busy")
        self.server.admin("kill", "cutoff")
        browser.expect_in("#offline", "The call has ended")
        self.assertNotIn("WAITING", browser.driver.page_source)
        browser.press("Call again")
        browser.seen = 0
        browser.log_in("cutoff")
        browser.expect_in("body", "still waiting when you left")
        browser.press("Editor")
        browser.expect_in("#editor-note", SAME)
        browser.press("Put them in")
        self.expect_rows("10 INPUT A", "20 REM WAITING")

    def test_a_program_is_written_coloured_mended_and_run_by_keyboard(self) -> None:
        browser = self.edit("writer")
        browser.type('20 PRIMT "<b>",SQRT(I)', "10 FORI=9TO9 \\ REM IF", "30 NEXT")
        browser.expect_in("#editor-advice", "Line 20: ")
        self.assertIn("PRINT", browser.text_in("#editor-advice"))
        self.assertIn("PRIMT", browser.text_in(".cm-lintRange"))
        self.assertEqual([browser.text_in(f".basic-{role}")
                          for role in ("keyword", "function", "string", "remark")],
                         ["FOR,TO,NEXT", "SQRT", '"<b>"', "REM IF"])
        browser.keys(Keys.F8 + 'PRINT "<b>",SQRT(I)')
        browser.control(Keys.ENTER)
        browser.expect("<b> 3")
        self.expect_rows("10 FORI=9TO9 \\ REM IF", '20 PRINT "<b>",SQRT(I)', "30 NEXT")
        wait_for(lambda: browser.text_in("#editor-advice") == "", str)

    def test_undo_covers_both_views_and_a_half_typed_line_stays(self) -> None:
        browser = self.edit("undoer", "10 REM A")
        self.at_prompt("20 REM B")
        browser.keys("40 REM")
        self.expect_rows("10 REM A", "20 REM B")
        browser.find(".cm-content").click()
        browser.control(Keys.END)
        # The note passes in a second, so the page keeps a list of what it has said.
        browser.evaluate("""(window.notes = [],
            new MutationObserver(([{target}]) => notes.push(target.textContent))
                .observe(document.querySelector("#editor-note"), {childList: true}))""")
        browser.paste("30 REM C\n35 REM C")
        wait_for(lambda: "Editing…" in browser.evaluate("notes"), str)
        self.expect_rows("10 REM A", "20 REM B", "30 REM C", "35 REM C")
        browser.expect_in("#editor-note", SAME)
        self.at_prompt(" D")
        self.expect_rows("10 REM A", "20 REM B", "30 REM C", "35 REM C", "40 REM D")
        browser.press("Undo")
        self.expect_rows("10 REM A", "20 REM B", "30 REM C", "35 REM C")
        self.at_prompt("UNDO")
        self.expect_rows("10 REM A", "20 REM B")

    def test_lines_typed_at_the_prompt_are_merged_with_unsent_ones(self) -> None:
        browser = self.edit("merger", "10 REM A", "20 REM B")
        browser.keys(Keys.BACKSPACE + "B\n40 REM PANEL\nNO NUMBER")
        browser.expect_in("#editor-note", "does not have your changes")
        self.at_prompt("10", "20 REM PROMPT", "30 REM NEW")
        self.expect_rows("20 REM BB", "20 REM PROMPT", "30 REM NEW", "40 REM PANEL", "NO NUMBER")
        browser.find(".cm-content").click()
        browser.control(Keys.HOME)
        browser.expect_in("#editor-advice", "Another line has the number 20")
        browser.control(Keys.END)
        browser.keys(Keys.HOME + "50 REM ")
        browser.control(Keys.HOME)
        browser.keys("1")
        self.expect_listing("20 REM PROMPT", "30 REM NEW", "40 REM PANEL", "50 REM NO NUMBER",
                            "120 REM BB")

    def test_unsent_lines_are_set_aside_when_the_dialect_changes(self) -> None:
        browser = self.edit("changer", "10 REM OLD", "/SAVE OLD")
        browser.keys("20 PRINT MID$(A$,1)\nODD")
        browser.expect_in("#editor-note", "does not have your changes")
        self.at_prompt("/DIALECT altair", "5 REM NEW")
        self.expect_rows("5 REM NEW")
        browser.expect_in("#editor-orphans", "20 PRINT MID$(A$,1)")
        browser.picture("editor-orphans")
        self.assertEqual(browser.barriers(), [])
        browser.press("Put them in")
        self.expect_rows("ODD", "5 REM NEW", "20 PRINT MID$(A$,1)")
        browser.expect_in(".basic-function", "MID$")

    def test_changes_wait_for_a_running_program_and_run_stops_it(self) -> None:
        browser = self.edit("runner", '10 INPUT "WH",A')
        browser.press("Run")
        browser.expect("RUN")
        browser.expect("WH")
        browser.find(".cm-content").click()
        browser.keys("20 PRIMT")
        browser.expect_in("#editor-note", "The terminal is busy")
        browser.expect_in("#editor-advice", "Line 20")
        self.at_prompt("1")
        self.expect_listing('10 INPUT "WH",A', "20 PRIMT")
        browser.type("10 GOTO 10", "RUN")
        self.expect_rows("10 GOTO 10", "20 PRIMT")
        browser.find(".cm-content").click()
        browser.control("a")
        browser.keys("10 PRINT 111*3")
        browser.press("Run")
        browser.expect("333")

    def test_changes_outlast_a_lost_link_but_not_the_session(self) -> None:
        relay = self.relay()
        browser = self.edit("traveller", "10 REM A", port=relay.port)
        relay.is_down = True
        relay.cut()
        browser.keys("20 REM SECRET")
        browser.expect_in("#editor-note", "still only here")
        relay.is_down = False
        self.expect_listing("10 REM A", "20 REM SECRET")
        browser.type("/SAVE A", "BYE")
        browser.expect_in("#status", "Off line")
        self.assertNotIn("SECRET", browser.driver.page_source)

    def test_somebody_elses_program_stays_confined(self) -> None:
        self.server.add_user("stranger", "bazic")
        self.server.admin("file", "import", "stranger", str(self.write("game.bas", "10 REM\n")))
        self.server.admin("file", "share", "stranger", "GAME", "read")
        browser = self.edit("trusting", 'CREATE "DIARY",1', "/LOAD stranger/GAME")
        browser.expect_in("#editor-heading", "somebody else's")
        browser.control("a")
        browser.keys(Keys.DELETE)
        browser.expect_in("#editor-note", "erased only at the prompt")
        browser.keys('10 OPEN #1,"DIARY"')
        browser.press("Run")
        browser.expect("stranger's, so it can reach only")

    def test_a_long_program_goes_both_ways(self) -> None:
        browser = self.edit("novelist")
        browser.paste("".join(f'{n} T=T+{n} \\ REM {"é" * 30}\n' for n in range(1, 301)) +
                      "400 PRINT T\n500 END\n600 PRIMT")
        browser.expect_in("#editor-advice", "Line 600")
        browser.press("Run")
        browser.expect("45150")
