// The programs of the libraries, and those that users share, each a click away from running.
import "../style/programs.css";
import { element, make, statusLine } from "./elements.js";
import { reasonOf, Transfers } from "./transfers.js";
import { Workspace } from "./workspace.js";

/** @typedef {import("./transfers.js").Listed} Listed */

const SHELVES = [
    { scope: "$", title: "The public library" },
    { scope: "*", title: "Your group's library", mayBeMissing: true },
    { scope: "/", title: "Shared by users" },
];

export class Programs {
    /** @param {import("./panels.js").Host} host */
    constructor(host) {
        this.transfers = new Transfers(host);
        this.workspace = new Workspace(host);
        this.panel = host.panels.add({
            id: "programs",
            title: "Programs",
            onOpen: (body) => this.draw(body),
        });
        this.greetGuests(host);
    }

    /**
     * A guest who has just come in is shown the list, unless a link has chosen for them. The
     * keyboard stays at the terminal, unless nothing has been typed and it would cover the list.
     * @param {import("./panels.js").Host} host
     */
    greetGuests({ connection, focus }) {
        let isAtLogin = false;
        let cameByTouch = false;
        element("guest", HTMLElement).addEventListener("click",
            () => (cameByTouch = matchMedia("(pointer: coarse)").matches));
        connection.on("state", ({ user, guest }) => {
            if (isAtLogin && guest && !new URLSearchParams(location.hash.slice(1)).has("run")) {
                this.panel.open();
                if (!cameByTouch) {
                    focus();
                }
            } else if (isAtLogin && user !== null && this.panel.isOpen) {
                this.draw(this.panel.body);
            }
            isAtLogin = user === null;
            cameByTouch = cameByTouch && isAtLogin;
        });
    }

    /** @param {HTMLElement} body */
    async draw(body) {
        const note = statusLine("programs-note");
        const shelves = make("div");
        body.replaceChildren(note, shelves);
        for (const { scope, title, mayBeMissing } of SHELVES) {
            try {
                const { files, more } = await this.transfers.catalog(scope);
                const programs = files.filter(({ kind }) => kind === "program");
                if (programs.length > 0) {
                    shelves.append(make("h3", {}, title),
                        make("ul", {}, ...programs.map((program) => this.row(program, note))));
                }
                if (more) {
                    shelves.append(make("p", { className: "aside" }, "CATALOG / lists the rest."));
                }
            } catch (error) {
                if (!mayBeMissing) {
                    note.textContent = reasonOf(error);
                    return;
                }
            }
        }
        note.textContent = shelves.hasChildNodes() ? "" : "There are no programs to try yet.";
    }

    /**
     * @param {Listed} program
     * @param {HTMLElement} note
     * @returns {HTMLElement}
     */
    row({ name, dialect, summary }, note) {
        const onclick = () => this.workspace.start(name, true).then(
            (isStarted) => isStarted && this.panel.leave(),
            (error) => (note.textContent = `${name} was not started. ${reasonOf(error)}`));
        return make("li", {}, make("button", { type: "button", value: name, onclick },
            make("b", {}, `Run ${name}`), " ", make("small", {}, dialect), " ",
            make("span", {}, summary)));
    }
}
