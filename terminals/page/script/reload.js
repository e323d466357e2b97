// Carrying the session over a reload, or over the browser's discarding a tab that is out of sight.
// It is stored only while the page is hidden, so that a duplicate of the tab starts with nothing.

const STORAGE_KEY = "tsbasic.tab";

/**
 * @typedef {object} Carried
 * @property {import("./connection.js").Place} place
 * @property {import("./screen.js").Picture} picture
 * @property {import("./input_line.js").Draft} draft
 * @property {string} link The end of the address, which has had its effect.
 */

/** @returns {Carried | null} What the last page in this tab left, which is then forgotten. */
export function takeCarried() {
    try {
        const text = sessionStorage.getItem(STORAGE_KEY);
        sessionStorage.removeItem(STORAGE_KEY);
        return JSON.parse(text || "null");
    } catch (error) {
        console.warn("The session cannot be recalled:", error);
        return null;
    }
}

/** @param {() => Carried | null} gather */
export function carryOverReloads(gather) {
    const store = () => {
        const carried = gather();
        if (carried) {
            sessionStorage.setItem(STORAGE_KEY, JSON.stringify(carried));
        }
    };
    addEventListener("pagehide", store);
    document.addEventListener("freeze", store);
    document.addEventListener("visibilitychange", () => document.hidden ? store() : takeCarried());
}
