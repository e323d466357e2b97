// The list of the user's files, and dropping a program on the page.
import "../style/files.css";
import { button, make } from "./elements.js";
import { showMessage } from "./notices.js";
import { askConsent } from "./questions.js";
import { Refusal } from "./requests.js";
import { Transfers } from "./transfers.js";

/** @typedef {import("./transfers.js").StoredFile} StoredFile */

const NOTES_SHOWN = 5;
const DOWNLOAD_START_MS = 60000;

/**
 * Hands a file to the browser. As a stream of bytes it is saved, and never shown as a page.
 * @param {File} file
 */
function saveOnComputer(file) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([file], { type: "application/octet-stream" }));
    link.download = file.name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_START_MS);
}

/**
 * @param {unknown} error
 * @returns {string}
 */
function reasonOf(error) {
    return error instanceof Error ? error.message : String(error);
}

export class Files {
    /** @param {import("./panels.js").Host} host */
    constructor(host) {
        this.transfers = new Transfers(host);
        this.transcript = host.transcript;
        this.note = make("p", { id: "files-note" });
        this.note.setAttribute("role", "status");
        this.list = make("ul", { id: "file-list" });
        this.panel = host.panels.add({
            id: "files",
            title: "Files",
            onOpen: (body) => this.draw(body),
            onEmpty: () => [this.note, this.list].forEach((part) => part.replaceChildren()),
        });
        this.acceptDrops();
    }

    /** @param {HTMLElement} body */
    draw(body) {
        const chosen = make("input", { id: "chosen-files", type: "file", multiple: true });
        chosen.hidden = true;
        chosen.onchange = () => {
            this.storeAll(Array.from(chosen.files || []));
            chosen.value = "";
        };
        body.replaceChildren(this.note, this.list,
            make("div", { className: "actions" },
                button("Store a program…", () => chosen.click()),
                button("Download the transcript", () =>
                    saveOnComputer(new File([this.transcript()], "transcript.txt"))),
                chosen),
            make("p", { className: "aside" },
                "You can also drop a .bas file anywhere on the page. ",
                make("a", { href: "licences.txt", target: "_blank" }, "Licences")));
        this.refresh("");
    }

    acceptDrops() {
        const { classList } = document.body;
        addEventListener("dragover", (event) => {
            event.preventDefault();
            classList.add("dropping");
        });
        addEventListener("dragleave", () => classList.remove("dropping"));
        addEventListener("drop", (event) => {
            event.preventDefault();
            classList.remove("dropping");
            if (event.dataTransfer && event.dataTransfer.files.length > 0) {
                this.storeAll(Array.from(event.dataTransfer.files));
            }
        });
    }

    /** @param {string} news What to say above the list. */
    async refresh(news) {
        const { note, list } = this;
        note.textContent = news;
        list.replaceChildren();
        try {
            const files = await this.transfers.list();
            list.replaceChildren(...files.map((file) => this.row(file)));
            if (files.length === 0 && news === "") {
                note.textContent = "You have no files yet. SAVE a program, and it will be here.";
            }
        } catch (error) {
            note.textContent = news || reasonOf(error);
        }
    }

    /**
     * @param {StoredFile} file
     * @returns {HTMLElement}
     */
    row({ name, kind, size }) {
        const download = button("Download", () =>
            this.transfers.download(name).then(saveOnComputer, (error) => {
                this.note.textContent = `${name} was not downloaded. ${reasonOf(error)}`;
            }));
        download.setAttribute("aria-label", `Download ${name}`);
        const details = make("small", {}, `${kind}, ${size} bytes`);
        return make("li", {}, make("span", {}, name), details, download);
    }

    /** @param {File[]} files */
    async storeAll(files) {
        const reports = [];
        for (const file of files) {
            reports.push(await this.store(file, false));
        }
        if (this.panel.isOpen) {
            await this.refresh(reports.join("\n"));
        } else {
            showMessage(reports.join("\n"));
        }
    }

    /**
     * @param {File} file
     * @param {boolean} replace
     * @returns {Promise<string>} What came of it.
     */
    async store(file, replace) {
        try {
            const { name, dialect, notes = [] } = await this.transfers.upload(file, replace);
            const rest = notes.length > NOTES_SHOWN ? [`(${notes.length - NOTES_SHOWN} more)`] : [];
            const done = `Stored ${file.name} as ${name}, in ${dialect}. ` +
                `To use it, type LOAD ${name}`;
            return [done, ...notes.slice(0, NOTES_SHOWN), ...rest].join("\n");
        } catch (error) {
            const exists = error instanceof Refusal && error.exists && !replace;
            const question = `${reasonOf(error)}\nReplace it with ${file.name}?`;
            if (exists && await askConsent(question, "Replace")) {
                return this.store(file, true);
            }
            return `${file.name} was not stored. ${reasonOf(error)}`;
        }
    }
}
