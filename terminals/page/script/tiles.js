// A pupil's small screen on the wall.
import { make, setWords } from "./elements.js";
import { briefTime } from "./fields.js";

/**
 * @typedef {object} Pupil
 * @property {number} session
 * @property {string} user
 * @property {string} name
 * @property {string} state
 * @property {string} program
 * @property {number} idle
 * @property {boolean} hand
 * @property {number} errors
 * @property {string} [error]
 * @property {number} [line]
 * @property {string} [screen] Unless it is as it was.
 */

const ERRORS_THAT_NEED_HELP = 2;
const IDLE_SHOWN_SECONDS = 60;

/**
 * What a screen shows of text that has carriage returns and backspaces.
 * @param {string} text
 * @returns {string}
 */
export function layOut(text) {
    return text.split("\n").map((line) => {
        const cells = [];
        let column = 0;
        for (const character of line) {
            if (character === "\r" || character === "\b") {
                column = character === "\r" ? 0 : Math.max(0, column - 1);
            } else {
                cells[column++] = character;
            }
        }
        return cells.join("");
    }).join("\n");
}

/**
 * @param {Pupil} pupil
 * @returns {string} Why the teacher is needed, or nothing.
 */
export function needOf({ hand, errors }) {
    return [hand && "hand up", errors >= ERRORS_THAT_NEED_HELP && `error ×${errors}`]
        .filter(Boolean).join(", ");
}

export class Tile {
    /** @param {() => unknown} onclick */
    constructor(onclick) {
        this.name = make("b");
        this.need = make("span", { className: "need" });
        this.screen = make("span", { className: "glass" });
        this.facts = make("small");
        this.screen.setAttribute("aria-hidden", "true");
        this.element = make("button", { type: "button", className: "tile", onclick },
            make("span", { className: "tile-title" }, this.name, this.need),
            this.screen, this.facts);
    }

    /** @param {Pupil} pupil */
    show(pupil) {
        const { element } = this;
        const idle = pupil.idle >= IDLE_SHOWN_SECONDS && `idle ${briefTime(pupil.idle)}`;
        element.dataset.user = pupil.user;
        element.dataset.need = needOf(pupil) === "" ? "" : pupil.hand ? "hand" : "error";
        element.title = pupil.error || "";
        setWords(this.name, pupil.name || pupil.user);
        setWords(this.need, needOf(pupil));
        setWords(this.facts,
            [pupil.user, pupil.program, idle || pupil.state].filter(Boolean).join(" · "));
        if (pupil.screen !== undefined) {
            setWords(this.screen, layOut(pupil.screen));
        }
    }
}
