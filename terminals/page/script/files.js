// The list of the user's files, and dropping a program on the page.
import { element, textElement } from "./elements.js";
import { showMessage } from "./notices.js";
import { Refusal } from "./transfers.js";

/**
 * @typedef {import("./connection.js").StoredFile} StoredFile
 * @typedef {import("./transfers.js").Transfers} Transfers
 */

const NOTES_SHOWN = 5;
const DOWNLOAD_START_MS = 60000;

const dialog = element("files", HTMLDialogElement);
const note = element("files-note", HTMLElement);
const list = element("file-list", HTMLElement);
const chosen = element("chosen-files", HTMLInputElement);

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
    /**
     * @param {Transfers} transfers
     * @param {{transcript: () => string, onClose: () => void}} page
     */
    constructor(transfers, { transcript, onClose }) {
        this.transfers = transfers;
        element("show-files", HTMLElement).onclick = () => {
            dialog.showModal();
            this.refresh("");
        };
        element("save-transcript", HTMLElement).onclick = () =>
            saveOnComputer(new File([transcript()], "transcript.txt"));
        element("choose-file", HTMLElement).onclick = () => chosen.click();
        chosen.onchange = () => {
            this.storeAll(Array.from(chosen.files || []));
            chosen.value = "";
        };
        dialog.addEventListener("close", onClose);
        this.acceptDrops();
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
        const button = textElement("button", "Download");
        button.setAttribute("aria-label", `Download ${name}`);
        button.onclick = () => this.transfers.download(name).then(saveOnComputer, (error) => {
            note.textContent = `${name} was not downloaded. ${reasonOf(error)}`;
        });
        const row = document.createElement("li");
        const details = textElement("small", `${kind}, ${size} bytes`);
        row.append(textElement("span", name), details, button);
        return row;
    }

    /** @param {File[]} files */
    async storeAll(files) {
        const reports = [];
        for (const file of files) {
            reports.push(await this.store(file, false));
        }
        if (dialog.open) {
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
            if (exists && confirm(`${reasonOf(error)}\nReplace it with ${file.name}?`)) {
                return this.store(file, true);
            }
            return `${file.name} was not stored. ${reasonOf(error)}`;
        }
    }
}
