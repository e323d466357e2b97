// An ordinary text field that sends a line at a time. Phones' keyboards and screen readers work
// with one far better than they do with a terminal.
import { element } from "./elements.js";
import { controlLetter } from "./keyboard.js";
import { pastedKeys } from "./paste.js";

/**
 * @typedef {object} Draft
 * @property {string} text
 * @property {boolean} isOffered Whether EDIT gave it, so that the server has the old line typed.
 */

const HISTORY_SIZE = 100;
const CONTROL_U = "\x15";

/** @type {Record<string, string>} Those that mean nothing to a field, and act at once. */
const CONTROL_KEYS = { c: "\x03", q: "\x11", s: "\x13" };

const form = element("input-line", HTMLFormElement);
const field = element("line", HTMLInputElement);

/**
 * Undoes the curly quotes and long dashes that a phone makes of what is typed.
 * @param {string} text
 * @returns {string}
 */
function straighten(text) {
    return text
        .replace(/[“”„]/g, "\"")
        .replace(/[‘’]/g, "'")
        .replace(/—/g, "--")
        .replace(/…/g, "...");
}

export class InputLine {
    /**
     * @param {(keys: string) => boolean} type Gives false if they could not be sent.
     * @param {import("./view.js").View} view
     */
    constructor(type, view) {
        this.type = type;
        this.isOffered = false;
        /** @type {string[]} The latest first. */
        this.history = [];
        this.recalled = -1;
        this.putAside = "";
        form.onsubmit = (event) => {
            event.preventDefault();
            this.submit();
            field.focus();
        };
        field.onpaste = (event) => this.paste(event);
        field.onkeydown = (event) => {
            view.takeKey(event, field.value !== "");
            this.takeKey(event);
        };
    }

    /** @returns {boolean} */
    get isSecret() {
        return field.type === "password";
    }

    /**
     * @param {string} lines
     * @returns {boolean} Whether they are on their way.
     */
    send(lines) {
        const isSent = this.type(this.isOffered ? CONTROL_U + lines : lines);
        if (isSent) {
            this.setDraft({ text: "", isOffered: false });
        }
        return isSent;
    }

    submit() {
        const line = this.isSecret ? field.value : straighten(field.value);
        if (this.send(`${line}\r`) && !this.isSecret && line !== "" && line !== this.history[0]) {
            this.history = [line, ...this.history].slice(0, HISTORY_SIZE);
        }
    }

    /**
     * A text field would join the lines of a pasted program into one.
     * @param {ClipboardEvent} event
     */
    paste(event) {
        const keys = pastedKeys(event);
        const end = keys.lastIndexOf("\r") + 1;
        if (end === 0) {
            return;
        }
        event.preventDefault();
        const before = field.value.slice(0, field.selectionStart || 0);
        const after = field.value.slice(field.selectionEnd || 0);
        if (this.send(straighten(before) + keys.slice(0, end))) {
            field.value = keys.slice(end) + after;
            field.setSelectionRange(keys.length - end, keys.length - end);
        }
    }

    /** @param {KeyboardEvent} event */
    takeKey(event) {
        const letter = controlLetter(event);
        const isCopy = letter === "c" &&
            (field.selectionStart !== field.selectionEnd || String(getSelection()) !== "");
        if (letter in CONTROL_KEYS && !isCopy) {
            event.preventDefault();
            this.type(CONTROL_KEYS[letter]);
        } else if (/^Arrow(Up|Down)$/.test(event.key) && !event.isComposing && !this.isSecret) {
            event.preventDefault();
            this.recall(this.recalled + (event.key === "ArrowUp" ? 1 : -1));
        }
    }

    /** @param {number} index In the history, or -1 for what was being typed. */
    recall(index) {
        if (index < -1 || index >= this.history.length) {
            return;
        }
        if (this.recalled === -1) {
            this.putAside = field.value;
        }
        this.recalled = index;
        field.value = index === -1 ? this.putAside : this.history[index];
    }

    /** @param {string} text The line that EDIT has asked for. */
    offer(text) {
        if (!form.hidden) {
            this.setDraft({ text, isOffered: true });
        }
    }

    /** An interrupt leaves the line as it was. */
    withdrawOffer() {
        if (this.isOffered) {
            this.setDraft({ text: "", isOffered: false });
        }
    }

    /** @returns {Draft} */
    draft() {
        return { text: this.isSecret ? "" : field.value, isOffered: this.isOffered };
    }

    /** @param {Draft} draft */
    setDraft({ text, isOffered }) {
        field.value = text;
        this.isOffered = isOffered;
        this.recalled = -1;
    }

    /** Leaves nothing that the last user typed. */
    forget() {
        this.setDraft({ text: "", isOffered: false });
        this.setSecret(false);
        this.history = [];
        this.putAside = "";
    }

    /** @param {boolean} isShown */
    show(isShown) {
        form.hidden = !isShown;
    }

    /** @param {boolean} isSecret */
    setSecret(isSecret) {
        // Half a password must not come into view.
        if (this.isSecret && !isSecret) {
            field.value = "";
        }
        field.type = isSecret ? "password" : "text";
    }

    focus() {
        field.focus();
    }
}
