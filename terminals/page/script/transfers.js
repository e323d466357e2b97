// Listing, storing and fetching files, through the logged-in connection.

/**
 * @typedef {import("./connection.js").Connection} Connection
 * @typedef {import("./connection.js").Message} Message
 * @typedef {import("./connection.js").Request} Request
 * @typedef {import("./connection.js").StoredFile} StoredFile
 */

/** The server's "no", or a request that could not be put to it. */
export class Refusal extends Error {
    /**
     * @param {string} reason
     * @param {boolean} [exists] Whether it is only that a file has the name already.
     */
    constructor(reason, exists = false) {
        super(reason);
        this.exists = exists;
    }
}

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
    /** @param {Connection} connection */
    constructor(connection) {
        this.connection = connection;
        this.uploadLimit = 0;
        /** @type {Promise<unknown>} The server takes one request at a time. */
        this.latest = Promise.resolve();
        /** @type {((answer: Message) => void) | null} */
        this.onAnswer = null;
    }

    /** @param {Message} message */
    receive(message) {
        if (message.type === "hello") {
            this.uploadLimit = message.upload_limit;
        } else if (this.onAnswer) {
            this.onAnswer(message);
        }
    }

    /** Fails the request under way, whose answer will never come. */
    abandon() {
        this.receive({ type: "refused", reason: "The connection was lost." });
    }

    /**
     * Sends a request when those before it have been answered.
     * @template T
     * @param {Request} request
     * @param {(answer: Message) => T | null} take Gives the result, or null to wait for more.
     * @returns {Promise<T>}
     */
    ask(request, take) {
        /** @type {() => Promise<T>} */
        const start = () => new Promise((resolve, reject) => {
            this.onAnswer = (answer) => {
                const result = take(answer);
                if (result !== null) {
                    resolve(result);
                } else if (answer.type === "refused") {
                    reject(new Refusal(answer.reason, answer.exists));
                }
            };
            this.connection.send(request);
            if (this.connection.line !== "open") {
                this.abandon();
            }
        });
        const answered = this.latest.then(start, start);
        this.latest = answered;
        return answered;
    }

    /** @returns {Promise<StoredFile[]>} */
    list() {
        return this.ask({ type: "list" }, (answer) => answer.type === "list" ? answer.files : null);
    }

    /**
     * @param {string} name
     * @returns {Promise<File>}
     */
    download(name) {
        /** @type {Uint8Array[]} */
        const pieces = [];
        return this.ask({ type: "download", name }, (answer) => {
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
        return this.ask(request, (answer) => answer.type === "stored" ? answer : null);
    }
}
