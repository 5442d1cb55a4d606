// Shows word by word how one source differs from another.

import { element } from "./dom";
import { withoutTags } from "./parts";

export type Run = { change: "same" | "del" | "ins"; words: string };

/** Longer texts would take too long to compare, and are shown as replaced whole. */
const MOST_PAIRS_OF_WORDS = 4_000_000;

/** @param language It decides what a word is. */
export function drawChanges(old: string, now: string, language: string): (HTMLElement | string)[] {
  const segmenter = new Intl.Segmenter(language, { granularity: "word" });
  const wordsOf = (text: string) => [...segmenter.segment(withoutTags(text))].map((one) => one.segment);

  const runs = compare(wordsOf(old), wordsOf(now));
  const drawn = [];
  for (const [index, run] of runs.entries()) {
    const previous = runs[index - 1];
    if (previous && wouldRunTogether(previous, run)) drawn.push(" ");
    drawn.push(run.change === "same" ? run.words : element(run.change, {}, run.words));
  }
  return drawn;
}

/** Old words and the new ones in their place have no space between them in either text. */
function wouldRunTogether(first: Run, second: Run): boolean {
  if (first.change === "same" || second.change === "same") return false;
  return /\S$/.test(first.words) && /^\S/.test(second.words);
}

function compare(old: string[], now: string[]): Run[] {
  if (old.length * now.length > MOST_PAIRS_OF_WORDS) {
    return [
      { change: "del", words: old.join("") },
      { change: "ins", words: now.join("") },
    ];
  }

  const common = commonLengths(old, now);
  const runs: Run[] = [];
  let inOld = 0;
  let inNow = 0;
  while (inOld < old.length || inNow < now.length) {
    const isRemoved = inOld < old.length && common(inOld + 1, inNow) >= common(inOld, inNow + 1);
    let change: Run["change"] = isRemoved ? "del" : "ins";
    if (old[inOld] === now[inNow]) change = "same";

    const words = (change === "ins" ? now[inNow] : old[inOld]) ?? "";
    if (change !== "ins") inOld += 1;
    if (change !== "del") inNow += 1;

    const last = runs.at(-1);
    if (last?.change === change) {
      last.words += words;
    } else {
      runs.push({ change, words });
    }
  }
  return runs;
}

/** Tells for any two positions how many words the rests of the two texts have in common. */
function commonLengths(old: string[], now: string[]): (inOld: number, inNow: number) => number {
  const width = now.length + 2;
  const table = new Uint16Array((old.length + 2) * width);
  const at = (inOld: number, inNow: number) => table[inOld * width + inNow] ?? 0;

  for (let inOld = old.length - 1; inOld >= 0; inOld -= 1) {
    for (let inNow = now.length - 1; inNow >= 0; inNow -= 1) {
      const without = Math.max(at(inOld + 1, inNow), at(inOld, inNow + 1));
      table[inOld * width + inNow] = old[inOld] === now[inNow] ? at(inOld + 1, inNow + 1) + 1 : without;
    }
  }
  return at;
}
