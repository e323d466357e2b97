// The panel of the user's files, their group's library, and the versions that are kept.
import "../style/files.css";
import { button, make, statusLine } from "./elements.js";
import { askForName, askHowToShare } from "./file_questions.js";
import { showMessage } from "./notices.js";
import { askConsent } from "./questions.js";
import { reasonOf, Transfers } from "./transfers.js";
import { acceptDrops, storeFile } from "./uploads.js";
import { Workspace } from "./workspace.js";

/**
 * @typedef {import("./transfers.js").Listed} Listed
 * @typedef {import("./transfers.js").Version} Version
 * @typedef {"Mine" | "Group" | "Versions"} Shelf
 */

const DOWNLOAD_START_MS = 60000;
const COMMAND_MS = 500;

/** @type {Record<Shelf, string>} */
const WHEN_EMPTY = {
    Mine: "You have no files yet. SAVE a program, and it will be here.",
    Group: "Your group's library is empty.",
    Versions: "There are no earlier versions. One is kept when you replace or delete a file.",
};

/**
 * Hands a file to the browser. As a stream of bytes it is saved, and never shown as a page.
 * @param {File} file
 */
export function saveOnComputer(file) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([file], { type: "application/octet-stream" }));
    link.download = file.name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_START_MS);
}

/**
 * @param {import("./transfers.js").FileFacts} file
 * @param {string} detail
 * @param {HTMLElement[]} buttons
 * @returns {HTMLElement}
 */
function row({ name, kind, dialect, size }, detail, buttons) {
    const facts = [kind === "program" ? dialect : kind, `${size} bytes`, detail];
    return make("li", {}, make("b", {}, name), " ",
        make("small", {}, facts.filter((fact) => fact !== "").join(", ")),
        make("div", { className: "actions" }, ...buttons));
}

export class Files {
    /** @param {import("./panels.js").Host} host */
    constructor(host) {
        this.transfers = new Transfers(host);
        this.workspace = new Workspace(host);
        this.transcript = host.transcript;
        this.note = statusLine("files-note");
        this.list = make("ul", { id: "file-list" });
        /** @type {Shelf} */
        this.shelf = "Mine";
        this.timer = 0;
        this.news = "";
        this.sessionsEnded = 0;
        this.panel = host.panels.add({
            id: "files",
            title: "Files",
            onOpen: (body) => this.draw(body),
            onEmpty: () => {
                this.sessionsEnded++;
                this.news = "";
                [this.note, this.list].forEach((part) => part.replaceChildren());
            },
        });
        acceptDrops((files) => this.storeAll(files));
        this.followCommands();
    }

    /** A line that is typed at the terminal may be a SAVE, or the login. */
    followCommands() {
        addEventListener("keydown", ({ key, target }) => {
            if (key === "Enter" && target instanceof Element && !target.closest(".panel, dialog")) {
                clearTimeout(this.timer);
                this.timer = setTimeout(() => this.panel.isOpen && this.refresh(), COMMAND_MS);
            }
        }, { capture: true });
    }

    /** @param {HTMLElement} body */
    draw(body) {
        const chosen = make("input", { id: "chosen-files", type: "file", multiple: true });
        chosen.hidden = true;
        chosen.onchange = () => {
            this.storeAll(Array.from(chosen.files || []));
            chosen.value = "";
        };
        this.list.replaceChildren();
        body.replaceChildren(this.shelfSwitches(), this.note, this.list,
            make("div", { className: "actions" },
                button("Store a file…", () => chosen.click()),
                button("Download the transcript", () =>
                    saveOnComputer(new File([this.transcript()], "transcript.txt"))),
                chosen),
            make("p", { className: "aside" },
                "You can also drop a program, a text or a data file anywhere on the page. ",
                make("a", { href: "licences.txt", target: "_blank" }, "Licences")));
        this.show("Mine");
    }

    /** @returns {HTMLElement} */
    shelfSwitches() {
        const shelves = /** @type {Shelf[]} */ (Object.keys(WHEN_EMPTY));
        const switches = make("fieldset", {}, ...shelves.map((shelf) => make("label", {},
            make("input", { type: "radio", name: "shelf", value: shelf, checked: shelf === "Mine",
                onchange: () => this.show(shelf) }),
            make("span", {}, shelf))));
        switches.setAttribute("aria-label", "Which files");
        return switches;
    }

    /** @param {Shelf} shelf */
    show(shelf) {
        this.shelf = shelf;
        this.list.replaceChildren();
        this.refresh("");
    }

