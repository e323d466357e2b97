// Finding the mistakes in the editor's rows. The server explains them, and each is asked only once.
import { isBlank, numberOf, UNNUMBERED } from "./program_lines.js";

/**
 * @typedef {{text: string, after: number}} Advice `after` so many characters, less any blanks.
 * @typedef {{row: number, column: number, text: string}} Mistake
 */

const LINES_AT_ONCE = 24;
const LINES_BYTES_MAX = 980; // which leaves the message a short one
const ROWS_CHECKED_MAX = 3000;

/**
 * @param {string} row
 * @param {Advice} advice
 * @returns {number} The column, which is that of the last character if the line stops short.
 */
function columnOf(row, { after }) {
    const places = Array.from(row.matchAll(/\S/gu), ({ index }) => index || 0);
    return places[Math.min(after, places.length - 1)];
}

/**
 * @param {string[]} lines
 * @returns {string[]} As many of the first as one request can have.
 */
function firstFew(lines) {
    const few = lines.slice(0, LINES_AT_ONCE);
    while (new TextEncoder().encode(JSON.stringify(few)).length > LINES_BYTES_MAX) {
        few.pop();
    }
    return few;
}

export class Checker {
    /**
     * @param {import("./requests.js").Requests} requests
     * @param {string} dialect
     */
    constructor(requests, dialect) {
        this.requests = requests;
        this.dialect = dialect;
        /** @type {Map<string, Advice | null>} */
        this.known = new Map();
    }

    /**
     * Asks about some of the rows that it has not seen.
     * @param {string[]} rows
     * @returns {Promise<boolean>} False if there was nothing to learn.
     */
    async learn(rows) {
        const unseen = rows.slice(0, ROWS_CHECKED_MAX).filter((row) =>
            !this.known.has(row) && !isBlank(row) && numberOf(row) !== UNNUMBERED);
        if (unseen.length === 0) {
            return false;
        }
        const lines = firstFew(unseen);
        const { dialect, mistakes } = await this.requests.ask({ type: "check", lines },
            (answer) => answer.type === "check" ? answer : null);
        if (dialect !== this.dialect) {
            return false;
        }
        // One that is too long to ask about is rejected by the workspace, which says why.
        this.known.set(unseen[0], null);
        lines.forEach((line, i) => this.known.set(line, mistakes[i]));
        return true;
    }

    /**
     * @param {string[]} rows
     * @returns {Mistake[]} Those that are known of.
     */
    mistakes(rows) {
        /** @type {Map<number, number>} */
        const uses = new Map();
        for (const number of rows.filter((row) => !isBlank(row)).map(numberOf)) {
            uses.set(number, (uses.get(number) || 0) + 1);
        }
        return rows.flatMap((line, row) => {
            const number = numberOf(line);
            const advice = this.known.get(line);
            if (isBlank(line)) {
                return [];
            }
            if (number === UNNUMBERED) {
                return { row, column: 0, text: "Each line must start with its number." };
            }
            if (uses.get(number) !== 1) {
                const text = `Another line has the number ${number}. Delete or renumber one.`;
                return { row, column: 0, text };
            }
            return advice ? { row, column: columnOf(line, advice), text: advice.text } : [];
        });
    }
}
