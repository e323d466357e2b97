"""What a person does at the page, in whichever browser."""
from abc import ABC, abstractmethod
from typing import Any

from selenium.webdriver.common.keys import Keys

from server import PASSWORD, wait_for


class Visitor(ABC):
    seen = 0

    @abstractmethod
    def evaluate(self, expression: str) -> Any:
        """The value of some JavaScript."""

    @abstractmethod
    def keys(self, text: str) -> None:
        """Presses a key for each character."""

    def type(self, *lines: str) -> None:
        self.keys("".join(line + Keys.ENTER for line in lines))

    def transcript(self) -> str:
        return str(self.evaluate("window.page?.transcript() ?? ''"))

    def expect(self, wanted: str) -> str:
        """Waits for text beyond what was last expected, and gives what came before it."""
        def rest() -> str:
            return self.transcript()[self.seen:]
        wait_for(lambda: wanted in rest(), lambda: f"No {wanted!r} in:\n{rest()[-2000:]}")
        before = rest().partition(wanted)[0]
        self.seen += len(before) + len(wanted)
        return before

    def text_in(self, selector: str) -> str:
        """What can be seen of it."""
        return str(self.evaluate(f"""[...document.querySelectorAll({selector!r})]
            .filter((part) => part.checkVisibility()).map((part) => part.innerText).join()"""))

    def expect_in(self, selector: str, wanted: str) -> None:
        wait_for(lambda: wanted in self.text_in(selector),
                 lambda: f"No {wanted!r} in {selector}: {self.text_in(selector)!r}")

    def log_in(self, name: str) -> None:
        self.expect("USER:")
        self.type(name)
        if name != "guest":
            self.expect("PASSWORD:")
            self.type(PASSWORD)
        wait_for(lambda: name in self.text_in("#status").lower(), self.transcript)

    def expect_only(self, wanted: str) -> None:
        """Waits until the screen and its scrollback have nothing else."""
        wait_for(lambda: self.transcript().strip() == wanted, self.transcript)
        self.seen = 0
