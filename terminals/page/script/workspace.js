// What the panels ask of the workspace, through the logged-in connection.
import { commonEnds } from "./program_lines.js";
import { askConsent } from "./questions.js";
import { Refusal } from "./requests.js";
import { fromBase64, toBase64 } from "./transfers.js";

/**
 * @typedef {import("./connection.js").Message} Message
 * @typedef {{type: "program", dialect: string, name: string, author: string, unsaved: boolean,
 *     bytes: Uint8Array}} Program
 * @typedef {{type: "rejected", reason: string, row: number}} Rejection
 * @typedef {Program | Rejection | {type: "busy"} | {type: "stale"}} Outcome
 */

const TRY_AGAIN_MS = 100;
const TRIES_MAX = 50;
const DRAFT_PIECE_SIZE = 720; // which leaves its message a short one

export class Workspace {
    /** @param {import("./panels.js").Host} host */
    constructor({ connection, requests }) {
        this.connection = connection;
        this.requests = requests;
    }

    /**
     * Gets something done that needs the prompt, and stops whatever is in its way, as BREAK does.
     * @param {() => Promise<boolean>} attempt False if the session was busy.
     */
    async atPrompt(attempt) {
        for (let tries = 0; !await attempt(); tries++) {
            if (tries === 0) {
                this.connection.interrupt(false);
            } else if (tries === TRIES_MAX) {
                throw new Refusal("The terminal is not at BASIC's prompt. Go back to that first.");
            }
            await new Promise((resolve) => setTimeout(resolve, TRY_AGAIN_MS));
        }
    }

    /**
     * @param {Message} request `start` or `undo`.
     * @returns {Promise<boolean>} False if the session was busy.
     */
    command(request) {
        return this.requests.ask(request,
            ({ type }) => type === "done" ? true : type === "busy" ? false : null);
    }

    /**
     * Loads a stored program, having asked if that would cost an unsaved one.
     * @param {string} name
     * @param {boolean} run
     * @returns {Promise<boolean>} False if the user thought better of it.
     */
    async start(name, run, replace = false) {
        try {
            await this.atPrompt(() => this.command({ type: "start", name, run, replace }));
            return true;
        } catch (error) {
            if (!(error instanceof Refusal && error.exists)) {
                throw error;
            }
            const question = `${error.message}\nDiscard it, and ${run ? "run" : "load"} ${name}?`;
            return await askConsent(question, "Discard it") && this.start(name, run, true);
        }
    }

    /**
     * @param {Message} request
     * @returns {Promise<Outcome>}
     */
    askForProgram(request) {
        /** @type {any} */
        let heading = null;
        /** @type {number[]} */
        const bytes = [];
        return this.requests.ask(request, (answer) => {
            if (answer.type === "program") {
                heading = answer;
            } else if (answer.type === "download") {
                bytes.push(...fromBase64(answer.data));
                return answer.more ? null : { ...heading, bytes: Uint8Array.from(bytes) };
            }
            return ["rejected", "busy", "stale"].includes(answer.type) ? answer : null;
        });
    }

    /** @returns {Promise<Program>} */
    fetch() {
        return /** @type {Promise<Program>} */ (this.askForProgram({ type: "program" }));
    }

    /**
     * Puts a text in the place of the one that was last fetched. Only the difference is sent.
     * @param {Uint8Array} old
     * @param {Uint8Array} changed
     * @returns {Promise<Outcome>}
     */
    replace(old, changed) {
        const { head, tail } = commonEnds(old, changed);
        const draft = changed.subarray(head, changed.length - tail);
        for (let at = 0; at < draft.length; at += DRAFT_PIECE_SIZE) {
            const data = toBase64(draft.subarray(at, at + DRAFT_PIECE_SIZE));
            this.connection.send({ type: "draft", data });
        }
        return this.askForProgram(
            { type: "replace", from: head, to: old.length - tail, length: draft.length });
    }
}
