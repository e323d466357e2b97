// Joins the screen, the switches and the panels to the connection.
import "../style/layout.css";
import "../style/looks.css";
import { ClassPanel } from "./class_panel.js";
import { Connection } from "./connection.js";
import { Editor } from "./editor.js";
import { element } from "./elements.js";
import { becomeExhibit } from "./exhibit.js";
import { Files } from "./files.js";
import { InputLine } from "./input_line.js";
import { showHold, showLine, showMessage } from "./notices.js";
import { Panels } from "./panels.js";
import { Programs } from "./programs.js";
import { withdrawQuestions } from "./questions.js";
import { carryOverReloads, takeCarried } from "./reload.js";
import { Requests } from "./requests.js";
import { Screen } from "./screen.js";
import { currentSettings, startSettings } from "./settings.js";
import { Speech } from "./speech.js";
import { SystemPanel } from "./system_panel.js";
import { Welcome } from "./welcome.js";

/**
 * @typedef {import("./connection.js").Line} Line
 * @typedef {import("./reload.js").Carried} Carried
 * @typedef {{user: string | null, guest: boolean, secret: boolean}} State
 */

/** @type {(new (host: import("./panels.js").Host) => unknown)[]} In the order of their buttons. */
const PANELS = [
    Programs,
    Files,
    Editor,
    ClassPanel,
    SystemPanel,
];

const CONTROL_C = "\x03";
const CONTROL_Q = "\x11";

/** @type {State} */
const NOBODY = { user: null, guest: false, secret: false };

/**
 * The public program that the address asks for, as in /#run=$CAVE.
 * @param {"run" | "exhibit"} key
 * @returns {string | null}
 */
function linkedProgram(key) {
    const name = new URLSearchParams(location.hash.slice(1)).get(key);
    if (name === null || /^\$[\w.-]{1,31}$/.test(name)) {
        return name;
    }
    showMessage(`This link does not name a public program. It should end like #${key}=$CAVE`);
    return null;
}

class Page {
    /** @param {Carried | null} carried */
    constructor(carried) {
        this.link = location.hash;
        this.program = carried && carried.link === this.link ? null : linkedProgram("run");
        this.state = NOBODY;
        /** @type {number | null} */
        this.sentBaud = null;
        this.screen = new Screen(element("screen", HTMLElement), (keys) => this.type(keys));
        this.speech = new Speech();
        this.inputLine = new InputLine((keys) => this.type(keys), this.screen.view);
        this.connection = new Connection({
            onLine: (line) => this.lineChanged(line),
            opening: () => this.opening(),
            onOutput: (bytes, whenDrawn) => {
                this.screen.write(bytes, whenDrawn);
                this.speech.hear(bytes);
            },
            onEnd: (reason) => this.leaveOnly(reason),
        }, carried && carried.place);
        const shown = linkedProgram("exhibit");
        this.exhibit = shown === null ? null : becomeExhibit(shown, this.connection);
        this.welcome = new Welcome(this.connection, () => this.focus());
        this.requests = new Requests(this.connection);
        this.panels = new Panels(() => this.focus());
        (this.exhibit ? [] : PANELS).forEach((Module) => new Module({
            connection: this.connection,
            requests: this.requests,
            panels: this.panels,
            type: (keys) => this.type(keys),
            transcript: () => this.screen.text(),
            focus: () => this.focus(),
        }));
    }

    /** @param {Carried | null} carried */
    async start(carried) {
        startSettings(() => this.applySettings(), () => this.focus());
        if (carried) {
            await this.screen.restore(carried.picture);
            this.inputLine.setDraft(carried.draft);
            this.sentBaud = currentSettings().baud;
        }
        this.listenToServer();
        this.listenToUser();
        this.listenToBrowser();
        this.applySettings();
        this.focus();
        this.connection.call();
    }

    /** @returns {import("./connection.js").Message[]} What the address asks of each call. */
    opening() {
        const run = this.program === null ? [] : [{ type: "run", name: this.program }];
        return this.exhibit ? [this.exhibit] : run;
    }

    listenToServer() {
        const { connection } = this;
        connection.on("state", (state) => this.stateChanged(state));
        connection.on("afresh", () => this.forgetVisitor());
        connection.on("held", ({ held }) => showHold(held));
        connection.on("edit", ({ line }) => this.inputLine.offer(line || ""));
        connection.on("interrupted", ({ key }) => this.screen.recover(!key));
    }

