// The page as an exhibit, at /#exhibit=$MENU. The server does the rest: see docs/exhibits.md.

const CALL_AGAIN_MS = 3000;

/**
 * Makes the page look after itself, with no switches for a visitor to change.
 * @param {string} name Of the public program.
 * @param {import("./connection.js").Connection} connection
 * @returns {import("./connection.js").Message} What asks for it, at the start of each call.
 */
export function becomeExhibit(name, connection) {
    document.body.classList.add("exhibit");
    setInterval(() => connection.line === "ended" && connection.call(), CALL_AGAIN_MS);
    return { type: "exhibit", name, idle: new URLSearchParams(location.hash.slice(1)).get("idle") };
}
