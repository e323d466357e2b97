// Collecting a file from everyone, and taking the collection home.
import { make } from "./elements.js";
import { briefSize, buttonFor, labelled, lineForm, redraw, textField } from "./fields.js";
import { saveOnComputer } from "./files.js";
import { reasonOf } from "./transfers.js";

/**
 * @typedef {{name: string, group: string, time: number, copies: number, size: number}} Collection
 */

export class Homework {
    /**
     * @param {import("./orders.js").Orders} orders
     * @param {(words: string) => void} say
     */
    constructor(orders, say) {
        this.orders = orders;
        this.say = say;
        this.group = "";
        this.name = textField("collected-name");
        this.report = make("p", { id: "collected" });
        this.report.setAttribute("role", "status");
        this.list = make("ul", { id: "collections", className: "rows" });
        this.element = make("div", {},
            lineForm(labelled("The name that they saved it under", this.name), "Collect",
                () => this.collect().catch((error) => say(reasonOf(error)))),
            this.report, this.list,
            make("p", { className: "aside" },
                "To run every copy on the same replies, type TRY and the name at the terminal."));
    }

    /** @param {string} group */
    async start(group) {
        this.group = group;
        /** @type {{collections: Collection[]}} */
        const { collections } = await this.orders.ask({ type: "collections" }, "collections");
        redraw(this.list, ...collections
            .filter((collection) => collection.group.toLowerCase() === this.group.toLowerCase())
            .map((collection) => this.row(collection)));
    }

    stop() {
        this.name.value = "";
        [this.report, this.list].forEach((part) => part.replaceChildren());
    }

    async collect() {
        const { group } = this;
        const request = { type: "collect", name: this.name.value.trim(), group };
        this.say("");
        this.report.textContent = (await this.orders.ask(request, "collected")).report.trim();
        await this.start(group);
    }

    /**
     * @param {Collection} collection
     * @returns {HTMLElement}
     */
    row({ name, group, time, copies, size }) {
        const facts = [new Date(time * 1000).toLocaleString(),
            `${copies} ${copies === 1 ? "copy" : "copies"}`, briefSize(size)];
        return make("li", {},
            make("div", {}, make("b", {}, name), make("small", {}, facts.join(" · "))),
            buttonFor("Download", name, () => this.orders.fetch({ type: "archive", name, group })
                .then(({ output }) => saveOnComputer(output),
                    (error) => this.say(reasonOf(error)))));
    }
}
