// The class's screens, kept up to date, and the one that is being watched.
import { button, make, setWords } from "./elements.js";
import { buttonFor, redraw } from "./fields.js";
import { layOut, needOf, Tile } from "./tiles.js";
import { reasonOf } from "./transfers.js";

/**
 * @typedef {import("./tiles.js").Pupil} Pupil
 * @typedef {{session: number, screen?: string} | null} Watched
 * @typedef {{pupils: Pupil[], watched: Watched, now: number, demo: boolean, quiet: boolean}} News
 */

const WALL_MS = 400;
const WATCH_MS = 150;

export class Wall {
    /**
     * @param {import("./orders.js").Orders} orders
     * @param {(words: string) => void} say
     * @param {(news: News) => void} [onNews]
     */
    constructor(orders, say, onNews = () => undefined) {
        this.orders = orders;
        this.say = say;
        this.onNews = onNews;
        this.group = "";
        /** @type {Map<number, Tile>} */
        this.tiles = new Map();
        this.watched = 0;
        this.isWatchRenewed = false;
        /** Each new look at things has a number, and the answers to an older one are dropped. */
        this.look = 0;
        this.needs = make("div", { className: "needs" });
        this.needs.setAttribute("aria-live", "polite");
        this.grid = make("div", { className: "wall" });
        this.title = make("h3");
        this.error = make("p", { className: "aside" });
        this.screen = make("pre", { className: "glass", tabIndex: 0 });
        this.screen.setAttribute("role", "group");
        this.screen.setAttribute("aria-label", "The watched screen");
        this.closeUp = make("div", { className: "close-up", hidden: true },
            make("div", { className: "heading" },
                this.title, button("Stop watching", () => this.stepBack())),
            this.screen, this.error);
        this.closeUp.onkeydown = (event) => {
            if (event.key === "Escape") {
                event.preventDefault();
                this.stepBack();
            }
        };
        /** A watch may end at any moment, and must not wipe out the answer to something else. */
        this.ending = make("p", { className: "watch-ending" });
        this.ending.setAttribute("role", "status");
        this.element = make("div", {}, this.needs, this.ending, this.closeUp, this.grid);
    }

    /** @param {string} group Empty for no tiles, but only what is watched. */
    start(group) {
        this.stop();
        this.group = group;
        this.follow();
    }

    /** Ends any watch too, and keeps nothing of what was seen. */
    stop() {
        this.endWatch();
        this.look++;
        this.tiles.clear();
        [this.needs, this.ending, this.grid].forEach((part) => part.replaceChildren());
    }

    async follow() {
        const look = ++this.look;
        for (let since = 0; look === this.look && (this.group !== "" || this.watched !== 0);) {
            // A lost line may come back, and the page says so elsewhere.
            const news = document.hidden ? null : await this.fetchNews(since).catch(() => null);
            if (news && look === this.look) {
                since = news.now;
                this.show(news);
            }
            await new Promise((wake) => setTimeout(wake, this.watched ? WATCH_MS : WALL_MS));
        }
    }

    /**
     * @param {number} since
     * @returns {Promise<News>}
     */
    async fetchNews(since) {
        const request = { type: "wall", group: this.group, since };
        const news = await this.orders.ask(request, "wall");
        for (let part = news; part.more;) {
            part = await this.orders.ask({ ...request, after: part.pupils.at(-1).session }, "wall");
            news.pupils.push(...part.pupils);
        }
        return news;
    }

    /** @param {News} news */
    show(news) {
        const { pupils, watched } = news;
        pupils.sort((one, other) => (one.name || one.user).localeCompare(other.name || other.user));
        this.showTiles(pupils);
        this.showNeeds(pupils.filter((pupil) => needOf(pupil) !== ""));
        this.showWatched(watched);
        const { error = "", line } = pupils.find(({ session }) => session === this.watched) || {};
        setWords(this.error, error && `Last error${line ? `, in line ${line}` : ""}: ${error}`);
        this.onNews(news);
    }

    /**
     * A watch ends with the link, so one that has gone is asked for once more.
     * @param {Watched} watched
     */
    showWatched(watched) {
        const hasGone = this.watched !== 0 && watched === null;
        if (hasGone && this.isWatchRenewed) {
            setWords(this.ending,
                "The watch is over: that terminal has gone, or is beyond your reach.");
            this.stepBack();
        } else if (hasGone) {
            this.orders.ask({ type: "watch", session: this.watched }, "done").catch(() => null);
        } else if (watched && watched.screen !== undefined) {
            setWords(this.screen, layOut(watched.screen));
        }
        this.isWatchRenewed = hasGone && !this.isWatchRenewed;
    }

    /**
     * A tile that is in its place is not moved, as that would take the keyboard from it.
     * @param {Pupil[]} pupils
     */
    showTiles(pupils) {
        for (const [number, tile] of this.tiles) {
            if (!pupils.some(({ session }) => session === number)) {
                tile.element.remove();
                this.tiles.delete(number);
            }
        }
        pupils.forEach((pupil, place) => {
            const tile = this.tiles.get(pupil.session) ||
                new Tile(() => this.watch(pupil.session, pupil.name || pupil.user));
            this.tiles.set(pupil.session, tile);
            tile.show(pupil);
            if (this.grid.children[place] !== tile.element) {
                this.grid.insertBefore(tile.element, this.grid.children[place] || null);
            }
        });
    }

    /** @param {Pupil[]} pupils Those who need help. */
    showNeeds(pupils) {
        const calls = pupils.sort((one, other) => Number(other.hand) - Number(one.hand))
            .map((pupil) => {
                const name = pupil.name || pupil.user;
                const call = buttonFor(`${name}, ${needOf(pupil)}`, "watch",
                    () => this.watch(pupil.session, name));
                call.dataset.need = pupil.hand ? "hand" : "error";
                return call;
            });
        const parts = calls.length > 0 || this.group === "" ? calls
            : [make("span", { className: "aside" }, "Nobody needs help.")];
        if (this.needs.textContent !== parts.map((part) => part.textContent).join("")) {
            redraw(this.needs, ...parts);
        }
    }

    /**
     * @param {number} session
     * @param {string} name
     */
    async watch(session, name) {
        const { look } = this;
        try {
            await this.orders.ask({ type: "watch", session }, "done");
        } catch (error) {
            this.say(reasonOf(error));
            return;
        }
        this.watched = session;
        if (look !== this.look && this.element.getClientRects().length === 0) {
            this.endWatch();
            return;
        }
        this.say("");
        this.title.textContent = `Watching ${name}`;
        [this.ending, this.screen].forEach((part) => part.replaceChildren());
        this.closeUp.hidden = false;
        this.grid.hidden = true;
        this.screen.focus();
        this.closeUp.scrollIntoView({ block: "nearest" });
        this.follow();
    }

    endWatch() {
        if (this.watched !== 0) {
            this.orders.ask({ type: "watch", session: 0 }, "done").catch(() => undefined);
        }
        this.watched = 0;
        this.closeUp.hidden = true;
        this.grid.hidden = false;
        [this.title, this.screen, this.error].forEach((part) => part.replaceChildren());
    }

    /** Goes from the watched screen back to its tile. */
    stepBack() {
        const tile = this.tiles.get(this.watched);
        const hadKeyboard = this.closeUp.contains(document.activeElement);
        this.endWatch();
        if (hadKeyboard) {
            (tile ? tile.element : /** @type {HTMLElement} */ (this.element.closest(".panel")))
                .focus();
        }
    }
}
