//! Works out what one language has to ask of the engine, and what is known without it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::{Answer, Answers, Question, Recovered, RedoId};
use super::selection::Selection;
use crate::catalog::inventory::Item;
use crate::catalog::memory::{Memory, MemoryQuery};
use crate::catalog::resolve::State;
use crate::catalog::{Author, DataFile};
use crate::engines::{self, Allowance, Example, Text, Texts};

/// A longer example would take the room of the texts in a small model's prompt.
const LONGEST_EXAMPLE: usize = 200;

/// The work for one language.
#[derive(Default)]
pub struct LanguagePlan<'a> {
    /// Each question once, in page order.
    pub texts: Texts<'a>,
    /// What the file or the journal answers already.
    pub known: Answers,
    /// The number of questions that `--limit` leaves for another run.
    pub over_limit: usize,
    /// The number of people's outdated translations that stay as they are.
    pub spared: usize,
    /// The journal has answers that the file lacks, and that only a run with other flags stores.
    pub leaves_answers_unsaved: bool,
}

/// What a plan is made from.
pub struct Planner<'p> {
    pub selection: Selection<'p>,
    /// There is none without `--redo`, or in a dry run without an engine.
    pub redo: Option<RedoId>,
    pub allowance: &'p Allowance,
    pub recovered: FxHashMap<Question, Recovered>,
}

impl Planner<'_> {
    pub fn plan<'a>(mut self, data: &'a DataFile, items: &[Item<'a>]) -> LanguagePlan<'a> {
        let memory = Memory::of(data, items);
        let mut plan = LanguagePlan {
            leaves_answers_unsaved: self.leaves_answers_unsaved(items),
            ..LanguagePlan::default()
        };
        let mut asked = FxHashSet::default();

        for (position, item) in items.iter().enumerate() {
            if !self.selection.wants(item) {
                if self.selection.spares(item) {
                    plan.spared += 1;
                }
                continue;
            }
            let question = self.selection.question(item.entry);
            if asked.contains(&question) {
                continue;
            }

            if let Some(answer) = self.known_answer(item, &question, &memory) {
                add_known(&mut plan.known, question, answer);
            } else if !plan.known.contains_key(&question) {
                let text = Text {
                    entry: item.entry,
                    page: item.first_use.page,
                    note: question.note.clone(),
                    position,
                };
                if self.allowance.spend(text.characters()) {
                    plan.texts.push(text);
                } else {
                    plan.over_limit += 1;
                }
                asked.insert(question);
            }
        }
        plan
    }

    fn leaves_answers_unsaved(&self, items: &[Item]) -> bool {
        if self.recovered.is_empty() {
            return false;
        }

        let mut saved = FxHashSet::default();
        let mut passed_over = FxHashSet::default();
        for item in items {
            let question = self.selection.question(item.entry);
            let Some(Recovered { answer, .. }) = self.recovered.get(&question) else {
                continue;
            };

            if item.unit().and_then(|unit| unit.text) == Some(&answer.text) {
                saved.insert(question);
            } else if self.selection.passes_over(item) {
                passed_over.insert(question);
            }
        }
        !passed_over.is_subset(&saved)
    }

    fn known_answer(
        &mut self,
        item: &Item,
        question: &Question,
        memory: &Memory,
    ) -> Option<Answer> {
        let is_redo = self.selection.redoes_machine_text;
        let is_sound = |text: &str| engines::check(item.entry, text).is_ok();

        let search = MemoryQuery {
            entry: item.entry,
            heeds_guidance: self.selection.heeds_guidance,
            takes_machine_text: !is_redo,
        };
        if let Some((text, author)) = memory.find(&search)
            && is_sound(text)
        {
            let text = text.to_owned();
            return Some(Answer { text, author });
        }

        // `--redo` goes on where it was stopped. The answers of any other run are what it replaces.
        let Recovered { answer, redo } = self.recovered.remove(question)?;
        let is_of_this_redo = redo.is_some() && redo == self.redo;
        if is_sound(&answer.text) && (is_of_this_redo || !is_redo) {
            return Some(answer);
        }
        None
    }
}

/// An answer counts as a person's only if it does for every unit that asks the question.
fn add_known(known: &mut Answers, question: Question, answer: Answer) {
    if answer.author != Author::Person || !known.contains_key(&question) {
        known.insert(question, answer);
    }
}

/// The short translations that people have made, in page order.
pub fn examples(items: &[Item]) -> Vec<Example> {
    let mut examples = Vec::new();
    for (position, item) in items.iter().enumerate() {
        let source = item.entry.source();
        if item.resolution.state == State::Translated
            && item.entry.key.is_prose()
            && let Some(translation) = &item.resolution.text
            && !translation.is_empty()
            && source.len() <= LONGEST_EXAMPLE
        {
            examples.push(Example {
                position,
                source: source.to_owned(),
                translation: translation.to_string(),
            });
        }
    }
    examples
}
