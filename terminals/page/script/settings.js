// The switches under the screen, which the browser remembers.
import { element } from "./elements.js";

/**
 * @typedef {{look: string, textSize: number, baud: number, line: boolean, reader: boolean}}
 *     Settings
 */

const STORAGE_KEY = "tsbasic.settings";

const form = element("settings", HTMLFormElement);
const opener = element("show-settings", HTMLElement);
const switches = Array.from(form.querySelectorAll("input"));

/**
 * @param {HTMLInputElement} input
 * @returns {string}
 */
function nameOf(input) {
    return `${input.name}=${input.value}`;
}

/**
 * The switches that were on last time, or else those that suit the device.
 * @returns {string[]}
 */
function recall() {
    try {
        const remembered = localStorage.getItem(STORAGE_KEY);
        if (remembered !== null) {
            return remembered.split(" ");
        }
    } catch (error) {
        console.warn("The settings cannot be recalled:", error);
    }
    return [
        matchMedia("(pointer: coarse), (max-width: 720px)").matches ? "line=on" : "",
        matchMedia("(prefers-contrast: more)").matches ? "look=plain" : "",
    ];
}

function remember() {
    try {
        localStorage.setItem(STORAGE_KEY, switches.filter((s) => s.checked).map(nameOf).join(" "));
    } catch (error) {
        console.warn("The settings cannot be remembered:", error);
    }
}

/** @returns {Settings} */
export function currentSettings() {
    const values = new FormData(form);
    return {
        look: String(values.get("look")),
        textSize: Number(values.get("size")),
        baud: Number(values.get("baud")),
        line: values.has("line") || values.has("reader"),
        reader: values.has("reader"),
    };
}

/**
 * Sets the switches as they were left.
 * @param {() => void} onChange
 * @param {() => void} onClick For giving the keyboard back to the terminal.
 */
export function startSettings(onChange, onClick) {
    const wereOn = recall();
    for (const input of switches.filter((s) => wereOn.includes(nameOf(s)))) {
        input.checked = true;
    }
    form.onchange = () => {
        remember();
        onChange();
    };
    // Someone who reached the switches with the keyboard is left among them.
    form.onmouseup = () => setTimeout(onClick);
    opener.onclick = () =>
        opener.setAttribute("aria-expanded", String(form.classList.toggle("open")));
}
