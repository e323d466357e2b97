// Storing the files that the user chooses, or drops on the page.
import { askForName } from "./file_questions.js";
import { askConsent } from "./questions.js";
import { Refusal } from "./requests.js";
import { reasonOf } from "./transfers.js";

const NOTES_SHOWN = 5;

/** @type {((file: File) => boolean)[]} */
const claims = [];

/** @param {(file: File) => boolean} claim True if it has taken a dropped file for another use. */
export function claimDrops(claim) {
    claims.push(claim);
}

/** @param {(files: File[]) => unknown} take */
export function acceptDrops(take) {
    const { classList } = document.body;
    addEventListener("dragover", (event) => {
        event.preventDefault();
        const { dataTransfer } = event;
        classList.toggle("dropping", dataTransfer !== null && dataTransfer.types.includes("Files"));
    });
    addEventListener("dragleave", () => classList.remove("dropping"));
    // This comes before the editor's own handler, which would put the file's text in the program.
    addEventListener("drop", (event) => {
        classList.remove("dropping");
        if (event.dataTransfer && event.dataTransfer.files.length > 0) {
            event.preventDefault();
            event.stopPropagation();
            take(Array.from(event.dataTransfer.files)
                .filter((file) => !claims.some((claim) => claim(file))));
        }
    }, { capture: true });
    // A dropped link would take the browser away from the session.
    addEventListener("drop", (event) => event.preventDefault());
}

/**
 * @param {File} file
 * @param {import("./transfers.js").Stored} stored
 * @returns {string}
 */
function describe(file, { name, kind, dialect, notes }) {
    const rest = notes.length > NOTES_SHOWN ? [`(${notes.length - NOTES_SHOWN} more)`] : [];
    const done = `Stored ${file.name} as ${name}, ` + (kind === "program"
        ? `in ${dialect}. To use it, type /LOAD ${name}` : `a ${kind} file.`);
    return [done, ...notes.slice(0, NOTES_SHOWN), ...rest].join("\n");
}

/**
 * Stores a file, asking first for a name if its own will not do, and before it replaces another.
 * @param {import("./transfers.js").Transfers} transfers
 * @param {File} file
 * @returns {Promise<string>} What came of it.
 */
export async function storeFile(transfers, file, name = file.name, replace = false) {
    try {
        const answer = await transfers.upload(file, name, replace);
        if (answer.type === "stored") {
            return describe(file, answer);
        }
        const chosen = await askForName("Names here are in plain letters and digits. " +
            `What is ${file.name} to be called?`, "Store", "");
        return chosen === null ? `${file.name} was not stored.`
            : storeFile(transfers, file, `${chosen.replace(/\.(bas|txt|dat)$/i, "")}.any`);
    } catch (error) {
        const exists = error instanceof Refusal && error.exists && !replace;
        const question = `${reasonOf(error)}\nReplace it with ${file.name}?`;
        if (exists && await askConsent(question, "Replace")) {
            return storeFile(transfers, file, name, true);
        }
        return `${file.name} was not stored. ${reasonOf(error)}`;
    }
}
