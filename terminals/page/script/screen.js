// The terminal's screen. Only this file knows that xterm.js 3 differs from 5 and later.
import { pastedKeys } from "./paste.js";

const SCROLLBACK_LINES = 5000;
const PIECE_SIZE = 16 * 1024;

// A browser cannot tell the server to wait. Output that is this far behind would have left the
// scrollback by the time that the rest was drawn, so it is dropped.
const BACKLOG_MAX = SCROLLBACK_LINES * 100;

const COLUMNS_WANTED = 80;
const FONT_SIZE_MIN = 12;
const FONT_SIZE_MAX = 20;
const FONT_ASPECT = 0.61;
const SCROLLBAR_WIDTH = 12;

export class Screen {
    /**
     * @param {HTMLElement} parent
     * @param {(keys: string) => void} onKeys
     */
    constructor(parent, onKeys) {
        this.parent = parent;
        this.backlog = "";
        this.isDrawing = false;
        this.isBlank = true;
        this.terminal = new (xterm.Terminal || xterm)({
            allowTransparency: true,
            cursorBlink: !matchMedia("(prefers-reduced-motion: reduce)").matches,
            fontFamily: "Hack, monospace",
            lineHeight: 1.15,
            scrollback: SCROLLBACK_LINES,
            // What a program prints is text, even if it is dressed as a link.
            linkHandler: { activate: () => undefined },
        });
        this.terminal.open(parent);
        this.terminal.attachCustomKeyEventHandler((event) => this.isForTerminal(event));
        // With the selection gone, the next Control-C interrupts.
        parent.addEventListener("copy", () => setTimeout(() => this.terminal.clearSelection()));
        // xterm.js would make two Enters of LF CR.
        parent.addEventListener("paste", (event) => {
            event.preventDefault();
            event.stopPropagation();
            onKeys(pastedKeys(event));
            this.terminal.scrollToBottom();
        }, { capture: true });

        if (this.terminal.onData) {
            this.terminal.onData(onKeys);
        } else if (this.terminal.on) {
            this.terminal.on("data", onKeys);
            this.forwardInsertedText(onKeys);
        }
    }

    /**
     * Version 3 misses text that comes with no key event, as from dictation.
     * @param {(keys: string) => void} onKeys
     */
    forwardInsertedText(onKeys) {
        const { textarea } = this.terminal;
        textarea.addEventListener("keypress", (event) => event.preventDefault());
        textarea.addEventListener("input", (event) => {
            if (event instanceof InputEvent && event.inputType === "insertText" && event.data) {
                onKeys(event.data);
            }
            // Nothing typed or pasted is to linger where a screen reader would read it out.
            if (event instanceof InputEvent && !event.isComposing) {
                setTimeout(() => (textarea.value = ""));
            }
        });
    }

    /**
     * The browser keeps the keys that copy and paste, and Shift-Tab, which leaves the terminal.
     * @param {KeyboardEvent} event
     * @returns {boolean}
     */
    isForTerminal(event) {
        const key = event.key.toLowerCase();
        const isControl = event.ctrlKey && !event.altKey;
        if (isControl && key === "c" && this.terminal.hasSelection()) {
            if (event.shiftKey && event.type === "keydown") {
                event.preventDefault();
                document.execCommand("copy");
            }
            return false;
        }
        return !(isControl && key === "v") && !(event.shiftKey && key === "tab");
    }

    /**
     * @param {string} name
     * @param {unknown} value
     */
    setOption(name, value) {
        if (this.terminal.setOption) {
            this.terminal.setOption(name, value);
        } else if (this.terminal.options) {
            this.terminal.options[name] = value;
        }
    }

    /** Takes the colours of the look that is in force. */
    recolour() {
        const style = getComputedStyle(this.parent);
        const [ink, ground, selection] = ["--ink", "--ground", "--selection"].map((name) =>
            style.getPropertyValue(name).trim());
        this.setOption("theme", {
            background: "rgba(0, 0, 0, 0)",
            foreground: ink,
            cursor: ink,
            cursorAccent: ground,
            selection,
            selectionBackground: selection,
        });
    }

    /** @param {boolean} isOn */
    setScreenReader(isOn) {
        this.setOption("screenReaderMode", isOn);
    }

    /** Fills the parent, with the largest type that leaves room for the columns wanted. */
    fit() {
        const width = this.parent.clientWidth - SCROLLBAR_WIDTH;
        const size = Math.floor(width / COLUMNS_WANTED / FONT_ASPECT);
        this.setOption("fontSize", Math.min(Math.max(size, FONT_SIZE_MIN), FONT_SIZE_MAX));

        const drawn = this.parent.querySelector(".xterm-screen");
        if (drawn && drawn.clientWidth > 0) {
            const { columns, rows } = this.size();
            this.terminal.resize(
                Math.max(Math.floor(width / (drawn.clientWidth / columns)), 20),
                Math.max(Math.floor(this.parent.clientHeight / (drawn.clientHeight / rows)), 4));
        }
        // The browser's scroll position lags a frame behind new rows, and would hide the prompt.
        requestAnimationFrame(() => requestAnimationFrame(() => this.scrollToBottom()));
    }

    /** @returns {{columns: number, rows: number}} */
    size() {
        return { columns: this.terminal.cols, rows: this.terminal.rows };
    }

    /** @param {string} text */
    write(text) {
        this.isBlank = false;
        this.backlog += text;
        if (this.backlog.length > 2 * BACKLOG_MAX) {
            this.backlog = this.backlog.slice(-BACKLOG_MAX);
        }
        if (!this.isDrawing) {
            this.drawPiece();
        }
    }

    /** Hands on one piece at a time, so that keys are heard during a flood. */
    drawPiece() {
        const piece = this.backlog.slice(0, PIECE_SIZE);
        this.backlog = this.backlog.slice(PIECE_SIZE);
        this.isDrawing = piece !== "";
        if (this.isDrawing && this.terminal.onData) {
            this.terminal.write(piece, () => this.drawPiece());
        } else if (this.isDrawing) {
            this.terminal.write(piece);
            setTimeout(() => this.drawPiece());
        }
    }

    /**
     * All that is on the screen and in the scrollback.
     * @returns {string}
     */
    text() {
        this.terminal.selectAll();
        const text = this.terminal.getSelection();
        this.terminal.clearSelection();
        return text.trimEnd() + "\n";
    }

    focus() {
        this.terminal.focus();
    }

    scrollToBottom() {
        this.terminal.scrollToBottom();
    }
}
