// The terminal's screen, which is xterm.js.
import "@xterm/xterm/css/xterm.css";
import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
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
        this.terminal = new Terminal({
            allowTransparency: true,
            cursorBlink: !matchMedia("(prefers-reduced-motion: reduce)").matches,
            fontFamily: "Hack, monospace",
            lineHeight: 1.15,
            scrollback: SCROLLBACK_LINES,
            // What a program prints is text, even if it is dressed as a link.
            linkHandler: { activate: () => undefined },
        });
        this.fitter = new FitAddon();
        this.terminal.loadAddon(this.fitter);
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
        this.terminal.onData(onKeys);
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

    /** Takes the colours of the look that is in force. */
    recolour() {
        const style = getComputedStyle(this.parent);
        const [ink, ground, selection] = ["--ink", "--ground", "--selection"].map((name) =>
            style.getPropertyValue(name).trim());
        this.terminal.options.theme = {
            background: "rgba(0, 0, 0, 0)",
            foreground: ink,
            cursor: ink,
            cursorAccent: ground,
            selectionBackground: selection,
        };
    }

    /** @param {boolean} isOn */
    setScreenReader(isOn) {
        this.terminal.options.screenReaderMode = isOn;
    }

    /** Fills the parent, with the largest type that leaves room for the columns wanted. */
    fit() {
        const width = this.parent.clientWidth - SCROLLBAR_WIDTH;
        const size = Math.floor(width / COLUMNS_WANTED / FONT_ASPECT);
        this.terminal.options.fontSize = Math.min(Math.max(size, FONT_SIZE_MIN), FONT_SIZE_MAX);
        this.fitter.fit();
        this.scrollToBottom();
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
        if (this.isDrawing) {
            this.terminal.write(piece, () => this.drawPiece());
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
