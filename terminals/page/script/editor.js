// The panel in which the workspace's program is edited.
import "../style/editor.css";
import { button, make, setWords, statusLine } from "./elements.js";
import { Marks } from "./marks.js";
import { showMessage } from "./notices.js";
import { ProgramCopy } from "./program_copy.js";
import { withRows } from "./program_lines.js";
import { Sheet } from "./sheet.js";
import { reasonOf } from "./transfers.js";
import { Workspace } from "./workspace.js";

/**
 * @typedef {import("./panels.js").Host} Host
 * @typedef {import("./program_copy.js").Standing} Standing
 */

const PAUSE_MS = 1200; // in typing, after which the changes are sent
const NEWS_MS = 150;   // so that a paste at the prompt is not fetched line by line

const STANDINGS = {
    same: "The workspace has these lines.",
    edited: "Editing…",
    busy: "The terminal is busy. Your changes go in when it is back at its prompt, or with Run.",
    emptied: "Somebody else's program can be erased only at the prompt.",
};

/** One session's editor. It outlasts a closing of the panel, and a lost link. */
class Editing {
    /**
     * @param {Host} host
     * @param {import("./panels.js").Panel} panel
     */
    constructor(host, panel) {
        this.host = host;
        this.panel = panel;
        this.workspace = new Workspace(host);
        this.sheet = new Sheet({
            onEdit: () => this.edited(),
            onMove: () => this.marks.explain(),
            onLeave: () => this.exchangeAfter(0),
            onRun: () => this.command("start"),
        });
        this.copy = new ProgramCopy(this.workspace, this.sheet);
        this.marks = new Marks(host.requests, this.sheet);
        this.timer = 0;

        this.heading = make("p", { id: "editor-heading", className: "aside" });
        this.note = statusLine("editor-note");
        this.orphans = make("div", { id: "editor-orphans", hidden: true });
        const run = button("Run", () => this.command("start"));
        run.title = "Control-Enter";
        panel.body.replaceChildren(
            make("div", { className: "actions" },
                run, button("Undo", () => this.command("undo")), this.heading),
            this.orphans, this.sheet.view.dom, this.marks.advice, this.note);
    }

    close() {
        clearTimeout(this.timer);
        this.copy.isClosed = true;
        this.sheet.view.destroy();
    }

    /** @returns {boolean} Whether there is typing here that is nowhere else. */
    get holdsWork() {
        return this.copy.edited().length > 0 || this.copy.orphans.length > 0;
    }

    edited() {
        setWords(this.note, STANDINGS.edited);
        this.exchangeAfter(PAUSE_MS);
    }

    /** The workspace may have changed. A panel that is out of sight need not know how. */
    doubt() {
        this.copy.isStale = true;
        if (this.panel.isOpen || this.holdsWork) {
            this.timer = this.timer || setTimeout(() => this.exchangeAfter(0), NEWS_MS);
        }
    }

