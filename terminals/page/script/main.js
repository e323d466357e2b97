// Joins the screen, the switches and the panels to the connection.
import "../style/layout.css";
import "../style/looks.css";
import { Connection } from "./connection.js";
import { element } from "./elements.js";
import { Files } from "./files.js";
import { InputLine } from "./input_line.js";
import { showLine, showMessage } from "./notices.js";
import { Panels } from "./panels.js";
import { withdrawQuestions } from "./questions.js";
import { Requests } from "./requests.js";
import { Screen } from "./screen.js";
import { currentSettings, startSettings } from "./settings.js";

/**
 * @typedef {import("./connection.js").Line} Line
 * @typedef {{user: string | null, guest: boolean, secret: boolean}} State
 */

/** @type {(new (host: import("./panels.js").Host) => unknown)[]} In the order of their buttons. */
const PANELS = [
    Files,
];

const CONTROL_C = "\x03";

/**
 * The public program that the address asks for, as in /#run=$CAVE.
 * @returns {string | null}
 */
function linkedProgram() {
    const name = new URLSearchParams(location.hash.slice(1)).get("run");
    if (name === null || /^\$[\w.-]{1,31}$/.test(name)) {
        return name;
    }
    showMessage("This link does not name a public program. It should end like #run=$CAVE");
    return null;
}

class Page {
    constructor() {
        const frame = element("screen", HTMLElement);
        this.program = linkedProgram();
        this.isGuest = false;
        /** @type {number | null} */
        this.sentBaud = null;
        this.screen = new Screen(frame, (keys) => this.type(keys));
        this.inputLine = new InputLine((keys) => this.type(keys), () => this.type(CONTROL_C));
        this.connection = new Connection({
            onLine: (line) => this.lineChanged(line),
            onOutput: (text) => this.screen.write(text),
        });
        this.connection.on("state", (state) => this.stateChanged(state));
        this.requests = new Requests(this.connection);
        this.panels = new Panels(() => this.focus());
        PANELS.forEach((Module) => new Module({
            connection: this.connection,
            requests: this.requests,
            panels: this.panels,
            type: (keys) => this.type(keys),
            transcript: () => this.screen.text(),
            focus: () => this.focus(),
        }));

        this.listen(frame);
        startSettings(() => this.applySettings(), () => this.focus());
        this.applySettings();
        this.focus();
        this.connection.call();
    }

    /** @param {HTMLElement} frame */
    listen(frame) {
        new ResizeObserver(() => this.fit()).observe(frame);
        element("break", HTMLElement).onclick = () => {
            this.connection.interrupt(false);
            this.screen.scrollToBottom();
            this.focus();
        };
        element("call", HTMLElement).onclick = () => {
            this.connection.call();
            this.focus();
        };
        // A tap on the screen would otherwise raise the phone's keyboard for xterm.js.
        element("machine", HTMLElement).onclick = () =>
            matchMedia("(pointer: coarse)").matches ? this.focus() : this.screen.focus();
        addEventListener("online", () => this.connection.line === "lost" && this.connection.call());
        addEventListener("hashchange", () => location.reload());
        // Control-W cannot be kept from closing the page, and a guest's work would go with it.
        addEventListener("beforeunload", (event) => this.isGuest && event.preventDefault());
    }

    focus() {
        (currentSettings().line ? this.inputLine : this.screen).focus();
    }

    fit() {
        this.screen.fit();
        this.connection.send({ type: "size", ...this.screen.size() });
    }

    applySettings() {
        const { look, baud, line, reader } = currentSettings();
        document.documentElement.dataset.look = look;
        this.screen.recolour();
        this.screen.setScreenReader(reader);
        this.inputLine.show(line);
        this.fit();
        // The other switches leave alone a speed that was set by typing SET BAUD.
        if (baud !== this.sentBaud) {
            this.connection.send({ type: "speed", baud });
        }
        this.sentBaud = baud;
    }

    /**
     * @param {string} keys
     * @returns {boolean} Whether they are on their way.
     */
    type(keys) {
        this.screen.scrollToBottom();
        if (this.connection.line !== "open") {
            if (keys === "\r") {
                this.connection.call();
            }
            return false;
        }
        if (keys === CONTROL_C) {
            this.connection.interrupt(true);
        } else if (!this.connection.type(keys)) {
            showMessage("That is too much to paste at once, so none of it was sent.");
            return false;
        }
        return true;
    }

    /** @param {Line} line */
    lineChanged(line) {
        showLine(line, null);
        this.isGuest = false;
        this.inputLine.setSecret(false);
        if (line === "ended") {
            withdrawQuestions();
            this.panels.empty();
        }
        if (line !== "open") {
            this.requests.abandon();
            return;
        }
        if (!this.screen.isBlank) {
            this.screen.write("\r\n\r\n");
        }
        this.sentBaud = null;
        this.applySettings();
        if (this.program !== null) {
            this.connection.send({ type: "run", name: this.program });
        }
    }

    /** @param {State} state */
    stateChanged(state) {
        showLine("open", state.user);
        this.inputLine.setSecret(state.secret);
        this.isGuest = state.guest;
        if (state.user !== null) {
            this.program = null;
        }
    }
}

/** @type {Page | null} */
let page = null;

// xterm.js measures its letters once, so the typeface must be there first, or have failed.
document.fonts.load("16px Hack").catch(console.warn).then(() => (page = new Page()));

/**
 * The transcript, for tests: `page.transcript()` in the browser's console.
 * @returns {string}
 */
export function transcript() {
    return page ? page.screen.text() : "";
}
