// What the page itself has to say: the state of the line, and passing messages.
import { element, setWords } from "./elements.js";

/** @typedef {import("./connection.js").Line} Line */

/** @type {Record<Line, string>} */
const STATUS = { calling: "Calling", open: "On line", lost: "No connection", ended: "Off line" };

const LOST = "The connection is lost, and the page is calling again.";
const KEYS_WAIT = " What you type is sent when it gets through.";
const HELD = "Control-S is holding the output. Control-Q lets it go on.";

const status = element("status", HTMLElement);
const offline = element("offline", HTMLElement);
const offlineReason = element("offline-reason", HTMLElement);
const held = element("held", HTMLElement);
const message = element("message", HTMLElement);

/**
 * @param {Line} line
 * @param {string | null} user
 * @param {boolean} takesKeys
 */
export function showLine(line, user, takesKeys) {
    const reason = line === "lost" ? LOST + (takesKeys ? KEYS_WAIT : "")
        : line === "ended" ? "The call has ended." : "";
    document.body.dataset.line = status.dataset.line = line;
    setWords(status, line === "open" && user || STATUS[line]);
    setWords(offlineReason, reason);
    offline.hidden = reason === "";
    if (line !== "open") {
        showHold(false);
    }
}

/** @param {boolean} isHeld */
export function showHold(isHeld) {
    held.hidden = !isHeld;
    setWords(element("held-reason", HTMLElement), isHeld ? HELD : "");
}

/** @param {string} text It stays until it is dismissed, or "" is shown in its place. */
export function showMessage(text) {
    message.hidden = text === "";
    element("message-text", HTMLElement).textContent = text;
}
