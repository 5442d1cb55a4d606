// Translates the content of one container: cuts its children into runs, and takes each in turn.

import { adopt, isAsParsed } from "./adopt";
import { built, type Match } from "./dictionary";
import { isElement, matches } from "./elements";
import { isTranslated, reading, translationOf } from "./recognize";
import { enter, offersText, type Scope, scopeIn } from "./scope";
import { endsSentence, findSentence, isContainer, type Sentence } from "./sentence";
import { settings } from "./settings";
import { arrange, differ, isOverwritten, orders, restore, showSource, sourceChildren } from "./source";
import { write } from "./write";

/** The children of one parent, as far as they have been translated. */
interface Layout {
  parent: Node;
  scope: Scope;
  source: Node[];
  shown: Node[];
}

/** Containers inside `parent` are left alone, so a change costs only the sentences around it. */
export function translateContent(parent: Node, scope: Scope): void {
  const children = sourceChildren(parent);
  const layout: Layout = { parent, scope, source: [], shown: [] };
  let run: Node[] = [];

  for (const child of children) {
    const endsRun = endsSentence(child);
    if (!endsRun) run.push(child);
    if (run.length > 0 && (endsRun || settings.cutsAtNodes)) {
      takeRun(run, layout);
      run = [];
    }
    if (endsRun) {
      layout.source.push(child);
      layout.shown.push(child);
    }
  }
  if (run.length > 0) takeRun(run, layout);

  if (orders.has(parent) || differ(children, layout.shown)) arrange(parent, layout.source, layout.shown);
}

/** Translates the sentence in a run of inline siblings, and adds the run to `layout`. */
function takeRun(run: Node[], layout: Layout): void {
  const { parent, scope } = layout;
  const sentence = offersText(parent, scope) ? findSentence(run, scope) : undefined;
  let match: Match | undefined;

  if (sentence) {
    const isSource = run.some(isOverwritten);
    const unit = built.get(sentence.key);

    if (!isTranslated(sentence.key, isSource)) {
      match = translationOf(sentence.key, sentence.inlines);
    } else if (unit && !isSource && isAsParsed(run)) {
      // It came translated with the HTML, so the text around it most likely did too.
      reading.isBuiltPage = true;
      takeRun(adopt(run, sentence, unit), layout);
      return;
    }
  }

  const { start = 0, end = 0 } = sentence ?? {};
  run.forEach((node, at) => {
    layout.source.push(node);

    if (at < start || at >= end) {
      takeAlone(node, scope);
      layout.shown.push(node);
    } else if (!match) {
      showSource(node);
      layout.shown.push(node);
    } else if (at === start) {
      layout.shown.push(...translate(run, sentence as Sentence, match, parent));
    }
  });

  // An element whose content the translation does not give may have a sentence of its own.
  sentence?.inlines.forEach(({ element, holder }, id) => {
    if (!holder || match?.changed?.[id]) takeAlone(element, scopeIn(element.parentNode as Node));
    else if (!match) restore(holder);
  });
}

/** Takes a node that is no part of a sentence, but may hold one. */
function takeAlone(node: Node, outer: Scope): void {
  if (isContainer(node)) showSource(node);
  else translateContent(node, enter(node as Element, outer));
}

/** Returns the nodes of the sentence as they are to be shown. */
function translate(run: Node[], sentence: Sentence, match: Match, parent: Node): Node[] {
  const { start, end, before, after, key } = sentence;

  // An option without a value sends its text to the server.
  if (isElement(parent) && matches(parent, "option:not([value])")) {
    parent.setAttribute("value", key);
  }
  return write(run.slice(start, end), [before, ...match.parts, after], sentence, match);
}
