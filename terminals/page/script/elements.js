// Finding the parts of index.html.

/**
 * The element that has an id. It throws if that is not of the kind expected.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) {
        throw new TypeError(`The page has no ${kind.name} called ${id}`);
    }
    return found;
}

/**
 * A new element that holds text, which is never read as markup.
 * @param {string} tag
 * @param {string} text
 * @returns {HTMLElement}
 */
export function textElement(tag, text) {
    const made = document.createElement(tag);
    made.textContent = text;
    return made;
}
