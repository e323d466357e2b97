// The panels beside the terminal, each with a button in the bar. One is open at a time.
import "../style/panels.css";
import { button, element, make } from "./elements.js";

/**
 * What a panel's module is given to work with.
 * @typedef {object} Host
 * @property {import("./connection.js").Connection} connection For `send` and `on`.
 * @property {import("./requests.js").Requests} requests For what the server answers or refuses.
 * @property {Panels} panels
 * @property {(keys: string) => boolean} type As if at the terminal. False if they were not taken.
 * @property {() => string} transcript
 * @property {() => void} focus Gives the keyboard to the terminal.
 */

/**
 * @typedef {object} PanelOptions
 * @property {string} id Of the region, for its styles. Its button is `show-ID`.
 * @property {string} title
 * @property {(body: HTMLElement) => void} onOpen Fills the body, or brings it up to date.
 * @property {() => void} [onClose]
 * @property {() => void} [onEmpty] The session has ended, and the body has been emptied. Whatever
 *     else the module holds of that user's is to be forgotten.
 */

export class Panel {
    /**
     * @param {Panels} panels
     * @param {PanelOptions} options
     */
    constructor(panels, options) {
        const { id, title } = options;
        this.panels = panels;
        this.options = options;
        this.body = make("div", { className: "panel-body" });
        this.region = make("section", { id, className: "panel", hidden: true, tabIndex: -1 },
            make("div", { className: "panel-title" },
                make("h2", { id: `${id}-title` }, title), button("Close", () => this.leave())),
            this.body);
        this.region.setAttribute("aria-labelledby", `${id}-title`);
        this.region.onkeydown = (event) => {
            if (event.key === "Escape" && !event.defaultPrevented) {
                this.leave();
            }
        };
        this.button = button(title, () => this.isOpen ? this.leave() : this.open());
        this.button.id = `show-${id}`;
        this.button.setAttribute("aria-controls", id);
        this.button.setAttribute("aria-expanded", "false");
    }

    /** @returns {boolean} */
    get isOpen() {
        return !this.region.hidden;
    }

    /** Shows the panel in place of any other, and gives it the keyboard. */
    open() {
        this.panels.all.forEach((panel) => panel.close());
        this.region.hidden = false;
        this.button.setAttribute("aria-expanded", "true");
        this.region.focus();
        this.options.onOpen(this.body);
    }

    close() {
        if (this.isOpen) {
            this.region.hidden = true;
            this.button.setAttribute("aria-expanded", "false");
            if (this.options.onClose) {
                this.options.onClose();
            }
        }
    }

    /** Closes the panel, and gives the keyboard to the terminal. */
    leave() {
        this.close();
        this.panels.focusTerminal();
    }

    /** @param {boolean} isOffered Whether this user has the panel at all. It starts as true. */
    offer(isOffered) {
        this.button.hidden = !isOffered;
        if (!isOffered) {
            this.close();
        }
    }

    empty() {
        this.close();
        this.body.replaceChildren();
        if (this.options.onEmpty) {
            this.options.onEmpty();
        }
    }
}

export class Panels {
    /** @param {() => void} focusTerminal */
    constructor(focusTerminal) {
        this.focusTerminal = focusTerminal;
        /** @type {Panel[]} */
        this.all = [];
    }

    /**
     * @param {PanelOptions} options
     * @returns {Panel}
     */
    add(options) {
        const panel = new Panel(this, options);
        this.all.push(panel);
        element("panel-buttons", HTMLElement).append(panel.button);
        element("room", HTMLElement).append(panel.region);
        return panel;
    }

    /** Leaves nothing of the session that has ended. */
    empty() {
        this.all.forEach((panel) => panel.empty());
    }
}
