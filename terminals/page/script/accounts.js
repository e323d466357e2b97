// What a teacher does to pupils' accounts. Each asks first, and gives what came of it.
import { make } from "./elements.js";
import { briefSize, chooser, labelled, textField } from "./fields.js";
import { askConsent } from "./questions.js";
import { LINK_LOST, Refusal } from "./requests.js";
import { reasonOf } from "./transfers.js";

const IN_DOUBT = `${LINK_LOST} The accounts may have been made all the same, so look under ` +
    "Pupils before you add the list again. If they are there, Password prints a new slip for each.";

/**
 * @typedef {import("./orders.js").Orders} Orders
 * @typedef {object} Account
 * @property {string} name
 * @property {string | null} real_name
 * @property {string} dialect
 * @property {string} dialects
 * @property {boolean} locked
 * @property {number} disk_used
 */

export class Accounts {
    /**
     * @param {Orders} orders
     * @param {import("./slips.js").Slips} slips
     * @param {(words: string) => void} say
     */
    constructor(orders, slips, say) {
        this.orders = orders;
        this.slips = slips;
        this.say = say;
    }

    /**
     * @param {File} file
     * @param {string} group That is offered for them.
     * @returns {Promise<string>}
     */
    async addList(file, group) {
        const field = textField("list-group", group);
        if (!await askConsent(`Give everyone in ${file.name} an account?`, "Add them",
            labelled("In the group", field))) {
            return "";
        }
        this.say("Making the accounts…");
        const { output, warning } = await this.orders.give(
            ["user", "add", `--csv=${file.name}`, `--group=${field.value}`], file)
            .catch((error) => {
                throw reasonOf(error) === LINK_LOST ? new Refusal(IN_DOUBT) : error;
            });
        const made = JSON.parse(await output.text());
        if (Array.isArray(made)) {
            this.slips.add(made);
        }
        const done = made.message || `Added ${made.length} user${made.length === 1 ? "" : "s"}.`;
        return `${done} ${warning}`;
    }

    /**
     * @param {string} group
     * @returns {Promise<string>}
     */
    async addOne(group) {
        const [person, login] = [textField("new-person"), textField("new-login")];
        if (!await askConsent(`Add a pupil to ${group}.`, "Add",
            labelled("Real name", person), labelled("Login", login))) {
            return "";
        }
        const [slip] = await this.orders.run("user", "add", `--group=${group}`,
            `--real-name=${person.value}`, "--", login.value);
        this.slips.add([{ ...slip, person: person.value }]);
        return `Added ${slip.name}.`;
    }

    /**
     * @param {Account} account
     * @returns {Promise<string>}
     */
    async resetPassword({ name, real_name: person }) {
        if (!await askConsent(`Give ${name} a new password? The old one stops working.`, "Reset")) {
            return "";
        }
        const [slip] = await this.orders.run("user", "passwd", name);
        this.slips.add([{ ...slip, person }]);
        return `${name} has a new password.`;
    }

    /**
     * @param {string} whom A user, or *GROUP.
     * @param {Account} like Whose allocation is offered.
     * @returns {Promise<string>}
     */
    async allocateDialects(whom, like) {
        /** @type {{name: string, enabled: boolean}[]} */
        const dialects = await this.orders.run("dialect", "list");
        const names = dialects.filter(({ enabled }) => enabled).map(({ name }) => name);
        const start = chooser("start-dialect", names, like.dialect);
        const boxes = names.map((value) => make("input", { type: "checkbox", value,
            checked: like.dialects === "all" || like.dialects.split(",").includes(value) }));
        const allowed = make("fieldset", { className: "choices" }, make("legend", {}, "May use"),
            ...boxes.map((box) => make("label", {}, box, make("span", {}, box.value))));
        if (!await askConsent(`The dialects of ${whom.replace("*", "everyone in ")}.`, "Allocate",
            labelled("Starts in", start), allowed)) {
            return "";
        }
        const chosen = boxes.filter((box) => box.checked || box.value === start.value);
        const list = chosen.length === boxes.length ? "all" : chosen.map((box) => box.value).join();
        return (await this.orders.run("user", "set", whom, `--dialect=${start.value}`,
            `--dialects=${list}`)).message;
    }

    /**
     * @param {string} owner
     * @returns {Promise<string>}
     */
    async recoverFile(owner) {
        /** @type {{name: string, number: number, size: number, modified: string}[]} */
        const versions = await this.orders.run("file", "versions", owner);
        if (versions.length === 0) {
            return `${owner} has no earlier versions of any file.`;
        }
        const choice = chooser("version", versions.map(({ name, number, size, modified }) =>
            `${name} (${number}), ${new Date(modified).toLocaleString()}, ${briefSize(size)}`));
        if (!await askConsent(`Bring back a file of ${owner}. What it replaces is kept as well.`,
            "Recover", labelled("Version", choice))) {
            return "";
        }
        const { name, number } = versions[choice.selectedIndex];
        return (await this.orders.run("file", "recover", "--", owner, name, `${number}`)).message;
    }

    /**
     * @param {Account} account
     * @returns {Promise<string>}
     */
    async toggleLock({ name, locked }) {
        if (!locked && !await askConsent(`Shut ${name} out? Their work is kept.`, "Shut out")) {
            return "";
        }
        return (await this.orders.run("user", locked ? "unlock" : "lock", name)).message;
    }

    /**
     * @param {"user" | "group"} kind
     * @param {string} name
     * @returns {Promise<string>}
     */
    async remove(kind, name) {
        const field = textField("removed-name");
        const whom = kind === "user" ? name : `the accounts in ${name}`;
        if (!await askConsent(`Remove ${whom}, with all their files? This cannot be undone.`,
            "Remove for good", labelled(`Type ${name} to be sure`, field))) {
            return "";
        }
        return field.value.toLowerCase() === name.toLowerCase()
            ? (await this.orders.run(kind, "remove", name)).message
            : "That was not the name, so nothing was removed.";
    }
}
