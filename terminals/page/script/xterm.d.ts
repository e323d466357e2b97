// As much of xterm.js as the page uses. What is optional is in only one of its generations.

interface XtermTerminal {
    readonly cols: number;
    readonly rows: number;
    readonly textarea: HTMLTextAreaElement;
    open(parent: HTMLElement): void;
    focus(): void;
    resize(columns: number, rows: number): void;
    write(text: string, whenParsed?: () => void): void;
    scrollToBottom(): void;
    attachCustomKeyEventHandler(isForTerminal: (event: KeyboardEvent) => boolean): void;
    selectAll(): void;
    hasSelection(): boolean;
    scrollToBottom(): void;
    getSelection(): string;
    clearSelection(): void;

    // Version 3
    on?(event: "data", listener: (keys: string) => void): void;
    setOption?(name: string, value: unknown): void;

    // Version 5 and later
    onData?(listener: (keys: string) => void): void;
    options?: Record<string, unknown>;
}

type XtermClass = new (options: Record<string, unknown>) => XtermTerminal;

declare const xterm: XtermClass & { Terminal?: XtermClass };
