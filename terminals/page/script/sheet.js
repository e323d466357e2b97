// CodeMirror, as the rows of a program.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";
import { commonEnds } from "./program_lines.js";

/**
 * @typedef {import("@codemirror/state").Extension} Extension
 * @typedef {object} Listener
 * @property {() => void} onEdit By the user.
 * @property {() => void} onMove Of the cursor.
 * @property {() => void} onLeave
 * @property {() => void} onRun
 */

export class Sheet {
    /** @param {Listener} listener */
    constructor(listener) {
        this.listener = listener;
        this.language = new Compartment();
        /** @type {Extension} */
        this.colours = [];
        // It takes no typing until it has been given the program.
        this.view = new EditorView({ state: this.stateOf([], EditorState.readOnly.of(true)) });
    }

    /**
     * @param {string[]} rows
     * @param {Extension} more
     * @returns {EditorState}
     */
    stateOf(rows, more) {
        const { onEdit, onMove, onLeave, onRun } = this.listener;
        const run = () => {
            onRun();
            return true;
        };
        return EditorState.create({ doc: rows.join("\n"), extensions: [
            more,
            history(),
            highlightSpecialChars(),
            EditorView.lineWrapping,
            placeholder("Type numbered lines here."),
            this.language.of(this.colours),
            // Tab is left to the browser, so that the keyboard can leave.
            keymap.of([{ key: "Mod-Enter", run }, { key: "F8", run: nextDiagnostic },
                ...defaultKeymap, ...historyKeymap]),
            EditorView.contentAttributes.of({ "aria-label": "Program", "tabindex": "0" }),
            EditorView.domEventObservers({ blur: onLeave }),
            EditorView.updateListener.of(({ transactions, selectionSet }) => {
                if (transactions.some((t) => t.docChanged && !t.annotation(Transaction.remote))) {
                    onEdit();
                } else if (selectionSet) {
                    onMove();
                }
            }),
        ] });
    }

    /** @returns {string[]} */
    rows() {
        return this.view.state.doc.toJSON();
    }

    /** @returns {number} That the cursor is in, counting from 0. */
    currentRow() {
        const { doc, selection } = this.view.state;
        return doc.lineAt(selection.main.head).number - 1;
    }

    /** @returns {boolean} */
    isInUse() {
        return document.activeElement === this.view.contentDOM;
    }

    /**
     * Changes only what differs, so that the cursor and Control-Z keep their places elsewhere.
     * @param {string[]} rows
     */
    setRows(rows) {
        const text = rows.join("\n");
        const old = this.view.state.doc.toString();
        if (text === old) {
            return;
        }
        const { head, tail } = commonEnds(old, text);
        const insert = text.slice(head, text.length - tail);
        this.view.dispatch({
            changes: { from: head, to: old.length - tail, insert },
            annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
        });
    }

    /** @param {string[]} rows */
    startAfresh(rows) {
        this.view.setState(this.stateOf(rows, []));
    }

    /** @param {Extension} colours */
    colour(colours) {
        this.colours = colours;
        this.view.dispatch({ effects: this.language.reconfigure(colours) });
    }

    /** @param {import("./mistakes.js").Mistake[]} mistakes */
    mark(mistakes) {
        const { state } = this.view;
        this.view.dispatch(setDiagnostics(state, mistakes.map(({ row, column, text }) => {
            const { from, to } = state.doc.line(row + 1);
            return { from: from + column, to, severity: "error", message: text };
        })));
    }
}
