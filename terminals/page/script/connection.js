// The WebSocket to the server, and calling again when it is lost. See docs/web-protocol.md.

/**
 * @typedef {"calling" | "open" | "lost" | "ended"} Line
 * @typedef {{name: string, kind: string, size: number}} StoredFile
 * @typedef {{type: "hello", upload_limit: number}
 *     | {type: "room", bytes: number}
 *     | {type: "state", user: string | null, guest: boolean, secret: boolean}
 *     | {type: "list", files: StoredFile[]}
 *     | {type: "download", name: string, data: string, more: boolean}
 *     | {type: "stored", name: string, dialect: string, notes?: string[]}
 *     | {type: "refused", reason: string, exists?: boolean}} Message
 * @typedef {{type: string} & Record<string, unknown>} Request
 * @typedef {object} Listener
 * @property {(line: Line) => void} onLine
 * @property {(text: string) => void} onOutput
 * @property {(message: Message) => void} onMessage
 */

const ENDED_ON_PURPOSE = 1000;
const RETRY_FIRST_MS = 1000;
const RETRY_LONGEST_MS = 15000;
const KEYS_WAITING_MAX = 4 * 1024 * 1024;

export class Connection {
    /** @param {Listener} listener */
    constructor(listener) {
        this.listener = listener;
        /** @type {WebSocket | null} */
        this.socket = null;
        /** @type {Line} */
        this.line = "ended";
        this.retryMs = RETRY_FIRST_MS;
        this.retryTimer = 0;
        // Keys wait here until the server has room, so that an interrupt can overtake them.
        this.keys = new Uint8Array();
        this.room = 0;
    }

    /** Connects, unless it is connected or connecting. */
    call() {
        if (this.socket) {
            return;
        }
        clearTimeout(this.retryTimer);
        const address = new URL("terminal", location.href);
        address.protocol = address.protocol.replace("http", "ws");
        const decoder = new TextDecoder();
        this.socket = new WebSocket(address);
        this.socket.binaryType = "arraybuffer";
        this.socket.onopen = () => this.setLine("open");
        this.socket.onclose = (event) => this.closed(event.code);
        this.socket.onmessage = ({ data }) => {
            if (typeof data === "string") {
                this.receive(JSON.parse(data));
            } else {
                this.listener.onOutput(decoder.decode(data, { stream: true }));
            }
        };
        if (this.line !== "lost") {
            this.setLine("calling");
        }
    }

    /** @param {Line} line */
    setLine(line) {
        this.line = line;
        this.listener.onLine(line);
    }

    /** @param {number} code */
    closed(code) {
        this.socket = null;
        // What was meant for a program must not be typed at the next login prompt.
        this.keys = new Uint8Array();
        this.room = 0;
        if (code === ENDED_ON_PURPOSE) {
            this.setLine("ended");
            return;
        }
        // The waits are uneven, so that a whole class does not call back at one instant.
        this.retryTimer = setTimeout(() => this.call(), this.retryMs * (0.5 + Math.random()));
        this.retryMs = Math.min(2 * this.retryMs, RETRY_LONGEST_MS);
        this.setLine("lost");
    }

    /** @param {Message} message */
    receive(message) {
        if (message.type === "room") {
            this.room += message.bytes;
            this.sendKeys();
            return;
        }
        if (message.type === "state" && message.user !== null) {
            this.retryMs = RETRY_FIRST_MS;
        }
        this.listener.onMessage(message);
    }

    /** @param {Request} message It is dropped unless the line is open. */
    send(message) {
        if (this.socket && this.line === "open") {
            this.socket.send(JSON.stringify(message));
        }
    }

    /**
     * @param {string} text
     * @returns {boolean} False, with none of it taken, if the line is down or too much is waiting.
     */
    type(text) {
        const added = new TextEncoder().encode(text);
        if (this.line !== "open" || this.keys.length + added.length > KEYS_WAITING_MAX) {
            return false;
        }
        const joined = new Uint8Array(this.keys.length + added.length);
        joined.set(this.keys);
        joined.set(added, this.keys.length);
        this.keys = joined;
        this.sendKeys();
        return true;
    }

    sendKeys() {
        const count = Math.min(this.room, this.keys.length);
        if (this.socket && count > 0) {
            this.socket.send(this.keys.subarray(0, count));
            this.keys = this.keys.subarray(count);
            this.room -= count;
        }
    }

    /** @param {boolean} isKey Control-C, which a program may trap, and not BREAK. */
    interrupt(isKey) {
        this.keys = new Uint8Array();
        this.send({ type: "break", key: isKey });
    }
}
