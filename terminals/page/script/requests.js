// Requests that the server answers or refuses. It takes one at a time, so they wait in line here.

export const LINK_LOST = "The connection was lost.";

/**
 * @typedef {import("./connection.js").Connection} Connection
 * @typedef {import("./connection.js").Message} Message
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

export class Requests {
    /** @param {Connection} connection */
    constructor(connection) {
        this.connection = connection;
        /** @type {Promise<unknown>} */
        this.latest = Promise.resolve();
        /** @type {(answer: Message) => void} */
        this.onAnswer = () => undefined;
        connection.on("*", (message) => this.onAnswer(message));
    }

    /** Fails the request under way, whose answer will never come. */
    abandon() {
        this.onAnswer({ type: "refused", reason: LINK_LOST });
    }

    /**
     * Sends a request when those before it have been answered. It fails with a Refusal.
     * @template T
     * @param {Message} request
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
                } else {
                    return;
                }
                this.onAnswer = () => undefined;
            };
            if (!this.connection.send(request)) {
                this.abandon();
            }
        });
        const answered = this.latest.then(start, start);
        this.latest = answered;
        return answered;
    }
}
