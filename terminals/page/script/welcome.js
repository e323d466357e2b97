// The button by which a stranger comes in as a guest.
import { element } from "./elements.js";

const welcome = element("welcome", HTMLElement);

export class Welcome {
    /**
     * @param {import("./connection.js").Connection} connection
     * @param {() => void} focusTerminal
     */
    constructor(connection, focusTerminal) {
        this.connection = connection;
        this.allowsGuests = false;
        this.isWanted = false;
        connection.on("tab", ({ guests }) => {
            this.allowsGuests = guests;
            this.enterIfWanted();
        });
        element("guest", HTMLElement).onclick = () => {
            this.isWanted = true;
            connection.call();
            this.enterIfWanted();
            focusTerminal();
        };
    }

    enterIfWanted() {
        this.isWanted = this.isWanted && !this.connection.send({ type: "guest" });
    }

    /** @param {{user: string | null}} state */
    show({ user }) {
        const { line, token } = this.connection;
        welcome.hidden = !this.allowsGuests || user !== null || token !== null || line === "lost";
    }
}
