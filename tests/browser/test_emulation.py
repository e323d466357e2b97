"""SET EMULATE, on the page's own screen."""
from page_case import PageCase
from server import wait_for


class EmulationTest(PageCase):
    def test_an_h19s_box_is_drawn_where_it_was_put(self) -> None:
        browser = self.visit("drawer")
        browser.type("DIALECT altair", "SET EMULATE H19",
                     'E$=CHR$(27):PRINT E$"E"E$"F"E$"Y!$ead"E$"Y $fac"E$"G"E$"Y%$"')
        wait_for(lambda: "    ┌─┐\n    └─┘" in browser.transcript(), browser.transcript)
