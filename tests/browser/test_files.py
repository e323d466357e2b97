"""The panel of files, and dropping a file on the page."""
from page_case import PageCase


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
