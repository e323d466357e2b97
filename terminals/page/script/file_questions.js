// What the panel of files has to ask. Each gives null if the user cancels.
import { make } from "./elements.js";
import { askConsent } from "./questions.js";

const SHARINGS = [
    ["OFF", "Nothing: it is not shared"],
    ["READ", "Read, copy and run it"],
    ["WRITE", "Write in it too, if they have accounts"],
    ["PROGRAMS", "Use it only through my programs"],
];

/**
 * @param {string} question
 * @param {string} yes
 * @param {string} value To start from.
 * @returns {Promise<string | null>}
 */
export async function askForName(question, yes, value) {
    const field = make("input", { id: "file-name", value, required: true, spellcheck: false,
        autocapitalize: "characters", autocomplete: "off", maxLength: 32 });
    const answer = askConsent(question, yes, make("label", { className: "field" }, "Name", field));
    field.select();
    return await answer ? field.value.trim() : null;
}

/**
 * @param {import("./transfers.js").Listed} file
 * @returns {Promise<{sharing: string, group: boolean} | null>}
 */
export async function askHowToShare({ name, kind, sharing, group }) {
    const offered = SHARINGS.filter(([value]) =>
        kind !== "program" || ["OFF", "READ", sharing].includes(value));
    const choice = make("select", { id: "file-sharing" }, ...offered.map(([value, words]) =>
        make("option", { value, selected: value === sharing }, words)));
    const forGroup = make("input", { type: "checkbox", checked: group });
    const isAgreed = await askConsent(`Share ${name}`, "Set",
        make("label", { className: "field" }, "Others may", choice),
        make("label", { className: "field", hidden: name.startsWith("*") },
            forGroup, "Only my group"));
    return isAgreed ? { sharing: choice.value, group: forGroup.checked } : null;
}
