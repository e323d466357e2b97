// The WebSocket to the server, and calling again when it is lost. See docs/web-protocol.md.

/**
 * @typedef {"calling" | "open" | "lost" | "ended"} Line
 * @typedef {{type: string} & Record<string, any>} Message The module that uses one has its shape.
 * @typedef {object} Listener
 * @property {(line: Line) => void} onLine
 * @property {(text: string) => void} onOutput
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
        /** @type {{type: string, handle: (message: any) => void}[]} */
        this.handlers = [];
    }

    /**
     * Has a function called with each message of a type that the server sends.
     * @param {string} type "*" stands for every type.
     * @param {(message: any) => void} handle
     */
    on(type, handle) {
        this.handlers.push({ type, handle });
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
        for (const { type, handle } of this.handlers) {
            if (type === message.type || type === "*") {
                handle(message);
            }
        }
    }

    /**
     * @param {Message} message
     * @returns {boolean} False if it was dropped, as the line is not open.
     */
    send(message) {
        if (!this.socket || this.line !== "open") {
            return false;
        }
        this.socket.send(JSON.stringify(message));
        return true;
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
