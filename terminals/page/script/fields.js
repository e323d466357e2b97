// The parts of the forms and lists that teachers and operators have.
import { button, make } from "./elements.js";

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @returns {HTMLElement}
 */
export function labelled(label, control) {
    return make("label", { className: "labelled" }, make("span", {}, label), control);
}

/**
 * @param {string} id
 * @param {string} [value]
 * @returns {HTMLInputElement} One that must be filled, with a name or a command.
 */
export function textField(id, value = "") {
    return make("input", { id, value, required: true, autocomplete: "off", spellcheck: false,
        autocapitalize: "none" });
}

/**
 * @param {string} id
 * @param {string[]} choices
 * @param {string} [chosen]
 * @returns {HTMLSelectElement}
 */
export function chooser(id, choices, chosen) {
    return make("select", { id }, ...choices.map((choice) =>
        make("option", { value: choice, selected: choice === chosen }, choice)));
}

/**
 * A field and its button, on one line.
 * @param {HTMLElement} field
 * @param {string} verb
 * @param {() => unknown} act
 * @returns {HTMLElement}
 */
export function lineForm(field, verb, act) {
    const form = make("form", { className: "line-form" }, field, make("button", {}, verb));
    form.onsubmit = (event) => {
        event.preventDefault();
        act();
    };
    return form;
}

/**
 * One of many with the same label, which a screen reader tells apart by its subject.
 * @param {string} label
 * @param {string} subject
 * @param {() => unknown} act
 * @returns {HTMLElement}
 */
export function buttonFor(label, subject, act) {
    const made = button(label, act);
    made.setAttribute("aria-label", `${label}: ${subject}`);
    return made;
}

/**
 * Puts new parts in place of the old. If a button of the old had the keyboard, the like one gets
 * it, or else the panel.
 * @param {HTMLElement} place
 * @param {...HTMLElement} parts
 */
export function redraw(place, ...parts) {
    const focused = place.contains(document.activeElement) ? document.activeElement : null;
    place.replaceChildren(...parts);
    if (focused) {
        const nameOf = (/** @type {Element} */ part) => part.ariaLabel || part.textContent;
        const like = Array.from(place.querySelectorAll("button"))
            .find((part) => nameOf(part) === nameOf(focused));
        (like || /** @type {HTMLElement} */ (place.closest(".panel"))).focus();
    }
}

/**
 * @param {string} title
 * @param {string[]} headings
 * @param {(string | HTMLElement)[][]} rows
 * @returns {HTMLElement} A table that scrolls sideways if it must.
 */
export function table(title, headings, rows) {
    const frame = make("div", { className: "table", tabIndex: 0 }, make("table", {},
        make("thead", {}, make("tr", {}, ...headings.map((heading) => make("th", {}, heading)))),
        make("tbody", {}, ...rows.map((cells) =>
            make("tr", {}, ...cells.map((cell) => make("td", {}, cell)))))));
    frame.setAttribute("role", "group");
    frame.setAttribute("aria-label", title);
    return frame;
}

/**
 * @param {number} seconds
 * @returns {string}
 */
export function briefTime(seconds) {
    const [size, unit] = seconds < 60 ? [1, "s"] : seconds < 3600 ? [60, "m"] : [3600, "h"];
    return `${Math.floor(seconds / size)}${unit}`;
}

/**
 * @param {number} bytes
 * @returns {string}
 */
export function briefSize(bytes) {
    const power = Math.min(4, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
    const amount = Number((bytes / 1024 ** power).toFixed(1));
    return `${amount} ${["bytes", "KB", "MB", "GB", "TB"][power]}`;
}
