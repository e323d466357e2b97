// The page's session with the server, which outlasts a lost link. See docs/web-protocol.md.
import { Link } from "./link.js";
import { Outbox } from "./outbox.js";

/**
 * @typedef {"calling" | "open" | "lost" | "ended"} Line
 * @typedef {{type: string} & Record<string, any>} Message The module that uses one has its shape.
 * @typedef {{resumed: boolean, keys: number, bytes: number, guests: boolean}} Answer
 * @typedef {{token: string, drawn: number, keysBefore: number, keys: number[]}} Place
 * @typedef {object} Listener
 * @property {(line: Line) => void} onLine
 * @property {() => Message[]} opening What to send first on each link.
 * @property {(bytes: Uint8Array, whenDrawn: () => void) => void} onOutput
 * @property {(reason: string) => void} onEnd The session is over, though the line may open again.
 */

const ENDED_ON_PURPOSE = 1000;
const RETRY_FIRST_MS = 250;
const RETRY_LONGEST_MS = 5000;
const RECEIPT_EVERY = 4096;
const RETURN = 13;

export class Connection {
    /**
     * @param {Listener} listener
     * @param {Place | null} place Where the session had got to before a reload.
     */
    constructor(listener, place) {
        this.listener = listener;
        /** @type {{type: string, handle: (message: any) => void}[]} */
        this.handlers = [];
        /** @type {Link | null} */
        this.link = null;
        /** @type {Line} */
        this.line = "ended";
        this.retryMs = RETRY_FIRST_MS;
        this.retryTimer = 0;
        /** @type {Uint8Array[]} The greeting, which is not shown if the session is resumed. */
        this.greeting = [];
        this.hasSession = place !== null;
        this.token = place && place.token;
        this.outbox = place ? new Outbox(place.keysBefore, place.keys) : new Outbox();
        /** @type {Message[]} Those that the server has not yet said that it has had. */
        this.interrupts = [];
        const drawn = place ? place.drawn : 0;
        this.output = { received: drawn, drawn, reported: drawn };

        this.on("tab", (answer) => this.answered(answer));
        this.on("token", ({ token }) => (this.token = token));
        this.on("heard", ({ keys }) => this.outbox.heard(keys));
        this.on("interrupted", () => this.interrupts.shift());
        this.on("ended", ({ reason }) => this.end(reason || ""));
        this.on("room", ({ bytes }) => {
            this.outbox.room += bytes;
            this.sendKeys();
        });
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
        if (this.link) {
            return;
        }
        clearTimeout(this.retryTimer);
        this.greeting = [];
        this.link = new Link({
            onOpen: () => [
                ...this.listener.opening(),
                { type: "tab", token: this.token, bytes: this.output.received },
            ].forEach((message) => this.link && this.link.send(JSON.stringify(message))),
            onData: (data) => typeof data === "string"
                ? this.receive(JSON.parse(data)) : this.draw(new Uint8Array(data)),
            onQuiet: () => this.sendReceipt(),
            onClose: (code) => this.closed(code),
        });
        if (this.line !== "lost") {
            this.setLine("calling");
        }
    }

    /** @param {Line} line */
    setLine(line) {
        this.line = line;
        this.listener.onLine(line);
    }

    /** @param {Answer} answer */
    answered({ resumed, keys, bytes }) {
        if (!resumed && this.hasSession) {
            const unsent = this.outbox.keys.includes(RETURN)
                ? " The last that you typed may not have reached it." : "";
            this.end(this.token ? `Your session ended while the line was down.${unsent}` : "");
        }
        this.hasSession = true;
        this.retryMs = RETRY_FIRST_MS;
        this.outbox.resume(keys);
        const start = resumed ? bytes : 0;
        this.output = { received: start, drawn: start, reported: start };
        this.setLine("open");
        this.greeting.filter(() => !resumed).forEach((piece) => this.draw(piece));
        this.interrupts.forEach((interrupt) => this.send(interrupt));
    }

    /** @param {string} reason */
    end(reason) {
        this.hasSession = false;
        this.token = null;
        // What was meant for a program must not be typed at the next login prompt.
        this.outbox = new Outbox();
        this.interrupts = [];
        this.listener.onEnd(reason);
    }

    /** @param {number} code */
    closed(code) {
        const wasRefused = code === ENDED_ON_PURPOSE && this.line !== "open";
        this.link = null;
        // A full system may soon have room for a session that is waiting there.
        if (code === ENDED_ON_PURPOSE && !(wasRefused && this.token)) {
            const apology = this.greeting.map((piece) => new TextDecoder().decode(piece)).join("");
            if (wasRefused || this.hasSession) {
                this.end(wasRefused ? apology.trim() : "");
            }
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
        // These are sent again after the answer, when it is known which session they are of.
        if (this.line !== "open" && ["state", "room", "ended"].includes(message.type)) {
            return;
        }
        for (const { type, handle } of this.handlers) {
            if (type === message.type || type === "*") {
                handle(message);
            }
        }
    }

    /** @param {Uint8Array} bytes */
    draw(bytes) {
        const { output } = this;
        if (this.line !== "open") {
            this.greeting.push(bytes);
        } else if (this.hasSession) {
            output.received += bytes.length;
            this.listener.onOutput(bytes, () => {
                output.drawn += bytes.length;
                if (output.drawn - output.reported >= RECEIPT_EVERY) {
                    this.sendReceipt();
                }
            });
        }
    }

    /** Asks for more output. The server's answer says which keys it has heard. */
    sendReceipt() {
        this.output.reported = this.output.drawn;
        this.send({ type: "drawn", bytes: this.output.drawn });
    }

    /**
     * @param {Message} message
     * @returns {boolean} False if it was dropped, as the line is not open.
     */
    send(message) {
        if (!this.link || this.line !== "open") {
            return false;
        }
        this.link.send(JSON.stringify(message));
        return true;
    }

    /** @returns {boolean} Whether what is typed will be sent, now or when the line is back. */
    get takesKeys() {
        return this.hasSession && (this.line === "open" || this.token !== null);
    }

    /**
     * @param {string} text
     * @returns {boolean} False, with none of it taken, if too much is waiting.
     */
    type(text) {
        const isTaken = this.outbox.add(text);
        this.sendKeys();
        return isTaken;
    }

    sendKeys() {
        const keys = this.outbox.take();
        if (this.link && this.line === "open" && keys.length > 0) {
            this.link.send(keys);
            if (keys.includes(RETURN)) {
                this.sendReceipt();
            }
        }
    }

    /** @param {boolean} isKey Control-C, which a program may trap, and not BREAK. */
    interrupt(isKey) {
        const interrupt = { type: "break", key: isKey };
        this.outbox.drop();
        this.interrupts.push(interrupt);
        this.send(interrupt);
    }

    /**
     * @param {boolean} isSecret Whether a password is being typed, which is never stored.
     * @returns {Place | null} What a page needs, to come back to this session.
     */
    place(isSecret) {
        const { token, outbox } = this;
        const keys = isSecret ? [] : Array.from(outbox.keys);
        return token ? { token, drawn: this.output.drawn, keysBefore: outbox.start, keys } : null;
    }
}
