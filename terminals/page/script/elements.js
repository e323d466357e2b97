// Finding the parts of index.html, and making more.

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
 * A new element, as in make("p", { className: "aside" }, "Some words"). A string among the
 * children is text, and is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @returns {HTMLButtonElement}
 */
export function button(label, onclick) {
    return make("button", { type: "button", onclick }, label);
}

/**
 * A paragraph whose changes a screen reader announces.
 * @param {string} id
 * @returns {HTMLElement}
 */
export function statusLine(id) {
    const line = make("p", { id, className: "status-line" });
    line.setAttribute("role", "status");
    return line;
}

/**
 * A screen reader announces every change, even to the same words.
 * @param {HTMLElement} place
 * @param {string} words
 */
export function setWords(place, words) {
    if (place.textContent !== words) {
        place.textContent = words;
    }
}
