// A program as the editor's rows, and as lines by their numbers.

/** @typedef {Map<number, string>} Lines Rows that share a number are joined by line ends. */

export const UNNUMBERED = -1;

/**
 * @param {string} row
 * @returns {number}
 */
export function numberOf(row) {
    const digits = /^\s*(\d+)/.exec(row);
    return digits ? Number(digits[1]) : UNNUMBERED;
}

/**
 * A number alone is no line, as at the prompt.
 * @param {string} row
 * @returns {boolean}
 */
export function isBlank(row) {
    return /^\s*(\d+\s*)?$/.test(row);
}

/**
 * @param {string[]} rows
 * @returns {Lines}
 */
export function byNumber(rows) {
    /** @type {Lines} */
    const lines = new Map();
    for (const row of rows.filter((each) => !isBlank(each))) {
        const number = numberOf(row);
        lines.set(number, lines.has(number) ? `${lines.get(number)}\n${row}` : row);
    }
    return lines;
}

/**
 * @param {Lines} one
 * @param {Lines} other
 * @returns {number[]} Of the lines that differ, or that only one has.
 */
export function differences(one, other) {
    return [...new Set([...one.keys(), ...other.keys()])]
        .filter((number) => one.get(number) !== other.get(number));
}

/**
 * Puts each of the added rows before the first that has a higher number.
 * @param {string[]} rows
 * @param {string[]} added
 * @returns {string[]}
 */
export function withRows(rows, added) {
    const waiting = [...added].sort((a, b) => numberOf(b) - numberOf(a));
    const all = [];
    for (const [i, row] of rows.entries()) {
        const bound = i === rows.length - 1 && row === "" ? Infinity : numberOf(row);
        while (waiting.length > 0 && numberOf(waiting[waiting.length - 1]) < bound) {
            all.push(...waiting.splice(-1));
        }
        all.push(row);
    }
    return all.concat(waiting.reverse());
}

/**
 * Brings into the editor's rows what has been done at the prompt. A line that both have changed is
 * there twice, for the user to choose.
 * @param {string[]} rows
 * @param {Set<number>} edited The lines that have been changed in the editor.
 * @param {number[]} typed Those that have been changed at the prompt.
 * @param {Lines} theirs The workspace's lines now.
 * @returns {string[]}
 */
export function merge(rows, edited, typed, theirs) {
    const mine = byNumber(rows);
    const overtaken = new Set(typed.filter((number) => !edited.has(number)));
    const added = typed.filter((number) => theirs.get(number) !== mine.get(number) ||
        overtaken.has(number)).flatMap((number) => theirs.get(number) || []);
    return withRows(rows.filter((row) => isBlank(row) || !overtaken.has(numberOf(row))), added);
}

/**
 * @param {Uint8Array} bytes Lines that each end in LF.
 * @returns {Map<string, Uint8Array>} Each row with its own bytes, which need not be UTF-8.
 */
export function decodeRows(bytes) {
    const decoder = new TextDecoder();
    const rows = new Map();
    for (let at = 0, end; (end = bytes.indexOf(10, at)) >= 0; at = end + 1) {
        rows.set(decoder.decode(bytes.subarray(at, end)), bytes.subarray(at, end));
    }
    return rows;
}

/**
 * @param {string[]} rows
 * @param {Map<string, Uint8Array>} known From decodeRows, so that a row left alone is unchanged.
 * @returns {Uint8Array} A line for each row, so that the server counts them as the editor does.
 */
export function encodeRows(rows, known) {
    const encoder = new TextEncoder();
    return Uint8Array.from(rows.flatMap((row, i) => [
        ...known.get(row) || encoder.encode(isBlank(row) ? "" : row),
        ...i < rows.length - 1 ? [10] : [],
    ]));
}

/**
 * How much two texts have in common at their start, and then at their end.
 * @param {ArrayLike<unknown>} old
 * @param {ArrayLike<unknown>} changed
 */
export function commonEnds(old, changed) {
    const most = Math.min(old.length, changed.length);
    let head = 0;
    let tail = 0;
    while (head < most && old[head] === changed[head]) {
        head++;
    }
    while (head + tail < most &&
           old[old.length - 1 - tail] === changed[changed.length - 1 - tail]) {
        tail++;
    }
    return { head, tail };
}
