//! Reads the rows of a glossary, and tells from its header which column is which.
//!
//! The header is the first row that names a language after its first cell, and the separator is
//! the one that makes such a row. All above it is a title. A column that names no language is
//! taken for remarks.

use super::terms::folded;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::source::{SourceFile, Span};
use crate::files::composed;

const SEPARATORS: [u8; 4] = *b",;\t|";

/// How many rows that are not empty may stand above the header.
const MOST_TITLE_ROWS: usize = 20;

/// A glossary's rows below its header.
pub(super) struct Table<'f> {
    pub file: &'f SourceFile,
    pub source_column: usize,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

/// The column of one language.
pub(super) struct Column {
    pub language: Language,
    pub index: usize,
}

/// A row that is not empty, without the empty cells at its end.
pub(super) struct Row {
    /// White space in them is folded, and accents are composed.
    cells: Vec<String>,
    pub span: Span,
    /// A cell has both a line end and the separator, so it has probably swallowed other rows.
    has_open_quote: bool,
}

impl Row {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", String::as_str)
    }
}

/// One way to read the file, which has a header.
struct Reading {
    header: Row,
    columns: Vec<Column>,
    separator: u8,
}

impl<'f> Table<'f> {
    pub fn read(file: &'f SourceFile, source: &Language, languages: &[Language]) -> Result<Self> {
        let mut known = vec![source.clone()];
        known.extend_from_slice(languages);

        let readings = SEPARATORS.iter();
        let readings = readings.filter_map(|&separator| find_header(file, separator, &known));
        let Some(reading) = readings.min_by_key(|reading| reading.header.span.start()) else {
            let error = Diagnostic::error("the glossary has no row that names its languages");
            let hint = "start it with a row such as `en,de,fr`, and save it as CSV";
            return Err(error.in_file(file.path()).hint(hint));
        };
        let header = &reading.header;

        let mut columns = reading.columns;
        let Some(source_column) = take_source_column(&mut columns, header, source) else {
            let cause = format!("the glossary has no column for {source}, the site's language");
            let hint = format!("head the column of the source terms with `{source}`");
            return Err(Diagnostic::error(cause).at(file, header.span).hint(hint));
        };
        for (position, column) in columns.iter().enumerate() {
            let mut earlier = columns.iter().take(position);
            if earlier.any(|other| other.language == column.language) {
                let cause = format!("the glossary has two columns for {}", column.language);
                let error = Diagnostic::error(cause).at(file, header.span);
                return Err(error.hint("keep one of them"));
            }
        }

        let mut rows: Vec<Row> = rows(file, reading.separator).collect();
        rows.retain(|row| row.span.start() > header.span.start() && row.cells != header.cells);
        for row in &rows {
            check_cells(file, row, header)?;
        }

        Ok(Self {
            file,
            source_column,
            columns,
            rows,
        })
    }
}

fn rows(file: &SourceFile, separator: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(file.text().as_bytes());

    // Text in memory cannot fail to be read, and a flexible reader takes any row.
    let records = reader.into_records().flatten();
    let rows = records.map(move |record| row_of(&record, file, separator));
    rows.filter(|row| !row.cells.is_empty())
}

fn row_of(record: &csv::StringRecord, file: &SourceFile, separator: u8) -> Row {
    let mut cells = Vec::new();
    let mut has_open_quote = false;
    for cell in record {
        has_open_quote |= cell.contains(['\n', '\r']) && cell.contains(char::from(separator));
        cells.push(tidy(cell));
    }
    while cells.last().is_some_and(String::is_empty) {
        cells.pop();
    }

    // A record's position is before the empty lines above it.
    let offset = record.position().map_or(0, |position| position.byte());
    let onwards = Span::new(offset as usize, file.text().len());
    Row {
        cells,
        span: Span::at(onwards.trimmed(file.text()).start()),
        has_open_quote,
    }
}

