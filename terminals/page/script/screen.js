// The terminal's screen, which is xterm.js.
import "@xterm/xterm/css/xterm.css";
import { SerializeAddon } from "@xterm/addon-serialize";
import { Terminal } from "@xterm/xterm";
import { attachKeyboard } from "./keyboard.js";
import { View } from "./view.js";

/** @typedef {{columns: number, rows: number, text: string}} Picture */

const SCROLLBACK_LINES = 5000;

// An unfinished control string, such as ESC P, swallows all that follows until it is cancelled.
const CANCEL = "\x18";
const FULL_RESET = "\x1bc";

// The usual letters, colours and margins, on the usual screen, with no reports of the mouse.
const USUAL_MODES = "\x1b[!p\x1b[?47;1000l";

export class Screen {
    /**
     * @param {HTMLElement} parent
     * @param {(keys: string) => void} onKeys
     */
    constructor(parent, onKeys) {
        this.parent = parent;
        this.terminal = new Terminal({
            allowTransparency: true,
            cursorBlink: !matchMedia("(prefers-reduced-motion: reduce)").matches,
            fontFamily: "Hack, monospace",
            lineHeight: 1.15,
            reflowCursorLine: true,
            scrollback: SCROLLBACK_LINES,
            // What a program prints is text, even if it is dressed as a link.
            linkHandler: { activate: () => undefined },
        });
        this.serializer = new SerializeAddon();
        this.terminal.loadAddon(this.serializer);
        this.terminal.open(parent);
        this.view = new View(this.terminal, parent);
        attachKeyboard(this.terminal, parent);
        parent.addEventListener("keydown", (event) => this.view.takeKey(event, false), true);
        this.terminal.onData((keys) => keys !== "" && onKeys(keys));
        this.terminal.onCursorMove(() => this.view.showCursor());
        // This also shows the cursor, which xterm.js would keep until it had had the keyboard.
        this.recover(true);
    }

    /** Takes the colours of the look that is in force. */
    recolour() {
        const style = getComputedStyle(this.parent);
        const [ink, ground, selection, scrollbar] = ["ink", "ground", "selection", "scrollbar"]
            .map((name) => style.getPropertyValue(`--${name}`).trim());
        this.terminal.options.theme = {
            // It is clear, but reversed text is drawn in it as if it were not.
            background: `${ground}00`,
            foreground: ink,
            cursor: ink,
            cursorAccent: ground,
            selectionBackground: selection,
            scrollbarSliderBackground: scrollbar,
        };
    }

    /** @returns {{columns: number, rows: number}} */
    size() {
        return { columns: this.terminal.cols, rows: this.terminal.rows };
    }

    /**
     * @param {Uint8Array} bytes
     * @param {() => void} whenDrawn
     */
    write(bytes, whenDrawn) {
        this.terminal.write(bytes, whenDrawn);
    }

    /** @param {boolean} isThorough Whether to undo the modes that a program has chosen, too. */
    recover(isThorough) {
        this.terminal.write(isThorough ? CANCEL + USUAL_MODES : CANCEL);
    }

    /** @param {string} words All that is to be left, on the screen or in the scrollback. */
    wipe(words) {
        const line = words === "" ? "" : `${words}\r\n`;
        this.terminal.clearSelection();
        this.terminal.write(CANCEL + USUAL_MODES + FULL_RESET + line);
        this.parent.querySelectorAll("textarea").forEach((field) => (field.value = ""));
    }

    /** @returns {Picture} */
    picture() {
        return { ...this.size(), text: this.serializer.serialize() };
    }

    /**
     * @param {Picture} picture
     * @returns {Promise<void>}
     */
    restore({ columns, rows, text }) {
        this.terminal.resize(columns, rows);
        return new Promise((resolve) => this.terminal.write(text, resolve));
    }

    /** @returns {string} All that is on the screen and in the scrollback. */
    text() {
        const buffer = this.terminal.buffer.active;
        let text = "";
        for (let row = 0; row < buffer.length; row++) {
            const line = buffer.getLine(row);
            if (line) {
                text += (row === 0 || line.isWrapped ? "" : "\n") + line.translateToString(true);
            }
        }
        return text.trimEnd() + "\n";
    }

    focus() {
        this.terminal.focus();
    }

    scrollToBottom() {
        this.terminal.scrollToBottom();
    }
}
