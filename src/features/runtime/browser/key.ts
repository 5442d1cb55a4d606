// Keys, under which sentences are looked up: their text, with marks where elements start and end.
//
// `Read <a1>the terms</a1>.<br2/>` has the key `Read ␁the terms␂.␁␂`. Neither the names of the
// elements nor comments are in it, since a server and a browser write different comments.

export const OPEN = "\x01";
export const CLOSE = "\x02";
/** In a regular expression, a character that is not a mark. */
export const PLAIN = `[^${OPEN}${CLOSE}]`;

const INNERMOST = new RegExp(`${OPEN}${PLAIN}*${CLOSE}`, "g");

/** Folds white space as a browser does, which leaves no-break spaces alone. `\t-\r` spans the line ends. */
export const fold = (text: string): string => text.replace(/[ \t-\r]{2,}|[\t-\r]/g, " ").replace(/^ | $/g, "");

/** A key without the content of its innermost elements. */
export const outline = (key: string): string => key.replace(INNERMOST, OPEN + CLOSE);
