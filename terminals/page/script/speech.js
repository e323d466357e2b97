// The output as a log of plain lines, which a screen reader reads aloud and can go back through.
// The one in xterm.js falls silent after 20 lines.
import { element, make } from "./elements.js";

const LINES_KEPT = 1000;
const GATHER_MS = 200;

// eslint-disable-next-line no-control-regex
const UNSPOKEN = /\x1b(\[[ -?]*[@-~]|[ -/]*[0-~])?|[\0-\t\v-\x1f\x7f]/g;

const log = element("speech", HTMLElement);

export class Speech {
    constructor() {
        this.decoder = new TextDecoder();
        this.gathered = "";
    }

    /**
     * @param {boolean} isOn
     * @param {() => string} transcript What there is to read so far.
     */
    turn(isOn, transcript) {
        if (isOn === log.hidden) {
            this.forget();
            log.hidden = !isOn;
            this.say(transcript());
        }
    }

    /** @param {Uint8Array} bytes */
    hear(bytes) {
        if (!log.hidden) {
            this.say(this.decoder.decode(bytes, { stream: true }));
        }
    }

    /** @param {string} text It is gathered for a moment, so that a line is not read in pieces. */
    say(text) {
        if (log.hidden) {
            return;
        }
        if (this.gathered === "") {
            setTimeout(() => this.flush(), GATHER_MS);
        }
        this.gathered += text;
    }

    flush() {
        const lines = this.gathered.split("\n").slice(-LINES_KEPT)
            .map((line) => line.replace(UNSPOKEN, " ").trim()).filter((line) => line !== "");
        this.gathered = "";
        log.append(...lines.map((line) => make("div", {}, line)));
        Array.from(log.children).slice(0, -LINES_KEPT).forEach((line) => line.remove());
    }

    forget() {
        this.gathered = "";
        log.replaceChildren();
    }
}