fn tidy(cell: &str) -> String {
    // Quotes count only at the very start of a cell, but people type a space after the comma.
    let mut cell = cell;
    if cell.starts_with(' ')
        && let Some(inner) = cell.trim().strip_prefix('"')
        && let Some(inner) = inner.strip_suffix('"')
    {
        cell = inner;
    }

    let visible = cell.replace(['\u{feff}', '\u{200b}', '\u{1a}', '\0'], "");
    let words: Vec<&str> = visible.split_whitespace().collect();
    composed(&words.join(" ")).into_owned()
}

fn find_header(file: &SourceFile, separator: u8, known: &[Language]) -> Option<Reading> {
    for row in rows(file, separator).take(MOST_TITLE_ROWS + 1) {
        let mut columns = Vec::new();
        for (index, cell) in row.cells.iter().enumerate() {
            if let Some(language) = language_of(cell, known) {
                columns.push(Column { language, index });
            }
        }

        if columns.iter().any(|column| column.index > 0) {
            return Some(Reading {
                header: row,
                columns,
                separator,
            });
        }
    }
    None
}

/// Reads `de`, `de_DE`, `German`, `Deutsch` or `German (de)`.
fn language_of(heading: &str, known: &[Language]) -> Option<Language> {
    let in_brackets = heading
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once('('));
    let tag = in_brackets.map_or(heading, |(_, tag)| tag);

    // Many words of three letters are the tag of some language.
    if let Ok(language) = tag.parse::<Language>()
        && (known.contains(&language) || language.primary().len() == 2 && language.is_known())
    {
        return Some(language);
    }

    let heading = folded(heading);
    let is_heading = |name: &str| folded(name) == heading;
    for language in known {
        let bare: Language = language.primary().parse().ok()?;
        if is_heading(&bare.own_name()) || bare.english_name().is_some_and(is_heading) {
            return Some(bare);
        }
        if is_heading(&language.own_name()) {
            return Some(language.clone());
        }
    }
    None
}

/// The source terms are under the source language, or else in the first column that is in use.
/// There are none if that column is another language's.
fn take_source_column(columns: &mut Vec<Column>, header: &Row, source: &Language) -> Option<usize> {
    let is_source = |column: &Column| column.language.means_the_same_as(source);
    let is_bare_source = |column: &Column| column.language.as_str() == source.primary();
    let named = columns.iter().find(|column| is_source(column));
    let named = named.or_else(|| columns.iter().find(|column| is_bare_source(column)));

    let first_heading = header.cells.iter().position(|cell| !cell.is_empty());
    let first_heading = first_heading.unwrap_or_default();
    let first = columns.iter().find(|column| column.index == first_heading);
    let index = match (named, first) {
        (Some(column), _) => column.index,
        // The cell above the terms may be left empty, as in `,de,fr`.
        (None, Some(_)) if first_heading > 0 => first_heading - 1,
        (None, Some(column)) if column.language.primary() != source.primary() => return None,
        (None, _) => first_heading,
    };

    columns.retain(|column| column.index != index);
    Some(index)
}

fn check_cells(file: &SourceFile, row: &Row, header: &Row) -> Result<()> {
    // A remark may well have both a line end and a comma, but then the row has all its cells.
    let has_swallowed_cells = row.has_open_quote && row.cells.len() < header.cells.len();
    if has_swallowed_cells || is_unclosed(file, row) {
        let error = Diagnostic::error("a quote in this row is not closed").at(file, row.span);
        return Err(error.hint("close it, and double each quote that is part of a term"));
    }
    if row.cells.len() > header.cells.len() {
        let error = Diagnostic::error("this row has more cells than the header").at(file, row.span);
        return Err(error.hint("put a term with a comma in quotes, or give the column a heading"));
    }
    Ok(())
}

/// Whether a cell that looks as if it had swallowed rows runs to the end of the file.
fn is_unclosed(file: &SourceFile, row: &Row) -> bool {
    if !row.has_open_quote {
        return false;
    }
    let onwards = Span::new(row.span.start(), file.text().len()).of(file.text());
    onwards.matches('"').count() % 2 == 1
}
