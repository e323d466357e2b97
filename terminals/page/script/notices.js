// What the page itself has to say: the state of the line, and passing messages.
import { element } from "./elements.js";

/** @typedef {import("./connection.js").Line} Line */

const MESSAGE_MS = 10000;

/** @type {Record<Line, {status: string, reason: string}>} */
const LINES = {
    calling: { status: "Calling", reason: "" },
    open: { status: "On line", reason: "" },
    lost: {
        status: "No connection",
        reason: "The connection is lost, and the page is calling again. " +
            "An account will find its work where it was.",
    },
    ended: { status: "Off line", reason: "The call has ended." },
};

const status = element("status", HTMLElement);
const offline = element("offline", HTMLElement);
const offlineReason = element("offline-reason", HTMLElement);
const message = element("message", HTMLElement);
let messageTimer = 0;

message.addEventListener("click", () => (message.hidden = true));

/**
 * @param {Line} line
 * @param {string | null} user
 */
export function showLine(line, user) {
    const words = user || LINES[line].status;
    // A screen reader announces every change, even to the same words.
    if (status.textContent === words && status.dataset.line === line) {
        return;
    }
    status.dataset.line = line;
    status.textContent = words;
    offlineReason.textContent = LINES[line].reason;
    offline.hidden = LINES[line].reason === "";
}

/** @param {string} text */
export function showMessage(text) {
    message.textContent = text;
    message.hidden = false;
    clearTimeout(messageTimer);
    messageTimer = setTimeout(() => (message.hidden = true), MESSAGE_MS);
}