    /** @returns {Promise<HTMLElement[]>} */
    async fetchRows() {
        const { shelf, transfers } = this;
        if (shelf !== "Versions") {
            const { files } = await transfers.catalog(shelf === "Group" ? "*" : "");
            return files.map((file) => this.fileRow(file));
        }
        const own = await transfers.versions("");
        // Only its librarians are given those of the group's library.
        const group = await transfers.versions("*").catch(() => ({ files: [] }));
        return [...own.files, ...group.files].map((version) => this.versionRow(version));
    }

    /** @param {string} [news] What to say above the list, in place of what was last said. */
    async refresh(news = this.news) {
        const { note, shelf } = this;
        this.news = news;
        /** @type {HTMLElement[]} */
        let rows = [];
        let remark = "";
        try {
            rows = await this.fetchRows();
            remark = rows.length === 0 ? WHEN_EMPTY[shelf] : "";
        } catch (error) {
            remark = reasonOf(error);
        }
        if (shelf !== this.shelf || !this.panel.isOpen) {
            return;
        }
        this.replaceRows(rows);
        note.textContent = this.news || remark;
    }

    /**
     * The keyboard stays on the same button, or in the panel if that has gone.
     * @param {HTMLElement[]} rows
     */
    replaceRows(rows) {
        const { list } = this;
        const focused = list.contains(document.activeElement) ? document.activeElement : null;
        if (rows.length === list.children.length &&
            rows.every((made, i) => made.isEqualNode(list.children[i]))) {
            return;
        }
        list.replaceChildren(...rows);
        if (focused) {
            const same = Array.from(list.querySelectorAll("button"))
                .find((made) => made.isEqualNode(focused));
            (same || this.panel.region).focus();
        }
    }

    /**
     * @param {string} verb
     * @param {string} object
     * @param {() => Promise<string | null>} act Gives what was done, if the list may have changed.
     * @returns {HTMLElement}
     */
    action(verb, object, act) {
        const made = button(verb, () => act()
            .catch((error) => `Cannot ${verb.toLowerCase()} ${object}. ${reasonOf(error)}`)
            .then((news) => news === null ? undefined : this.refresh(news)));
        made.setAttribute("aria-label", `${verb} ${object}`);
        return made;
    }

    /**
     * @param {Listed} file
     * @returns {HTMLElement}
     */
    fileRow(file) {
        const { name, kind, sharing, group, own } = file;
        const starts = kind !== "program" ? [] : [
            this.action("Run", name, () => this.start(name, true)),
            this.action("Load", name, () => this.start(name, false)),
        ];
        const changes = !own ? [] : [
            this.action("Rename", name, () => this.rename(name)),
            this.action("Share", name, () => this.share(file)),
            this.action("Delete", name, () => this.remove(name)),
        ];
        const download = this.action("Download", name,
            () => this.transfers.download(name).then(saveOnComputer).then(() => null));
        const shared = `shared for ${sharing}${group ? " with the group" : ""}`;
        return row(file, sharing === "OFF" ? "" : shared, [...starts, download, ...changes]);
    }

    /**
     * @param {Version} version
     * @returns {HTMLElement}
     */
    versionRow(version) {
        const { name, number, saved } = version;
        const time = new Date(saved * 1000).toLocaleString([],
            { dateStyle: "medium", timeStyle: "short" });
        return row(version, `version ${number}, of ${time}`, [
            this.action("Recover", `${name}, version ${number}`,
                () => this.transfers.change({ type: "recover", name, number })),
        ]);
    }

    /**
     * @param {string} name
     * @param {boolean} run
     */
    async start(name, run) {
        if (await this.workspace.start(name, run)) {
            this.panel.leave();
        }
        return null;
    }

    /** @param {string} name */
    async rename(name) {
        const sign = name.startsWith("*") ? "*" : "";
        const to = await askForName(`Rename ${name}`, "Rename", name.slice(sign.length));
        return to && this.transfers.change({ type: "rename", name, to: sign + to });
    }

    /** @param {Listed} file */
    async share(file) {
        const how = await askHowToShare(file);
        return how && this.transfers.change({ type: "share", name: file.name, ...how });
    }

    /** @param {string} name */
    async remove(name) {
        const question = `Delete ${name}?\nIt is kept under Versions while there is room.`;
        return await askConsent(question, "Delete it")
            ? this.transfers.change({ type: "delete", name }) : null;
    }

    /** @param {File[]} files */
    async storeAll(files) {
        const { sessionsEnded } = this;
        const reports = [];
        for (const file of files) {
            reports.push(await storeFile(this.transfers, file));
            // The next person at the tab is to have neither the files nor their names.
            if (sessionsEnded !== this.sessionsEnded) {
                return;
            }
        }
        if (this.panel.isOpen) {
            await this.refresh(reports.join("\n"));
        } else {
            showMessage(reports.join("\n"));
        }
    }
}
