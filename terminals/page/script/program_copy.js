// Keeps the editor's rows and the workspace's program the same, whichever of them is changed.
import { byNumber, decodeRows, differences, encodeRows, merge } from "./program_lines.js";

/**
 * @typedef {import("./workspace.js").Program} Program
 * @typedef {import("./program_lines.js").Lines} Lines
 * @typedef {{type: "same" | "busy" | "emptied"} | import("./workspace.js").Rejection} Standing
 * @typedef {object} Sheet The rows that are being edited.
 * @property {() => string[]} rows
 * @property {(rows: string[]) => void} setRows
 * @property {(rows: string[]) => void} startAfresh The same, with no way back to the old ones.
 * @property {() => boolean} isInUse
 */

export class ProgramCopy {
    /**
     * @param {import("./workspace.js").Workspace} workspace
     * @param {Sheet} sheet
     */
    constructor(workspace, sheet) {
        this.workspace = workspace;
        this.sheet = sheet;
        /** @type {Program | null} As the server last gave it. */
        this.program = null;
        /** @type {Map<string, Uint8Array>} Its rows. */
        this.stored = new Map();
        /** @type {Lines} The same as they were typed here, before the dialect tidied them. */
        this.agreed = new Map();
        /** @type {string[]} Edits to a program that has since given way to another. */
        this.orphans = [];
        this.isStale = true;
        this.isClosed = false;
        /** @type {Promise<unknown>} */
        this.latest = Promise.resolve();
    }

    /** @returns {number[]} The lines whose changes the workspace does not have. */
    edited() {
        return differences(byNumber(this.sheet.rows()), this.agreed);
    }

    /** @returns {string[]} The rows that have been typed here, and are in no program. */
    waiting() {
        const mine = byNumber(this.sheet.rows());
        return [...this.orphans, ...this.edited().flatMap((number) => mine.get(number) || [])];
    }

    /**
     * Fetches the workspace's changes and sends the editor's, after any exchange that is under way.
     * @returns {Promise<Standing>}
     */
    exchange() {
        const start = () => this.exchangeNow();
        const done = this.latest.then(start, start);
        this.latest = done;
        return done;
    }

    /** @returns {Promise<Standing>} */
    async exchangeNow() {
        while (!this.isClosed) {
            const { program } = this;
            const rows = this.sheet.rows();
            if (this.isStale || program === null) {
                await this.fetch();
                continue;
            }
            if (this.edited().length === 0) {
                this.tidy();
                break;
            }
            // An empty workspace has no author, so cutting and pasting would set the program free.
            if (program.author !== "" && byNumber(rows).size === 0) {
                return { type: "emptied" };
            }
            const outcome =
                await this.workspace.replace(program.bytes, encodeRows(rows, this.stored));
            if (outcome.type === "stale") {
                this.isStale = true;
            } else if (outcome.type === "program") {
                this.note(outcome);
                this.agreed = byNumber(rows);
                this.tidy();
                break;
            } else {
                return outcome;
            }
        }
        return { type: "same" };
    }

    /** @param {Program} program */
    note(program) {
        this.program = program;
        this.stored = decodeRows(program.bytes);
    }

    /** @returns {string[]} With an empty one to type the next line in. */
    storedRows() {
        return [...this.stored.keys(), ""];
    }

    /** Shows the lines as LIST would, but never under the user's hands. */
    tidy() {
        if (!this.sheet.isInUse() && this.edited().length === 0) {
            this.agreed = byNumber(this.storedRows());
            this.sheet.setRows(this.storedRows());
        }
    }

    async fetch() {
        const old = this.program;
        const before = byNumber(this.storedRows());
        const program = await this.workspace.fetch();
        this.note(program);
        const theirs = byNumber(this.storedRows());
        const typed = differences(before, theirs);
        // SAVE changes the name and the author too, but leaves the text.
        const isAnother = old === null || old.dialect !== program.dialect || (typed.length > 0 &&
            (old.name !== program.name || old.author !== program.author || theirs.size === 0));
        if (isAnother) {
            this.orphans = this.waiting();
            this.agreed = theirs;
            this.sheet.startAfresh(this.storedRows());
            return;
        }
        this.sheet.setRows(merge(this.sheet.rows(), new Set(this.edited()), typed, theirs));
        for (const number of typed) {
            const line = theirs.get(number);
            if (line === undefined) {
                this.agreed.delete(number);
            } else {
                this.agreed.set(number, line);
            }
        }
    }
}
