// The size of the terminal's text, and moving about in more of it than there is room for.
import { FitAddon } from "@xterm/addon-fit";

// Programs were written for a Teletype's line, so the terminal is never narrower than that.
const COLUMNS_MIN = 72;
const COLUMNS_WANTED = 80;
const ROWS_MIN = 2;
const FONT_SIZE_EASY = 12;
const FONT_SIZE_MAX = 20;
const FONT_ASPECT = 0.606;
const SCROLLBAR_WIDTH = 14;
const CURSOR_MARGIN_COLUMNS = 4;

export class View {
    /**
     * @param {import("@xterm/xterm").Terminal} terminal It is open.
     * @param {HTMLElement} frame Its parent, which pans over it.
     */
    constructor(terminal, frame) {
        this.terminal = terminal;
        this.frame = frame;
        this.fitter = new FitAddon();
        terminal.loadAddon(this.fitter);
        this.followFinger();
    }

    /** @returns {boolean} Whether it has more rows than the frame shows. */
    get isTall() {
        return this.frame.classList.contains("tall");
    }

    /** @returns {number} The largest that leaves room for a whole line. */
    fittingFontSize() {
        const room = (this.frame.clientWidth - SCROLLBAR_WIDTH) / FONT_ASPECT;
        return Math.max(Math.min(Math.floor(room / COLUMNS_WANTED), FONT_SIZE_MAX),
            Math.min(Math.floor(10 * room / COLUMNS_MIN) / 10, FONT_SIZE_EASY), 1);
    }

    /** @returns {number} With fewer, xterm.js would drop text that is below the cursor. */
    rowsNeeded() {
        const buffer = this.terminal.buffer.active;
        for (let row = this.terminal.rows - 1; row > buffer.cursorY; row--) {
            const line = buffer.getLine(buffer.baseY + row);
            if (line && line.translateToString().trim() !== "") {
                return row + 1;
            }
        }
        return ROWS_MIN;
    }

    /** @param {number} fontSize In pixels, or 0 for one that fits. */
    fit(fontSize) {
        const { terminal, frame } = this;
        const { viewportY, baseY } = terminal.buffer.active;
        terminal.options.fontSize = fontSize || this.fittingFontSize();
        const room = this.fitter.proposeDimensions();
        if (room) {
            terminal.resize(Math.max(room.cols, COLUMNS_MIN),
                Math.max(room.rows, this.rowsNeeded()));
            frame.classList.toggle("pans", fontSize !== 0 && terminal.cols > room.cols);
            frame.classList.toggle("tall", terminal.rows > room.rows);
        }
        if (viewportY === baseY) {
            terminal.scrollToBottom();
        }
    }

    /** Brings the place where typing appears into sight. */
    showCursor() {
        const { terminal, frame } = this;
        const columnWidth = frame.scrollWidth / terminal.cols;
        const left = terminal.buffer.active.cursorX * columnWidth;
        const margin = CURSOR_MARGIN_COLUMNS * columnWidth;
        const least = left + margin - frame.clientWidth;
        if (frame.scrollLeft < least || frame.scrollLeft > left) {
            frame.scrollLeft = least;
        }
        const bottom = frame.scrollHeight * (terminal.buffer.active.cursorY + 1) / terminal.rows;
        frame.scrollTop = this.isTall ? bottom - frame.clientHeight : 0;
    }

    /**
     * Scrolls or pans, if the key is one that does.
     * @param {KeyboardEvent} event
     * @param {boolean} isEditing Whether a field has a use for Shift and the arrows.
     */
    takeKey(event, isEditing) {
        const { terminal, frame } = this;
        const { key, ctrlKey, shiftKey } = event;
        const direction = /Up|Left|Home/.test(key) ? -1 : 1;
        if (/^Page(Up|Down)$/.test(key) && !ctrlKey) {
            terminal.scrollPages(direction);
        } else if (/^(Home|End)$/.test(key) && ctrlKey) {
            terminal.scrollLines(direction * terminal.buffer.active.length);
        } else if (/^Arrow(Left|Right)$/.test(key) && shiftKey && !isEditing) {
            frame.scrollLeft += direction * frame.clientWidth / 2;
        } else {
            return;
        }
        event.preventDefault();
        event.stopPropagation();
    }

    /** The browser pans under a finger, but xterm.js 6.0 does not scroll back for one. */
    followFinger() {
        const { terminal, frame } = this;
        let from = 0;
        frame.addEventListener("pointerdown", (event) => {
            from = event.clientY;
            // The row that was touched is replaced as soon as the screen scrolls.
            if (event.pointerType === "touch") {
                frame.setPointerCapture(event.pointerId);
            }
        });
        frame.addEventListener("pointermove", (event) => {
            const rowHeight = frame.scrollHeight / terminal.rows;
            const rows = Math.trunc((from - event.clientY) / rowHeight);
            if (event.pointerType === "touch" && rows !== 0) {
                from -= rows * rowHeight;
                const before = frame.scrollTop;
                frame.scrollTop += this.isTall ? rows * rowHeight : 0;
                terminal.scrollLines(frame.scrollTop === before ? rows : 0);
            }
        });
    }
}
