// The list of a class's accounts, with what can be done to each.
import { Accounts } from "./accounts.js";
import { button, make } from "./elements.js";
import { briefSize, buttonFor, redraw } from "./fields.js";
import { Slips } from "./slips.js";
import { reasonOf } from "./transfers.js";

/** @typedef {import("./accounts.js").Account} Account */

export class Roll {
    /**
     * @param {import("./orders.js").Orders} orders
     * @param {(words: string) => void} say
     * @param {() => Promise<void>} onNewGroup A class list may have made one.
     */
    constructor(orders, say, onNewGroup) {
        this.orders = orders;
        this.say = say;
        this.onNewGroup = onNewGroup;
        this.group = "";
        /** @type {Account[]} */
        this.all = [];
        this.slips = new Slips();
        this.accounts = new Accounts(orders, this.slips, say);
        this.actions = make("div", { className: "actions" });
        this.list = make("ul", { id: "roll", className: "rows" });
        this.chosen = make("input", { id: "chosen-list", type: "file", hidden: true });
        this.chosen.onchange = () => {
            Array.from(this.chosen.files || []).forEach((file) => this.addList(file));
            this.chosen.value = "";
        };
        this.element = make("div", {}, this.slips.element, this.actions, this.chosen, this.list,
            make("p", { className: "aside" },
                "A class list is a spreadsheet saved as CSV, with a column headed Name. " +
                "You can also drop one on the page."));
    }

    /** @param {string} group */
    async start(group) {
        this.group = group;
        const all = group === "" ? [] : await this.orders.run("user", "list", `--group=${group}`);
        if (group === this.group) {
            this.all = all;
            redraw(this.actions, ...this.classActions());
            redraw(this.list, ...this.all.map((account) => this.row(account)));
        }
    }

    stop() {
        this.all = [];
        [this.actions, this.list].forEach((part) => part.replaceChildren());
    }

    /** @param {Promise<string>} deed What came of it, or nothing if it was called off. */
    async report(deed) {
        const news = await deed.catch(reasonOf);
        if (news !== "") {
            await this.start(this.group).catch(() => this.stop());
            this.say(news);
        }
    }

    /** @param {File} file */
    addList(file) {
        this.report(this.accounts.addList(file, this.group).then(async (news) => {
            await this.onNewGroup();
            return news;
        }));
    }

    /** @returns {HTMLElement[]} */
    classActions() {
        const { accounts, group, all } = this;
        const actions = [button("Add a class list…", () => this.chosen.click())];
        if (group !== "") {
            actions.push(button("Add a pupil…", () => this.report(accounts.addOne(group))));
        }
        if (all.length > 0) {
            actions.push(
                button("Dialects for all…",
                    () => this.report(accounts.allocateDialects(`*${group}`, all[0]))),
                button("Remove the class…", () => this.report(accounts.remove("group", group))));
        }
        return actions;
    }

    /**
     * @param {Account} account
     * @returns {HTMLElement}
     */
    row(account) {
        const { accounts } = this;
        const { name, locked } = account;
        const facts = [name, account.dialect, briefSize(account.disk_used), locked && "locked"];
        const deeds = {
            Password: () => accounts.resetPassword(account),
            Dialects: () => accounts.allocateDialects(name, account),
            Recover: () => accounts.recoverFile(name),
            [locked ? "Unlock" : "Lock"]: () => accounts.toggleLock(account),
            Remove: () => accounts.remove("user", name),
        };
        return make("li", {},
            make("div", {}, make("b", {}, account.real_name || name),
                make("small", {}, facts.filter(Boolean).join(" · "))),
            make("div", { className: "actions" }, ...Object.entries(deeds).map(([label, deed]) =>
                buttonFor(label, name, () => this.report(deed())))));
    }
}
