// Where the card goes, so that the text which it is open on stays in sight.
//
// The card is never made lower for that, since it holds all that a translator needs, and the page only
// shows the result. If it fits on no side it gets wider, and if that does not help it covers some text.

import { putAt, scrolls } from "./dom";
import { overlap, TOOLBAR } from "./geometry";

export type Side = "below" | "above" | "right" | "left";
export type Spot = { side: Side; area: DOMRect };

/** The space between the card and the text or the screen's edge. */
const GAP = 12;
/** The card gets wider only where it has this much room, which is enough for two columns. */
const ROOM_FOR_WIDE = 720;

export class Placement {
  /** The card stays on this side while no other is better, so that it does not jump. */
  #side: Side | null = null;
  #card: HTMLElement;

  constructor(card: HTMLElement) {
    this.#card = card;
  }

  /** Forgets where the card was, as it opens on another text. */
  reset(): void {
    this.#side = null;
    this.#card.classList.remove("wide");
  }

  /**
   * @param text Its box in the window, if it can be seen.
   * @param free The part of the window that can be seen, and that the side panel leaves.
   */
  putBeside(text: DOMRect | null, free: DOMRect): void {
    const card = this.#card;
    const room = new DOMRect(free.x + GAP, free.y + GAP, free.width - 2 * GAP, free.height - GAP - TOOLBAR);
    card.style.setProperty("--room-width", `${room.width}px`);
    card.style.setProperty("--room-height", `${room.height}px`);

    // Each change of its width breaks the lines anew, so a card that has got wide stays so.
    if (room.width < ROOM_FOR_WIDE) {
      card.classList.remove("wide");
    } else if (scrollsInside(card) || (text && overlap(this.#bestSpot(text, room).area, text) > 0)) {
      card.classList.add("wide");
    }

    if (text) {
      const { side, area } = this.#bestSpot(text, room);
      this.#side = side;
      putAt(card, area.left, area.top);
    } else {
      const area = this.#areaAt(room.left + (room.width - card.offsetWidth) / 2, free.top + free.height / 6, room);
      putAt(card, area.left, area.top);
    }
  }

  /** The first of those that cover the least of the text. */
  #bestSpot(text: DOMRect, room: DOMRect): Spot {
    const { offsetWidth, offsetHeight } = this.#card;
    const left = document.dir === "rtl" ? text.right - offsetWidth + GAP : text.left - GAP;

    const below: Spot = { side: "below", area: this.#areaAt(left, text.bottom + GAP, room) };
    const spots: Spot[] = [
      below,
      { side: "above", area: this.#areaAt(left, text.top - GAP - offsetHeight, room) },
      { side: "right", area: this.#areaAt(text.right + GAP, text.top - GAP, room) },
      { side: "left", area: this.#areaAt(text.left - GAP - offsetWidth, text.top - GAP, room) },
    ];

    let best = spots.find((spot) => spot.side === this.#side) ?? below;
    for (const spot of spots) {
      if (overlap(spot.area, text) < overlap(best.area, text)) best = spot;
    }
    return best;
  }

  /** What the card takes up if it is put as near to this corner as the room allows. */
  #areaAt(left: number, top: number, room: DOMRect): DOMRect {
    const { offsetWidth, offsetHeight } = this.#card;
    const x = Math.max(room.left, Math.min(left, room.right - offsetWidth));
    const y = Math.max(room.top, Math.min(top, room.bottom - offsetHeight));
    return new DOMRect(x, y, offsetWidth, offsetHeight);
  }
}

/** Whether the window is too low for all that it holds. */
function scrollsInside(card: HTMLElement): boolean {
  return [...card.querySelectorAll(".middle, #source, .field")].some(scrolls);
}