    listenToUser() {
        Object.entries({
            "break": () => this.interrupt(false),
            "call": () => this.connection.call(),
            "go-on": () => this.type(CONTROL_Q),
            "dismiss": () => showMessage(""),
        }).forEach(([id, act]) => (element(id, HTMLElement).onclick = () => {
            act();
            this.focus();
        }));
        // A tap on the screen would otherwise raise the phone's keyboard for xterm.js.
        element("machine", HTMLElement).onclick = () =>
            matchMedia("(pointer: coarse)").matches ? this.focus() : this.screen.focus();
    }

    listenToBrowser() {
        const callIfLost = () => this.connection.line === "lost" && this.connection.call();
        new ResizeObserver(() => this.fit()).observe(this.screen.parent);
        addEventListener("online", callIfLost);
        document.addEventListener("visibilitychange", callIfLost);
        addEventListener("hashchange", () => location.reload());
        // Control-W cannot be kept from closing the tab, and a guest has no other way back.
        addEventListener("beforeunload", (event) =>
            this.state.guest && !this.exhibit && event.preventDefault());
        carryOverReloads(() => {
            const place = this.connection.place(this.state.secret);
            const draft = this.inputLine.draft();
            return place && { place, picture: this.screen.picture(), draft, link: this.link };
        });
    }

    focus() {
        (currentSettings().line ? this.inputLine : this.screen).focus();
    }

    fit() {
        this.screen.view.fit(currentSettings().textSize);
        this.connection.send({ type: "size", ...this.screen.size() });
    }

    applySettings() {
        const { look, baud, line, reader } = currentSettings();
        document.documentElement.dataset.look = look;
        this.screen.recolour();
        this.speech.turn(reader, () => this.screen.text());
        this.inputLine.show(line);
        this.connection.send({ type: "lines", whole: line });
        this.fit();
        // The other switches leave alone a speed that was set by typing SET BAUD.
        if (baud !== this.sentBaud && this.connection.send({ type: "speed", baud })) {
            this.sentBaud = baud;
        }
    }

    /**
     * @param {string} keys
     * @returns {boolean} Whether they are on their way.
     */
    type(keys) {
        this.screen.scrollToBottom();
        if (!this.connection.takesKeys) {
            if (keys === "\r") {
                this.connection.call();
            }
            return false;
        }
        if (keys === CONTROL_C) {
            this.interrupt(true);
        } else if (!this.connection.type(keys)) {
            showMessage("That is too much to paste at once, so none of it was sent.");
            return false;
        }
        return true;
    }

    /** @param {boolean} isKey */
    interrupt(isKey) {
        this.screen.scrollToBottom();
        this.inputLine.withdrawOffer();
        if (this.connection.takesKeys) {
            this.connection.interrupt(isKey);
        }
    }

    /** @param {Line} line */
    lineChanged(line) {
        showLine(line, this.state.user, this.connection.takesKeys);
        this.welcome.show(this.state);
        if (line === "open") {
            this.applySettings();
        } else {
            this.requests.abandon();
        }
    }

    /** @param {State} state */
    stateChanged(state) {
        this.state = state;
        showLine("open", state.user, true);
        this.welcome.show(state);
        this.inputLine.setSecret(state.secret);
        if (state.user !== null) {
            this.program = null;
        }
    }

    /** The server wipes an exhibit's screen itself, in order with its output. */
    forgetVisitor() {
        showMessage("");
        this.inputLine.forget();
        this.speech.forget();
        this.screen.scrollToBottom();
        this.focus();
    }

    /** @param {string} reason Why the session ended. The next person at the tab sees no more. */
    leaveOnly(reason) {
        const isKeyboardLost = this.panels.all.some((panel) => panel.isOpen);
        this.state = NOBODY;
        this.sentBaud = null;
        takeCarried();
        withdrawQuestions();
        showMessage("");
        this.panels.empty();
        this.inputLine.forget();
        this.screen.wipe(reason);
        this.speech.forget();
        this.speech.say(`${reason}\n`);
        if (isKeyboardLost) {
            this.focus();
        }
    }
}

/** @type {Page | null} */
let page = null;

// xterm.js measures its letters once, so the typeface must be there first, or have failed.
document.fonts.load("16px Hack").catch(console.warn).then(() => {
    const carried = takeCarried();
    page = new Page(carried);
    return page.start(carried);
});

/**
 * The transcript, for tests: `page.transcript()` in the browser's console.
 * @returns {string}
 */
export function transcript() {
    return page ? page.screen.text() : "";
}
