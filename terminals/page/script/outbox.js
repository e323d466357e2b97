// Keys on their way to the server. They wait here until it has room, so that an interrupt can
// overtake them, and stay until it has heard them, so that a lost link loses none.

const WAITING_MAX = 4 * 1024 * 1024;

export class Outbox {
    /**
     * @param {number} [start] How many keys came before these.
     * @param {number[]} [keys]
     */
    constructor(start = 0, keys = []) {
        this.start = start;
        this.keys = Uint8Array.from(keys);
        this.sent = 0;
        this.room = 0;
    }

    /**
     * @param {string} text
     * @returns {boolean} False, with none of it taken, if too much is waiting.
     */
    add(text) {
        const added = new TextEncoder().encode(text);
        if (this.keys.length + added.length > WAITING_MAX) {
            return false;
        }
        const joined = new Uint8Array(this.keys.length + added.length);
        joined.set(this.keys);
        joined.set(added, this.keys.length);
        this.keys = joined;
        return true;
    }

    /** @returns {Uint8Array} As many unsent keys as there is room for, which now count as sent. */
    take() {
        const taken = this.keys.subarray(this.sent, this.sent + this.room);
        this.sent += taken.length;
        this.room -= taken.length;
        return taken;
    }

    /** @param {number} total Of all the keys that the server has had. */
    heard(total) {
        const count = Math.max(total - this.start, 0);
        this.keys = this.keys.subarray(count);
        this.start += count;
        this.sent = Math.max(this.sent - count, 0);
    }

    /** @param {number} total The same, on a new link. The rest are to be sent again. */
    resume(total) {
        this.heard(total);
        this.start = total;
        this.sent = this.room = 0;
    }

    drop() {
        this.heard(this.start + this.sent);
        this.keys = new Uint8Array();
    }
}
