"""The panels of a teacher and an operator."""
import re
import socket
import zipfile

from selenium.webdriver.common.keys import Keys

from browser import DESK, PHONE
from page_case import PageCase
from server import PATIENCE_SECONDS, Server, wait_for

CLASS_LIST = "Name\nAnn Lee\nBob <b>Ray</b>\nCat Müller\n" + "".join(
    f"{name} Stone\n" for name in ("Dan", "Eve", "Fay"))


class Pupil:
    """Someone at a plain telnet client."""

    def __init__(self, server: Server, name: str, password: str) -> None:
        port = re.findall(r"listening on 127.0.0.1:(\d+)", server.log.read_text())[0]
        self.line = socket.create_connection(("127.0.0.1", int(port)), PATIENCE_SECONDS)
        self.unread = b""
        self.type(name, password)
        self.expect("Type HELP")

    def type(self, *lines: str) -> None:
        self.line.sendall("".join(f"{line}\r\n" for line in lines).encode())

    def expect(self, wanted: str) -> None:
        while wanted.encode() not in self.unread:
            more = self.line.recv(4096)
            assert more, self.unread
            self.unread += more
        self.unread = self.unread.partition(wanted.encode())[2]


class LessonTest(PageCase):
    def pupil(self, name: str, password: str) -> Pupil:
        pupil = Pupil(self.server, name, password)
        self.addCleanup(pupil.line.close)
        return pupil

    def slips(self, selector: str = "#slips") -> dict[str, str]:
        return dict(re.findall(r"User\s+(\S+)\s+Password\s+(\S+)", self.browser.text_in(selector)))

    def inspect(self, name: str, looks: tuple[str, ...] = ("paper",)) -> None:
        """Has axe-core look at what is shown, and leaves its pictures."""
        for look in (*looks[1:], looks[0]):
            self.browser.evaluate(f"document.querySelector('[value={look}]').click()")
            self.browser.picture(f"{name}-{look}")
            self.assertEqual(self.browser.barriers(), [])

    def enrol(self) -> dict[str, str]:
        browser = self.browser
        browser.drop(self.write("class.csv", CLASS_LIST))
        browser.press("Add them")
        browser.expect_in("#roll", "Bob <b>Ray</b>")
        self.inspect("class-slips")
        browser.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        printed = self.slips("#printed-slips")
        browser.picture("class-printed")
        self.assertEqual((len(printed), browser.text_in("#room")), (6, ""))
        browser.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
        browser.press("Put them away")
        self.assertNotIn(printed["ann.lee"], browser.driver.page_source)

        browser.press("Dialects for all…")
        wait_for(lambda: browser.text_in("#start-dialect"), str)
        browser.find("#start-dialect [value=bazic]").click()
        self.inspect("class-dialects")
        browser.press("Allocate")
        browser.expect_in("#roll", "ann.lee · bazic")
        browser.press("Password: ann.lee")
        browser.press("Reset")
        return printed | wait_for(self.slips, str)

    def help_pupils(self, ann: Pupil, cat: Pupil) -> None:
        browser = self.browser
        browser.press("Wall")
        ann.expect("tess can see")
        ann.type('10 PRINT "<i>"+"HI</i>"', "RUN", "/SAVE HW1", "HAND")
        cat.type("10 GOTO 99", "RUN", "RUN")
        browser.expect_in(".tile[data-need=hand]", "<i>HI</i>")
        browser.expect_in(".tile[data-need=error]", "error ×2")
        browser.expect_in("#presence", "fay.stone")
        self.inspect("class-wall", ("paper", "green", "plain"))
        browser.resize(PHONE)
        self.inspect("class-phone", ("paper", "green"))
        browser.resize(DESK)

        browser.find(".tile[data-need=error]").send_keys(Keys.ENTER)
        cat.expect("tess is watching")
        cat.type("PRINT 6*7")
        browser.expect_in(".close-up", " 42")
        self.inspect("class-watch")
        browser.resize(PHONE)
        browser.picture("class-watch-phone")
        browser.resize(DESK)
        browser.find(".close-up pre").send_keys(Keys.ESCAPE)
        cat.expect("stopped watching")
        self.assertEqual(browser.evaluate("document.activeElement.dataset.user"), "cat.muller")

    def demonstrate(self, pupil: Pupil) -> None:
        browser = self.browser
        browser.press("Demo")
        pupil.expect("tess's terminal")
        browser.expect_in("[aria-pressed=true]", "Demo")
        browser.type("PRINT 111*3")
        pupil.expect("333")
        browser.press("Demo")
        pupil.expect("your own terminal again")
        browser.press("Quiet")
        pupil.expect("to be quiet")
        browser.press("Tell the class…")
        browser.type("Save your work")
        pupil.expect("Save your work")

    def collect(self, ann: Pupil) -> None:
        browser = self.browser
        ann.type("/UNSAVE HW1", "PRINT 6*7")
        ann.expect(" 42")
        browser.press("Pupils")
        browser.press("Recover: ann.lee")
        wait_for(lambda: browser.text_in("#version"), str)
        browser.find("dialog [value=yes]").click()
        browser.expect_in("#class-note", "Recovered")
        browser.press("Homework")
        browser.find("#collected-name").send_keys("HW1" + Keys.ENTER)
        browser.expect_in("#collected", "cat.muller")
        browser.press("Download: HW1")
        self.inspect("class-homework")
        path = wait_for(lambda: list(browser.downloads.glob("*.zip")), str)[0]
        with zipfile.ZipFile(path) as archive:
            copy = next(name for name in archive.namelist() if "ann.lee" in name)
            self.assertIn(b"HI</i>", archive.read(copy))

    def test_a_whole_lesson_needs_no_console(self) -> None:
        browser = self.visit("tess")
        self.assertNotIn("Class", browser.text_in("#panel-buttons"))
        self.server.admin("user", "set", "tess", "--teacher", "7b")
        browser.expect_in("#panel-buttons", "Class")

        passwords = self.enrol()
        del passwords["fay.stone"]
        pupils = {name: self.pupil(name, password) for name, password in passwords.items()}
        self.help_pupils(pupils["ann.lee"], pupils["cat.muller"])
        self.demonstrate(pupils["dan.stone"])
        self.collect(pupils["ann.lee"])

        browser.press("Pupils")
        browser.press("Remove the class…")
        browser.type("7b")
        browser.expect_in("#class-note", "Removed the group 7b")
        self.server.admin("user", "set", "tess", "--teacher", "none")
        wait_for(lambda: "Class" not in browser.text_in("#panel-buttons, #class"), str)
        self.assertNotIn(passwords["ann.lee"], browser.driver.page_source)

    def test_an_operator_runs_the_system(self) -> None:
        browser = self.visit("olga")
        self.server.admin("user", "set", "olga", "--operator")
        browser.press("System")
        browser.expect_in(".gauges", "MEMORY")
        browser.find("#command").send_keys("user add newcomer" + Keys.ENTER)
        browser.expect_in("#answer", "newcomer")
        user = self.pupil("newcomer", browser.text_in("#answer td:last-child"))
        browser.press("Refresh")
        browser.expect_in("#figures", "newcomer")
        self.inspect("system", ("green",))
        session = browser.text_in("#figures tr:last-child td:first-child")
        browser.press(f"Watch: session {session}")
        user.expect("olga is watching")
        user.type("PRINT 6*7")
        browser.expect_in(".close-up", " 42")
        browser.press(f"End: session {session}")
        browser.press("End it")
        user.expect("ended this session")
        browser.expect_in("#system", "The watch is over")
        browser.expect_in("#system-note", "Ended")
        browser.find("#command").clear()
        browser.find("#command").send_keys("shutdown" + Keys.ENTER)
        browser.expect_in("#system-note", "only for the console")
        browser.resize(PHONE)
        self.inspect("system-phone")
