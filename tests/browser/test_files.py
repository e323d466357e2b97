"""The panel of files, and dropping a file on the page."""
from selenium.webdriver.common.keys import Keys

from browser import PHONE
from page_case import PageCase
from server import wait_for


class FilesTest(PageCase):
    def test_a_dropped_program_is_stored_and_can_be_downloaded(self) -> None:
        browser = self.visit("dropper")
        browser.drop(self.write("hello.bas", '\ufeff10 PRINT "<b>"+"HI</b>"\r\n'))
        browser.expect_in("#message", "Stored hello.bas as HELLO")
        browser.type("/LOAD HELLO", "RUN")
        browser.expect("<b>HI</b>")
        browser.press("Files")
        browser.press("Download HELLO")
        self.assertEqual(browser.downloaded("HELLO.bas"), '10 PRINT "<b>"+"HI</b>"\n')
        browser.press("Download the transcript")
        self.assertIn("\n<b>HI</b>\n", browser.downloaded("transcript.txt"))

    def test_a_file_is_replaced_only_with_consent(self) -> None:
        browser = self.visit("replacer")
        browser.press("Files")
        chooser = browser.find("#chosen-files")
        chooser.send_keys(str(self.write("twice.bas", "10 REM ONE\n")))
        browser.expect_in("#file-list", "TWICE")
        for answer, said, kept in ("Cancel", "not stored", "ONE"), ("Replace", "Stored", "TWO"):
            chooser.send_keys(str(self.write("twice.bas", "10 REM TWO\n")))
            browser.press(answer)
            browser.expect_in("#files-note", said)
            self.server.admin("file", "export", "replacer", "TWICE", str(self.folder / kept))
            self.assertIn(kept, (self.folder / kept).read_text())

    def test_a_name_is_not_markup_and_a_stranger_stores_nothing(self) -> None:
        self.browser.open(self.server.port)
        self.browser.expect("USER:")
        self.browser.drop(self.write("<img src=x>.bas", "10 END\n"))
        self.browser.expect_in("#message", "<img src=x>.bas was not stored")

    def test_a_file_is_renamed_shared_deleted_recovered_and_run_by_keyboard(self) -> None:
        browser = self.visit("keeper")

        def reach(label: str) -> None:
            browser.expect_in("#file-list", label.split()[0])
            for _ in range(30):
                if browser.evaluate("document.activeElement.ariaLabel") == label:
                    browser.keys(Keys.ENTER)
                    return
                browser.keys(Keys.TAB)
            self.fail(f"Tab does not reach {label}")

        browser.press("Files")
        browser.expect_in("#files-note", "no files yet")
        browser.find("#machine").click()
        browser.type("10 PRINT 111*3", "/SAVE OLD")
        browser.expect_in("#file-list", "OLD bazic, 15 bytes")
        reach("Rename OLD")
        browser.type("no good")
        browser.expect_in("#files-note", "no blanks")
        reach("Rename OLD")
        browser.type("game")
        browser.expect_in("#files-note", "OLD is now called GAME")
        reach("Share GAME")
        browser.keys(Keys.DOWN)
        browser.picture("share-desk")
        self.assertEqual(browser.barriers(), [])
        browser.keys(Keys.TAB + Keys.TAB + Keys.ENTER)
        browser.expect_in("#files-note", "keeper/GAME is shared")
        browser.expect_in("#file-list", "shared for READ")
        reach("Delete GAME")
        browser.chord(Keys.SHIFT, Keys.TAB)
        browser.keys(Keys.ENTER)
        browser.expect_in("#files-note", "GAME is deleted")
        browser.keys(Keys.TAB + Keys.TAB + Keys.LEFT)
        reach("Recover GAME, version 1")
        browser.expect_in("#files-note", "Recovered version 1 of GAME")
        browser.press("Mine")
        reach("Run GAME")
        browser.expect("RUN GAME")
        browser.expect("333")

    def test_only_a_librarian_changes_the_groups_library(self) -> None:
        task = self.write("task.bas", "10 PRINT 111*3\n")
        self.server.admin("file", "import", "*form", str(task))
        for name, flags in ("pupil", ()), ("librarian", ("--librarian",)):
            browser = self.visit(name, size=PHONE)
            self.server.admin("user", "set", name, "--group", "form", *flags)
            browser.press("Files")
            browser.press("Group")
            browser.expect_in("#file-list", "*TASK")
            self.assertEqual("Rename" in browser.text_in("#file-list"), name == "librarian")
        browser.press("Rename *TASK")
        browser.picture("rename-phone")
        browser.type("WORK")
        browser.press("Delete *WORK")
        browser.press("Delete it")
        browser.expect_in("#files-note", "*WORK is deleted")
        browser.press("Versions")
        browser.expect_in("#file-list", "*WORK")
        browser.picture("versions-phone")
        browser.press("Recover *WORK, version 1")
        browser.expect_in("#files-note", "Recovered")
        browser.press("Group")
        browser.press("Run *WORK")
        browser.expect("333")

    def test_data_and_text_come_back_as_they_went(self) -> None:
        browser = self.visit("courier")
        browser.type('CREATE "D",1', '10 OPEN #1,"D" \\ WRITE #1,333,"HI" \\ CLOSE #1', "RUN",
                     'PRINT "DO"+"NE"')
        browser.expect("DONE")
        browser.press("Files")
        browser.press("Download D")
        data = browser.downloads / "D.dat"
        wait_for(lambda: data.exists() and data.stat().st_size > 0, str)
        browser.drop(data.rename(self.folder / "back.dat"))
        browser.expect_in("#files-note", "as BACK, a data file")
        letter = "Dear Sir,\nThis is a letter.\n"
        browser.drop(self.write("letter.txt", letter))
        browser.expect_in("#files-note", "as LETTER, a text file")
        browser.press("Download LETTER")
        self.assertEqual(browser.downloaded("LETTER.txt"), letter)
        browser.drop(self.write("listing.txt", "10 PRINT 1\n"))
        browser.expect_in("#files-note", "as LISTING, in bazic")
        browser.press("Close")
        browser.type('10 OPEN #1,"BACK" \\ READ #1,A,A$ \\ PRINT A$;A*2', "RUN")
        browser.expect("HI 666")

    def test_a_name_is_spelt_plainly_or_asked_for(self) -> None:
        browser = self.visit("speller")
        browser.drop(self.write("Übung.bas", "10 END\n"))
        browser.expect_in("#message", "as UBUNG,")
        browser.drop(self.write("作业1.bas", "10 END\n"))
        browser.expect_in("dialog", "What is 作业1.bas to be called?")
        browser.type("homework.1")
        browser.expect_in("#message", "Stored 作业1.bas as HOMEWORK.1,")
