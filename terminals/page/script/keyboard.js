// Which keys are the terminal's, in any layout or input method, and which are the browser's.
import { pastedKeys } from "./paste.js";

const RUB_OUT = "\x7f";
const COMPOSING = 229;

/**
 * The letter that is pressed with Control, in lower case, or else "". In an alphabet that has no
 * Latin letters, it is the one that the key has on an American keyboard.
 * @param {KeyboardEvent} event
 * @returns {string}
 */
export function controlLetter({ ctrlKey, altKey, metaKey, key, code }) {
    const letter = /^[ -~]$/.test(key) ? key : code.replace(/^Key/, "");
    return ctrlKey && !altKey && !metaKey && /^[a-z]$/i.test(letter) ? letter.toLowerCase() : "";
}

/**
 * Whether xterm.js is to make a code of the key. Text comes by the field's input events alone.
 * @param {KeyboardEvent} event
 * @returns {boolean}
 */
function needsCode({ key, keyCode, isComposing, altKey, metaKey, ctrlKey }) {
    if (isComposing || keyCode === COMPOSING || altKey || metaKey) {
        return false;
    }
    return ctrlKey && /^[[\\\] @_]$/.test(key) ||
        /^(Enter|Backspace|Escape|Delete|Home|End|Arrow\w+)$/.test(key);
}

/**
 * Left to itself, xterm.js takes text from four kinds of event, and with some input methods takes
 * it twice. Here it is moved out of the hidden field, which can happen only once.
 * @param {import("@xterm/xterm").Terminal} terminal
 * @param {HTMLElement} parent
 * @param {HTMLTextAreaElement} field
 */
function takeText(terminal, parent, field) {
    const move = () => {
        const text = field.value.replace(/\n/g, "\r");
        field.value = "";
        terminal.input(text);
    };
    parent.addEventListener("compositionend", move, { capture: true });
    parent.addEventListener("input", (event) => {
        event.stopPropagation();
        if (!(event instanceof InputEvent && event.isComposing)) {
            move();
        }
    }, { capture: true });
    // A tablet's keyboard may have no other way to say Backspace.
    field.addEventListener("beforeinput", (event) => {
        if (event.inputType === "deleteContentBackward" && !event.isComposing) {
            event.preventDefault();
            terminal.input(RUB_OUT);
        }
    });
    // xterm.js would make two Enters of LF CR.
    parent.addEventListener("paste", (event) => {
        event.preventDefault();
        event.stopPropagation();
        terminal.input(pastedKeys(event));
    }, { capture: true });
}

/**
 * Has the keys come out of the terminal's onData.
 * @param {import("@xterm/xterm").Terminal} terminal It is open.
 * @param {HTMLElement} parent
 */
export function attachKeyboard(terminal, parent) {
    takeText(terminal, parent, /** @type {HTMLTextAreaElement} */ (terminal.textarea));
    // With the selection gone, the next Control-C interrupts.
    parent.addEventListener("copy", () => setTimeout(() => terminal.clearSelection()));
    terminal.attachCustomKeyEventHandler((event) => {
        const letter = controlLetter(event);
        if (event.type !== "keydown" || letter === "v" || letter === "f") {
            return event.type === "keyup";
        }
        if (letter === "c" && terminal.hasSelection()) {
            event.preventDefault();
            document.execCommand("copy");
        } else if (letter !== "" && !event.shiftKey) {
            event.preventDefault();
            terminal.input(String.fromCharCode(letter.charCodeAt(0) % 32));
        }
        return letter === "" && needsCode(event);
    });
}