    /** @param {number} ms */
    exchangeAfter(ms) {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => {
            this.timer = 0;
            this.exchange().catch((error) => this.fail(error));
        }, ms);
    }

    /** @param {unknown} error */
    fail(error) {
        const kept = this.copy.edited().length > 0 ? " Your changes are still only here." : "";
        setWords(this.note, reasonOf(error) + kept);
    }

    /** @returns {Promise<Standing>} */
    async exchange() {
        const standing = await this.copy.exchange();
        if (!this.copy.isClosed) {
            this.report(standing);
            this.marks.check(() => this.dialectInView()).catch((error) => this.fail(error));
        }
        return standing;
    }

    /** @returns {string | null} */
    dialectInView() {
        const { program, isClosed } = this.copy;
        return program && !isClosed && this.panel.isOpen ? program.dialect : null;
    }

    /** @param {Standing} standing */
    report(standing) {
        const { program } = this.copy;
        if (standing.type === "rejected") {
            setWords(this.note, `The workspace does not have your changes. ${standing.reason}`);
        } else {
            const isBehind = standing.type === "same" && this.copy.edited().length > 0;
            setWords(this.note, STANDINGS[isBehind ? "edited" : standing.type]);
        }
        if (program) {
            const { name, dialect, author, unsaved } = program;
            const facts = [name, dialect, author && "somebody else's", unsaved && "not saved"];
            setWords(this.heading, facts.filter(Boolean).join(", "));
        }
        this.offerOrphans();
        this.marks.setRejection(standing.type === "rejected" ? standing : null);
    }

    offerOrphans() {
        const { copy, orphans, sheet } = this;
        /** @param {string[]} rows */
        const settle = (rows) => {
            copy.orphans = [];
            sheet.setRows(withRows(sheet.rows(), rows));
            sheet.view.focus();
            this.exchangeAfter(0);
        };
        const text = copy.orphans.join("\n");
        orphans.hidden = text === "";
        if (!orphans.hidden && orphans.dataset.lines !== text) {
            orphans.replaceChildren(
                make("p", {}, "These lines never reached the program that they were for:"),
                make("pre", { tabIndex: 0 }, text),
                make("div", { className: "actions" },
                    button("Put them in", () => settle(copy.orphans.join("\n").split("\n"))),
                    button("Discard them", () => settle([]))));
        }
        orphans.dataset.lines = text;
    }

    /**
     * Sends the changes, and if they are taken, has the terminal RUN or UNDO.
     * @param {"start" | "undo"} type
     */
    async command(type) {
        let isDone = false;
        try {
            await this.workspace.atPrompt(async () => {
                const standing = await this.exchange();
                if (standing.type !== "same" || this.copy.isClosed) {
                    return standing.type !== "busy";
                }
                return (isDone = await this.workspace.command({ type }));
            });
        } catch (error) {
            this.fail(error);
        }
        if (!isDone || type === "undo") {
            return;
        }
        // A phone has no room for the program's output beside its text.
        if (matchMedia("(max-width: 720px)").matches) {
            this.panel.close();
        }
        this.host.focus();
    }
}

export class Editor {
    /** @param {Host} host */
    constructor(host) {
        /** @type {Editing | null} */
        this.editing = null;
        /** @type {string | null} The account that is logged in, or last was. */
        this.owner = null;
        /** @type {string[]} What was waiting when its session ended, for it alone to see. */
        this.leftovers = [];
        /** @type {import("./panels.js").Panel} */
        const panel = host.panels.add({
            id: "editor",
            title: "Editor",
            onOpen: () => {
                this.editing = this.editing || new Editing(host, panel);
                this.editing.copy.orphans.push(...this.leftovers.splice(0));
                this.editing.sheet.view.focus();
                this.editing.exchangeAfter(0);
            },
            onEmpty: () => {
                this.tell((editing) => {
                    this.leftovers = editing.copy.waiting();
                    editing.close();
                });
                this.editing = null;
            },
        });
        const { connection } = host;
        connection.on("program", () => this.tell(({ copy }) => (copy.isStale = false)));
        connection.on("changed", () => this.tell((editing) => editing.doubt()));
        // This follows a login, and a link that has come back.
        connection.on("state", ({ user, guest }) => user && this.welcome(guest ? null : user));
        addEventListener("beforeunload", (event) =>
            this.tell((editing) => editing.holdsWork && event.preventDefault()));
    }

    /** @param {string | null} account That is logged in, or null for a guest. */
    welcome(account) {
        this.tell((editing) => editing.doubt());
        if (account === null || account !== this.owner) {
            this.leftovers = [];
        }
        this.owner = account;
        if (this.leftovers.length > 0) {
            showMessage("The Editor has lines of yours that were still waiting when you left.");
        }
    }

    /** @param {(editing: Editing) => unknown} act Done only if the panel has been opened. */
    tell(act) {
        if (this.editing) {
            act(this.editing);
        }
    }
}
