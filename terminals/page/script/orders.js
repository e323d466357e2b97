// What a teacher or an operator asks of the server: the console's commands above all.
import { Refusal } from "./requests.js";
import { fromBase64, toBase64 } from "./transfers.js";

/**
 * @typedef {import("./connection.js").Message} Message
 * @typedef {{output: File, warning: string}} Outcome
 */

const PIECE_BYTES = 690; // so that a message stays within the 1 KB of a short one
const SHORT_MESSAGE_BYTES = 1024;

/**
 * The console's messages are clauses.
 * @param {string} words
 * @returns {string}
 */
export function sentence(words) {
    return words.replace(/^[a-z]/, (letter) => letter.toUpperCase()).replace(/[^.?]$/, "$&.");
}

export class Orders {
    /** @param {import("./panels.js").Host} host */
    constructor({ connection, requests }) {
        this.connection = connection;
        this.requests = requests;
        this.fileLimit = 0;
        connection.on("hello", (hello) => (this.fileLimit = hello.upload_limit));
    }

    /**
     * @param {Message} request
     * @param {string} type Of its answer.
     * @returns {Promise<any>}
     */
    ask(request, type) {
        return this.requests.ask(request, (answer) => answer.type === type ? answer : null);
    }

    /**
     * @param {Message} request One that is answered by a file.
     * @returns {Promise<Outcome>}
     */
    async fetch(request) {
        /** @type {Uint8Array[]} */
        const pieces = [];
        let verdict = { ok: true, error: "" };
        const output = await this.requests.ask(request, (/** @type {any} */ answer) => {
            verdict = answer.type === "admin" ? answer : verdict;
            if (answer.type !== "download") {
                return null;
            }
            pieces.push(fromBase64(answer.data));
            return answer.more ? null : new File(pieces, answer.name);
        });
        if (!verdict.ok) {
            throw new Refusal(sentence(verdict.error));
        }
        return { output, warning: sentence(verdict.error) };
    }

    /** @param {File} file For the next command that has one. */
    async attach(file) {
        if (file.size > this.fileLimit) {
            throw new Refusal(`It has ${file.size} bytes, and the limit is ${this.fileLimit}.`);
        }
        const bytes = new Uint8Array(await file.arrayBuffer());
        await this.requests.latest.catch(() => undefined);
        for (let at = 0; at === 0 || at < bytes.length; at += PIECE_BYTES) {
            const data = toBase64(bytes.subarray(at, at + PIECE_BYTES));
            this.connection.send({ type: "attach", first: at === 0, data });
        }
    }

    /**
     * Gives a command, and fails with a Refusal if that does.
     * @param {string[]} words As they would follow `tsbasic admin`.
     * @param {File} [file] That stands for the path among them.
     * @returns {Promise<Outcome>}
     */
    async give(words, file) {
        const request = { type: "admin", words, file: file !== undefined };
        if (new Blob([JSON.stringify(request)]).size > SHORT_MESSAGE_BYTES) {
            throw new Refusal("That command is too long.");
        }
        if (file) {
            await this.attach(file);
        }
        return this.fetch(request);
    }

    /**
     * @param {...string} words
     * @returns {Promise<any>} What `tsbasic admin --json` would print.
     */
    async run(...words) {
        const { output } = await this.give(words);
        return JSON.parse(await output.text());
    }
}
