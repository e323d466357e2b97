// Listing, storing and fetching files, through the logged-in connection.
import { Refusal } from "./requests.js";

/** @typedef {{name: string, kind: string, size: number}} StoredFile */

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
async function toBase64(file) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * @param {string} text
 * @returns {Uint8Array}
 */
function fromBase64(text) {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export class Transfers {
    /** @param {import("./panels.js").Host} host */
    constructor({ connection, requests }) {
        this.requests = requests;
        this.uploadLimit = 0;
        connection.on("hello", (hello) => (this.uploadLimit = hello.upload_limit));
    }

    /** @returns {Promise<StoredFile[]>} */
    list() {
        return this.requests.ask({ type: "list" },
            (answer) => answer.type === "list" ? answer.files : null);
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
     * @param {boolean} replace
     * @returns {Promise<{name: string, dialect: string, notes?: string[]}>}
     */
    async upload(file, replace) {
        if (file.size > this.uploadLimit) {
            throw new Refusal(`It has ${file.size} bytes, and the limit is ${this.uploadLimit}.`);
        }
        const request = { type: "upload", name: file.name, data: await toBase64(file), replace };
        return this.requests.ask(request, ({ type, name, dialect, notes }) =>
            type === "stored" ? { name, dialect, notes } : null);
    }
}
