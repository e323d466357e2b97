// The wall, with what a teacher says to the whole class.
import { button, make, setWords } from "./elements.js";
import { labelled } from "./fields.js";
import { askConsent } from "./questions.js";
import { reasonOf } from "./transfers.js";
import { Wall } from "./wall.js";

export class Lesson {
    /**
     * @param {import("./orders.js").Orders} orders
     * @param {(words: string) => void} say
     * @param {() => void} focusTerminal
     */
    constructor(orders, say, focusTerminal) {
        this.orders = orders;
        this.say = say;
        this.focusTerminal = focusTerminal;
        /** @type {string[]} */
        this.users = [];
        this.wall = new Wall(orders, say, (news) => this.show(news));
        this.demo = this.toggle("Demo", (on) => this.giveDemo(on));
        this.quiet = this.toggle("Quiet", async (on) =>
            (await orders.run("group", "quiet", on ? "on" : "off", this.wall.group)).message);
        this.presence = make("p", { id: "presence", className: "aside" });
        this.element = make("div", {},
            make("div", { className: "actions" }, this.demo, this.quiet,
                button("Tell the class…", () => this.tell().catch(reasonOf).then(say))),
            this.wall.element, this.presence);
    }

    /**
     * @param {string} label
     * @param {(on: boolean) => Promise<string>} turn
     * @returns {HTMLElement}
     */
    toggle(label, turn) {
        const made = button(label, () =>
            turn(made.getAttribute("aria-pressed") !== "true").catch(reasonOf).then(this.say));
        made.setAttribute("aria-pressed", "false");
        return made;
    }

    /** @param {string} group */
    async start(group) {
        this.wall.start(group);
        /** @type {{name: string}[]} */
        const all = group === "" ? [] : await this.orders.run("user", "list", `--group=${group}`);
        this.users = all.map(({ name }) => name);
        if (all.length === 0) {
            this.say("There are no pupils yet. Drop a class list here, or see under Pupils.");
        }
    }

    stop() {
        this.wall.stop();
        this.users = [];
        this.presence.replaceChildren();
    }

    /** @param {import("./wall.js").News} news */
    show({ pupils, demo, quiet }) {
        const absent = this.users.filter((name) => pupils.every(({ user }) => user !== name));
        this.demo.setAttribute("aria-pressed", `${demo}`);
        this.quiet.setAttribute("aria-pressed", `${quiet}`);
        setWords(this.presence, absent.length > 0 ? `Not on: ${absent.join(", ")}` : "");
    }

    /**
     * @param {boolean} on
     * @returns {Promise<string>}
     */
    async giveDemo(on) {
        const request = { type: "demo", on, group: this.wall.group };
        const { report } = await this.orders.ask(request, "done");
        if (on) {
            this.focusTerminal();
        }
        return report;
    }

    /** @returns {Promise<string>} */
    async tell() {
        const text = make("input", { id: "told", required: true, maxLength: 200 });
        const { group } = this.wall;
        return await askConsent(`A message for everyone in ${group}.`, "Send",
            labelled("Message", text))
            ? (await this.orders.run("tell", `*${group}`, text.value)).message : "";
    }
}
