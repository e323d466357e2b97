// Listing, storing, fetching and changing files, through the logged-in connection.
import { Refusal } from "./requests.js";

/**
 * @typedef {{name: string, kind: string, size: number, dialect: string}} FileFacts
 * @typedef {FileFacts & {summary: string, sharing: string, group: boolean, own: boolean}} Listed
 * @typedef {FileFacts & {number: number, saved: number}} Version
 * @typedef {{type: "stored", name: string, kind: string, dialect: string, notes: string[]}} Stored
 */

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toBase64(bytes) {
    return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * @param {string} text
 * @returns {Uint8Array}
 */
export function fromBase64(text) {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function reasonOf(error) {
    return error instanceof Error ? error.message : String(error);
}

/**
 * The endings are those that a download is given. Programs often come as .txt too.
 * @param {File} file
 * @returns {string}
 */
function kindOf({ name }) {
    return /\.bas$/i.test(name) ? "program" : /\.dat$/i.test(name) ? "data" : "any";
}

export class Transfers {
    /** @param {import("./panels.js").Host} host */
    constructor({ connection, requests }) {
        this.requests = requests;
        this.uploadLimit = 0;
        connection.on("hello", (hello) => (this.uploadLimit = hello.upload_limit));
    }

    /**
     * @param {string} type
     * @param {string} scope
     * @returns {Promise<any>}
     */
    list(type, scope) {
        return this.requests.ask({ type, scope }, (answer) => answer.type === type ? answer : null);
    }

    /**
     * @param {string} scope As CATALOG takes it.
     * @returns {Promise<{files: Listed[], more?: boolean}>}
     */
    catalog(scope) {
        return this.list("catalog", scope);
    }

    /**
     * @param {string} scope Nothing, or a library's sign.
     * @returns {Promise<{files: Version[]}>}
     */
    versions(scope) {
        return this.list("versions", scope);
    }

    /**
     * @param {import("./connection.js").Message} request To rename, share, delete or recover.
     * @returns {Promise<string>} What was done.
     */
    change(request) {
        return this.requests.ask(request, ({ type, report }) => type === "done" ? report : null);
    }

    /**
     * @param {string} name
     * @returns {Promise<File>}
     */
    download(name) {
        /** @type {Uint8Array[]} */
        const pieces = [];
        return this.requests.ask({ type: "download", name }, (answer) => {
            if (answer.type !== "download") {
                return null;
            }
            pieces.push(fromBase64(answer.data));
            return answer.more ? null : new File(pieces, answer.name);
        });
    }

    /**
     * @param {File} file
     * @param {string} name With an ending, which the server takes off.
     * @param {boolean} replace
     * @returns {Promise<Stored | {type: "unnamed"}>}
     */
    async upload(file, name, replace) {
        if (file.size > this.uploadLimit) {
            throw new Refusal(`It has ${file.size} bytes, and the limit is ${this.uploadLimit}.`);
        }
        const data = toBase64(new Uint8Array(await file.arrayBuffer()));
        return this.requests.ask({ type: "upload", name, data, replace, kind: kindOf(file) },
            (/** @type {any} */ answer) =>
                ["stored", "unnamed"].includes(answer.type) ? answer : null);
    }
}
