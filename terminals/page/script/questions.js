// Asking the user. The browser's own confirm() and prompt() stop the script, and so cut the line.
import { make } from "./elements.js";

/**
 * @param {string} question
 * @param {string} yes The label of the button that agrees, such as "Replace".
 * @param {...HTMLElement} fields Any that the caller will read afterwards.
 * @returns {Promise<boolean>}
 */
export function askConsent(question, yes, ...fields) {
    const cancel = make("button", { type: "button", autofocus: fields.length === 0 }, "Cancel");
    const dialog = make("dialog", {}, make("form", { method: "dialog" },
        make("p", { id: "question" }, question), ...fields,
        make("div", { className: "actions" }, make("button", { value: "yes" }, yes), cancel)));
    dialog.setAttribute("aria-labelledby", "question");
    cancel.onclick = () => dialog.close();
    document.body.append(dialog);
    dialog.showModal();
    return new Promise((resolve) => dialog.addEventListener("close", () => {
        dialog.remove();
        resolve(dialog.returnValue === "yes");
    }));
}

/** Answers no to whatever is being asked. */
export function withdrawQuestions() {
    document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
}
