// The panel of a teacher, or of an operator who looks in on a class.
import "../style/class.css";
import { make, statusLine } from "./elements.js";
import { chooser } from "./fields.js";
import { Homework } from "./homework.js";
import { Lesson } from "./lesson.js";
import { Orders } from "./orders.js";
import { Roll } from "./roll.js";
import { reasonOf } from "./transfers.js";
import { claimDrops } from "./uploads.js";

/**
 * @typedef {{role: "teacher" | "operator" | null, teaches: string}} Role
 * @typedef {"Wall" | "Pupils" | "Homework"} ViewName
 */

/** @type {Role} */
const NO_ROLE = { role: null, teaches: "" };

export class ClassPanel {
    /** @param {import("./panels.js").Host} host */
    constructor(host) {
        const say = (/** @type {string} */ words) => void (this.note.textContent = words);
        this.orders = new Orders(host);
        this.role = NO_ROLE;
        this.group = "";
        this.drawn = Promise.resolve();
        this.note = statusLine("class-note");
        this.bar = make("div", { className: "heading" });
        this.place = make("div");
        this.roll = new Roll(this.orders, say, () => this.drawBar());
        this.views = {
            Wall: new Lesson(this.orders, say, host.focus),
            Pupils: this.roll,
            Homework: new Homework(this.orders, say),
        };
        /** @type {ViewName} */
        this.view = "Wall";
        this.panel = host.panels.add({
            id: "class",
            title: "Class",
            onOpen: (body) => this.draw(body),
            onClose: () => this.views[this.view].stop(),
            onEmpty: () => this.forget(),
        });
        this.panel.offer(false);
        host.connection.on("role", (role) => this.takeRole(role));
        claimDrops((file) => this.takeDrop(file));
    }

    /** @param {Role} role */
    takeRole(role) {
        if (role.role !== this.role.role || role.teaches !== this.role.teaches) {
            this.panel.empty();
            this.role = role;
            this.panel.offer(role.role !== null);
        }
    }

    forget() {
        this.role = NO_ROLE;
        this.group = "";
        this.view = "Wall";
        this.panel.offer(false);
        this.roll.slips.forget();
        [this.note, this.bar, this.place].forEach((part) => part.replaceChildren());
    }

    /**
     * A spreadsheet from one who has a role is a class list. Other files are stored as usual.
     * @param {File} file
     * @returns {boolean}
     */
    takeDrop(file) {
        if (this.role.role === null || !/\.[ct]sv$/i.test(file.name)) {
            return false;
        }
        this.panel.close();
        this.view = "Pupils";
        this.panel.open();
        this.drawn.then(() => this.roll.addList(file));
        return true;
    }

    /** @param {HTMLElement} body */
    draw(body) {
        body.replaceChildren(this.bar, this.note, this.place);
        this.drawn = this.drawBar().then(() => this.show(this.view), (error) => {
            this.note.textContent = reasonOf(error);
        });
    }

    /** @returns {Promise<string[]>} */
    async findGroups() {
        const own = this.role.teaches.split(",").filter(Boolean);
        /** @type {{name: string}[]} */
        const all = this.role.role === "operator" ? await this.orders.run("group", "list") : [];
        return [...new Set([...own, ...all.map(({ name }) => name)])];
    }

    async drawBar() {
        const groups = await this.findGroups();
        this.group = this.roll.group = groups.includes(this.group) ? this.group : groups[0] || "";
        const names = /** @type {ViewName[]} */ (Object.keys(this.views));
        const switches = make("fieldset", {}, ...names.map((name) => make("label", {},
            make("input", { type: "radio", name: "class-view", checked: name === this.view,
                onchange: () => this.show(name) }),
            make("span", {}, name))));
        const choice = chooser("class-group", groups, this.group);
        choice.hidden = groups.length === 0;
        choice.onchange = () => {
            this.group = choice.value;
            this.show(this.view);
        };
        switches.setAttribute("aria-label", "What to show");
        choice.setAttribute("aria-label", "Group");
        this.bar.replaceChildren(switches, choice);
    }

    /** @param {ViewName} name */
    async show(name) {
        this.views[this.view].stop();
        this.view = name;
        this.note.replaceChildren();
        this.place.replaceChildren(this.views[name].element);
        if (this.panel.isOpen) {
            await this.views[name].start(this.group).catch((error) => {
                this.note.textContent = reasonOf(error);
            });
        }
    }
}
