// Password slips: on the panel until they are put away, and all that the page prints meanwhile.
import { button, make } from "./elements.js";

/** @typedef {{name: string, password: string | null, person?: string | null}} Slip */

/**
 * @param {Slip} slip
 * @returns {HTMLElement}
 */
function draw({ name, password, person }) {
    const lines = { Go: location.origin + location.pathname, User: name, Password: password };
    return make("li", {}, make("b", {}, person || name), make("dl", {},
        ...Object.entries(lines).flatMap(([term, value]) =>
            [make("dt", {}, term), make("dd", {}, value || "(as in the list)")])));
}

export class Slips {
    constructor() {
        /** @type {Slip[]} */
        this.slips = [];
        this.element = make("div", { id: "slips", hidden: true });
        this.paper = make("ul", { id: "printed-slips", className: "slips" });
    }

    /** @param {Slip[]} slips They replace any of the same users. */
    add(slips) {
        this.slips = this.slips.filter((old) => slips.every(({ name }) => name !== old.name))
            .concat(slips);
        const printing = button("Print the slips", () => print());
        this.element.replaceChildren(
            make("div", { className: "actions" }, printing, button("Put them away", () => {
                /** @type {HTMLElement} */ (this.element.closest(".panel")).focus();
                this.forget();
            })),
            make("p", { className: "aside" }, "These passwords are shown only this once."),
            make("ul", { className: "slips" }, ...this.slips.map(draw)));
        this.element.hidden = false;
        this.paper.replaceChildren(...this.slips.map(draw));
        document.body.append(this.paper);
        printing.focus();
    }

    forget() {
        this.slips = [];
        this.element.hidden = true;
        [this.element, this.paper].forEach((part) => part.replaceChildren());
        this.paper.remove();
    }
}
