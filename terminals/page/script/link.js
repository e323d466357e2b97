// One WebSocket to the server, which is given up for lost if it falls silent.

// A script never sees the server's pings, so it must ask for a sign of life.
const QUIET_MS = 4000;
const ANSWER_MS = 8000;
const SILENT = 1006;

/**
 * @typedef {object} LinkListener
 * @property {() => void} onOpen
 * @property {(data: string | ArrayBuffer) => void} onData
 * @property {() => void} onQuiet It is to send something that the server will answer.
 * @property {(code: number) => void} onClose The last call.
 */

export class Link {
    /** @param {LinkListener} listener */
    constructor(listener) {
        const address = new URL("terminal", location.href);
        address.protocol = address.protocol.replace("http", "ws");
        this.listener = listener;
        this.timer = 0;
        this.socket = new WebSocket(address);
        this.socket.binaryType = "arraybuffer";
        this.socket.onopen = listener.onOpen;
        this.socket.onclose = ({ code }) => this.close(code);
        this.socket.onmessage = ({ data }) => {
            this.listen();
            listener.onData(data);
        };
        this.listen();
    }

    listen() {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => {
            this.timer = setTimeout(() => this.close(SILENT), ANSWER_MS);
            this.listener.onQuiet();
        }, QUIET_MS);
    }

    /** @param {string | Uint8Array} data */
    send(data) {
        if (this.socket.readyState === WebSocket.OPEN) {
            this.socket.send(data);
        }
    }

    /** @param {number} code */
    close(code) {
        clearTimeout(this.timer);
        // On a dead link, the browser's own closing takes a minute.
        this.socket.onopen = this.socket.onmessage = this.socket.onclose = null;
        this.socket.close();
        this.listener.onClose(code);
    }
}
