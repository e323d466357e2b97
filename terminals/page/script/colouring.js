// Colouring a program by the words that the server says its dialect has.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/**
 * @typedef {object} Words
 * @property {Record<string, "keyword" | "function" | "remark">} words
 * @property {boolean} whole Whether they must stand apart, and are not found as in FORI=1TO9.
 * @property {boolean} apostrophes Whether a string may be between those.
 */

const TOKENS = {
    label: tags.labelName,
    keyword: tags.keyword,
    function: tags.standard(tags.name),
    string: tags.string,
    number: tags.number,
    remark: tags.comment,
};

// The prefix keeps these apart from CodeMirror's own names for tokens.
const STYLE = HighlightStyle.define(
    Object.entries(TOKENS).map(([name, tag]) => ({ tag, class: `basic-${name}` })));
const TOKEN_TABLE = Object.fromEntries(
    Object.entries(TOKENS).map(([name, tag]) => [`basic_${name}`, tag]));

/**
 * @param {Words} dialect
 * @returns {import("@codemirror/state").Extension}
 */
export function colouring({ words, whole, apostrophes }) {
    const longestFirst = Object.keys(words).sort((a, b) => b.length - a.length);

    /**
     * @param {import("@codemirror/language").StringStream} stream
     * @returns {string | null}
     */
    function readWord(stream) {
        const rest = stream.string.slice(stream.pos).toUpperCase();
        const word = longestFirst.find((each) => rest.startsWith(each) &&
            !(whole && /^\w[\w.]/.test(rest.slice(each.length - 1))));
        if (word === undefined) {
            stream.match(whole ? /^([\w.]+|.)/ : /^([A-Za-z]\d*|.)/) || stream.next();
            return null;
        }
        stream.pos += word.length;
        if (words[word] === "remark") {
            stream.skipToEnd();
        }
        return words[word];
    }

    /**
     * @param {import("@codemirror/language").StringStream} stream
     * @returns {string | null}
     */
    function read(stream) {
        if (stream.sol() && stream.match(/^\s*\d+/)) {
            return "label";
        }
        // Braces hold a byte's code, such as that of a break in a line.
        if (stream.eatSpace() || stream.match(/^\{[\dA-F]+\}/i)) {
            return null;
        }
        if (stream.match(/^"[^"]*"?/) || (apostrophes && stream.match(/^'[^']*'?/))) {
            return "string";
        }
        return stream.match(/^(\d+\.?\d*|\.\d+)(E[-+]?\d+)?/i) ? "number" : readWord(stream);
    }

    const language = StreamLanguage.define({
        token: (stream) => {
            const name = read(stream);
            return name && `basic_${name}`;
        },
        tokenTable: TOKEN_TABLE,
    });
    return [language, syntaxHighlighting(STYLE)];
}
