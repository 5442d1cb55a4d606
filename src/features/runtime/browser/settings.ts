// The project's settings. They arrive with the shared texts, so a page in the source language
// has none, and nothing on it is translated.

import type { Settings } from "./data";

export const settings = { attributes: {}, html: {}, foreign: {} } as Settings;
