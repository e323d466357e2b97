// The panel of an operator: memory and disk, sessions, serial lines, and the console.
import { button, make, statusLine } from "./elements.js";
import { briefSize, briefTime, buttonFor, labelled, lineForm, redraw, table, textField }
    from "./fields.js";
import { saveOnComputer } from "./files.js";
import { Orders } from "./orders.js";
import { askConsent } from "./questions.js";
import { reasonOf } from "./transfers.js";
import { Wall } from "./wall.js";

/** @typedef {Record<string, any>} Row As `tsbasic admin --json` prints it. */

const SESSIONS_SHOWN = 200;

/**
 * @param {string} label
 * @param {string} figure
 * @param {number} [fraction] Of a limit that is used.
 * @returns {HTMLElement}
 */
function gauge(label, figure, fraction) {
    const bar = make("span", { className: "bar", hidden: fraction === undefined });
    bar.style.setProperty("--used", `${Math.min(100, 100 * (fraction || 0))}%`);
    return make("li", {}, make("small", {}, label), make("span", {}, figure), bar);
}

/**
 * @param {Row} stats
 * @returns {HTMLElement}
 */
function gauges(stats) {
    const share = (/** @type {string} */ label, /** @type {string} */ key) => {
        const [used, limit] = [stats[`${key}_bytes`], stats[`${key}_limit`]];
        return gauge(label, `${briefSize(used)} of ${briefSize(limit)}`, used / limit);
    };
    const free = stats.free_disk_bytes;
    const backup = stats.last_backup ? new Date(stats.last_backup).toLocaleString() : "none";
    return make("ul", { className: "gauges" },
        share("Memory", "memory"), share("Guests' disk", "guest_disk"),
        gauge("Free disk", free < 0 ? "unknown" : briefSize(free)),
        gauge("Sessions", `${stats.sessions}, ${stats.running} running`),
        gauge("Up for", briefTime(stats.uptime_seconds)),
        gauge("Last backup", stats.backup_error || backup));
}

/**
 * @param {string} text A command's answer: JSON, or else its help.
 * @returns {HTMLElement}
 */
function drawAnswer(text) {
    const cell = (/** @type {unknown} */ value) =>
        typeof value === "object" ? value === null ? "-" : JSON.stringify(value) : `${value}`;
    const answer = /^[[{]/.test(text) ? JSON.parse(text) : { message: text };
    if (Array.isArray(answer) && answer.length > 0) {
        return table("The answer", Object.keys(answer[0]),
            answer.map((row) => Object.values(row).map(cell)));
    }
    if (Array.isArray(answer) || "message" in answer) {
        return make("p", {}, answer.message || "There are none.");
    }
    return table("The answer", ["what", "value"],
        Object.entries(answer).map(([key, value]) => [key, cell(value)]));
}

export class SystemPanel {
    /** @param {import("./panels.js").Host} host */
    constructor(host) {
        this.orders = new Orders(host);
        this.note = statusLine("system-note");
        this.wall = new Wall(this.orders, (words) => this.say(words));
        this.figures = make("div", { id: "figures" });
        this.answer = make("div", { id: "answer" });
        this.answer.setAttribute("aria-live", "polite");
        this.panel = host.panels.add({
            id: "system",
            title: "System",
            onOpen: (body) => this.draw(body),
            onClose: () => {
                this.wall.stop();
                [this.note, this.figures, this.answer].forEach((part) => part.replaceChildren());
            },
            onEmpty: () => this.panel.offer(false),
        });
        this.panel.offer(false);
        host.connection.on("role", ({ role }) =>
            role === "operator" ? this.panel.offer(true) : this.panel.empty());
    }

    /** @param {string} words */
    say(words) {
        this.note.textContent = words;
    }

    /** @param {HTMLElement} body */
    draw(body) {
        const command = textField("command");
        const file = make("input", { id: "command-file", type: "file" });
        command.placeholder = "help";
        body.replaceChildren(this.note, this.wall.element,
            lineForm(labelled("A command of the console's", command), "Run", () =>
                this.act(this.give(command.value, file))),
            labelled("The file, if it names one", file), this.answer,
            make("div", { className: "heading" }, make("h3", {}, "Just now"),
                button("Refresh", () => this.act(Promise.resolve("")))),
            this.figures);
        this.act(Promise.resolve(""));
    }

    /**
     * The figures are fetched only after something is done, as each command is logged.
     * @param {Promise<string>} deed
     */
    async act(deed) {
        const { orders } = this;
        this.say(await deed.catch(reasonOf));
        try {
            const [stats, sessions, lines] = await Promise.all(
                [orders.run("stats"), orders.run("who"), orders.run("line", "list")]);
            redraw(this.figures, gauges(stats), make("h3", {}, "Sessions"),
                ...this.sessions(sessions), make("h3", {}, "Serial lines"), this.lines(lines));
        } catch (error) {
            this.say(reasonOf(error));
        }
    }

    /**
     * @param {string} line
     * @param {HTMLInputElement} chosen
     * @returns {Promise<string>}
     */
    async give(line, chosen) {
        const words = (line.match(/"[^"]*"?|\S+/g) || []).map((word) => word.replace(/^"|"$/g, ""));
        const [file] = chosen.files || [];
        chosen.value = "";
        this.answer.replaceChildren();
        const { output, warning } = await this.orders.give(words, file);
        if (/^file export$/i.test(words.slice(0, 2).join(" "))) {
            saveOnComputer(new File([output], words[3]));
        } else {
            this.answer.replaceChildren(drawAnswer(await output.text()));
        }
        return warning;
    }

    /**
     * @param {Row[]} sessions
     * @returns {HTMLElement[]}
     */
    sessions(sessions) {
        const rows = sessions.slice(0, SESSIONS_SHOWN).map((row) => [
            `${row.session}`, row.user || "-", row.from, row.state, row.program || "-",
            briefTime(row.idle_seconds),
            make("div", { className: "actions" },
                buttonFor("Watch", `session ${row.session}`,
                    () => this.wall.watch(row.session, row.user)),
                buttonFor("End", `session ${row.session}`, () => this.act(this.end(row)))),
        ]);
        const headings = ["no.", "user", "from", "state", "program", "idle", "actions"];
        return [table("Sessions", headings, rows),
            make("p", { className: "aside", hidden: rows.length === sessions.length },
                `These are the first ${rows.length}. The command who lists them all.`)];
    }

    /**
     * @param {Row} row
     * @returns {Promise<string>}
     */
    async end({ session, user }) {
        return await askConsent(`End session ${session}, of ${user || "a caller"}?`, "End it")
            ? (await this.orders.run("kill", `${session}`)).message : "";
    }

    /**
     * @param {Row[]} lines
     * @returns {HTMLElement}
     */
    lines(lines) {
        const order = (/** @type {string} */ verb, /** @type {string} */ line) =>
            buttonFor(verb, `line ${line}`, () => this.act(
                this.orders.run("line", verb.toLowerCase(), line).then(({ message }) => message)));
        const rows = lines.map((row) => [
            `${row.line}`, row.device, row.state, `${row.speed}`, row.user || "-",
            row.trouble || "-",
            make("div", { className: "actions" },
                ...(row.state === "disabled" ? ["Enable"] : ["Reset", "Disable"])
                    .map((verb) => order(verb, `${row.line}`))),
        ]);
        const headings = ["no.", "device", "state", "speed", "user", "trouble", "actions"];
        return rows.length === 0 ? make("p", { className: "aside" }, "There are none.")
            : table("Serial lines", headings, rows);
    }
}
