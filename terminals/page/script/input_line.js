// An ordinary text field that sends a line at a time. Phones' keyboards and screen readers work
// with one far better than they do with a terminal.
import { element } from "./elements.js";
import { pastedKeys } from "./paste.js";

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
     * @param {() => void} interrupt
     */
    constructor(type, interrupt) {
        form.onsubmit = (event) => {
            event.preventDefault();
            if (type((field.type === "password" ? field.value : straighten(field.value)) + "\r")) {
                field.value = "";
            }
            field.focus();
        };
        // A text field would join the lines of a pasted program into one.
        field.onpaste = (event) => {
            const keys = pastedKeys(event);
            if (keys.includes("\r")) {
                event.preventDefault();
                if (type(straighten(field.value) + keys)) {
                    field.value = "";
                }
            }
        };
        field.onkeydown = (event) => {
            if (event.ctrlKey && event.key === "c" && field.selectionStart === field.selectionEnd) {
                interrupt();
            }
        };
    }

    /** @param {boolean} isShown */
    show(isShown) {
        form.hidden = !isShown;
    }

    /** @param {boolean} isSecret */
    setSecret(isSecret) {
        // Half a password must not come into view.
        if (field.type === "password" && !isSecret) {
            field.value = "";
        }
        field.type = isSecret ? "password" : "text";
    }

    focus() {
        field.focus();
    }
}
