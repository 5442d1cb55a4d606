//! Checks that no two things want one file of the built site, and that every page can be reached.

use super::routes::{DocumentId, Route, Routes};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::files::Claims;

/// What wants to be written to a file of the built site.
#[derive(Clone, Copy)]
enum Owner {
    Asset,
    Page(Route),
    Document(DocumentId),
}

impl Routes {
    pub fn check(&self, problems: &mut Diagnostics) {
        let assets = self
            .asset_copies()
            .into_keys()
            .map(|path| (path, Owner::Asset));
        let pages = self
            .all()
            .map(|route| (self.export(route), Owner::Page(route)));

        let documents = self
            .placements()
            .map(|placement| (placement.export, Owner::Document(placement.document)));

        let mut claims = Claims::default();
        for (path, owner) in assets.chain(pages).chain(documents) {
            if let Owner::Page(route) = owner {
                self.require_within_host(route, path.as_str(), problems);
            }
            if let Some((first, second)) = claims.claim(&path, owner, problems) {
                problems.push(self.conflict(*first, second, path.as_str()));
            }
        }
    }

    fn require_within_host(&self, route: Route, export: &str, problems: &mut Diagnostics) {
        let folder = self.editions[route.edition].host_folder();
        if !export.starts_with(folder) {
            let page = self.describe(Owner::Page(route));
            let cause =
                format!("{page} has the export {export}, which is not on the language's host");
            problems.push(
                Diagnostic::error(cause).hint(format!("under `hosts`, start it with {folder}")),
            );
        }
    }

    fn conflict(&self, first: Owner, second: Owner, path: &str) -> Diagnostic {
        let mut hint = "change an `export`, or move the file out of the source folder".to_owned();
        if matches!(first, Owner::Page(route) if route.edition == self.source) {
            hint += "; if it was written for that language, give it that `lang` and set `own_pages: true`";
        }

        let first = self.describe(first);
        let second = self.describe(second);
        Diagnostic::error(format!("{first} and {second} both have the export {path}")).hint(hint)
    }

    fn describe(&self, owner: Owner) -> String {
        let route = match owner {
            Owner::Page(route) => route,
            Owner::Asset => return "an asset".to_owned(),
            Owner::Document(id) => return format!("the document {}", self.documents[id]),
        };
        let page = &self.pages[route.page];
        match &self.editions[route.edition].file {
            Some(file) if !self.is_own_page(route.page) => format!("{page} in {}", file.display()),
            _ => format!("the page {page}"),
        }
    }
}
