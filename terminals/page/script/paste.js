// Text from the clipboard, as keys.

/**
 * @param {ClipboardEvent} event
 * @returns {string} The text, with one CR for each line end: CR, LF, or both in either order.
 */
export function pastedKeys(event) {
    const text = event.clipboardData ? event.clipboardData.getData("text/plain") : "";
    return text.replace(/\0/g, "").replace(/\r\n|\n\r?/g, "\r");
}
