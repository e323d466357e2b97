// What is drawn on the editor's rows: the dialect's colours, and the marks under mistakes.
import { colouring } from "./colouring.js";
import { setWords, statusLine } from "./elements.js";
import { Checker } from "./mistakes.js";
import { numberOf, UNNUMBERED } from "./program_lines.js";

export class Marks {
    /**
     * @param {import("./requests.js").Requests} requests
     * @param {import("./sheet.js").Sheet} sheet
     */
    constructor(requests, sheet) {
        this.requests = requests;
        this.sheet = sheet;
        this.advice = statusLine("editor-advice");
        this.checker = new Checker(requests, "");
        this.isChecking = false;
        /** @type {{row: number, words: string}[]} */
        this.explanations = [];
        /** @type {{line: string, text: string} | null} */
        this.rejected = null;
    }

    /** @param {import("./workspace.js").Rejection | null} rejection */
    setRejection(rejection) {
        this.rejected =
            rejection && { line: this.sheet.rows()[rejection.row - 1], text: rejection.reason };
        this.draw();
    }

    /**
     * Learns what it does not yet know of the rows, and draws that as it comes.
     * @param {() => string | null} wanted The program's dialect, or null if nobody is looking.
     */
    async check(wanted) {
        if (this.isChecking) {
            return;
        }
        this.isChecking = true;
        try {
            while (wanted() !== null && await (wanted() === this.checker.dialect
                ? this.checker.learn(this.sheet.rows()) : this.learnWords(wanted))) {
                this.draw();
            }
        } finally {
            this.isChecking = false;
        }
    }

    /**
     * @param {() => string | null} wanted
     * @returns {Promise<boolean>} False if the dialect has changed again.
     */
    async learnWords(wanted) {
        /** @type {any} */
        const words = await this.requests.ask({ type: "words" },
            (answer) => answer.type === "words" ? answer : null);
        this.checker = new Checker(this.requests, words.dialect);
        this.sheet.colour(colouring(words));
        return words.dialect === wanted();
    }

    draw() {
        const { rejected } = this;
        const rows = this.sheet.rows();
        const mistakes = this.checker.mistakes(rows);
        const row = rejected ? rows.indexOf(rejected.line) : -1;
        if (rejected && row >= 0 && !mistakes.some((mistake) => mistake.row === row)) {
            mistakes.unshift({ row, column: 0, text: rejected.text });
        }
        this.sheet.mark(mistakes);
        this.explanations = mistakes.map((mistake) => {
            const number = numberOf(rows[mistake.row]);
            const place = number === UNNUMBERED ? "" : `Line ${number}: `;
            return { row: mistake.row, words: place + mistake.text };
        });
        this.explain();
    }

    /** Spells out the mistake at the cursor, or else the first, as a finger cannot hover. */
    explain() {
        const { explanations } = this;
        const current = this.sheet.currentRow();
        const shown = explanations.find(({ row }) => row === current) || explanations[0];
        const others = explanations.length - 1;
        const rest = others > 0 ? ` (${others} more. F8 finds the next.)` : "";
        setWords(this.advice, shown ? shown.words + rest : "");
    }
}
