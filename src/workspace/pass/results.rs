//! Reads what a pass has found out of its records.

use super::records::{EditionRecord, PassRecords};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::ids::Id;
use crate::catalog::PageId;
use crate::routes::EditionId;
use crate::workspace::loader::Workspace;

impl<P> PassRecords<P> {
    fn of(&self, workspace: &Workspace, edition: EditionId) -> Option<&EditionRecord<P>> {
        self.0.get(workspace.languages[edition].file.name())
    }

    /// The problems of an edition, in the order in which a pass meets them.
    pub fn problems(&self, workspace: &Workspace, edition: EditionId) -> Vec<Diagnostic> {
        let mut lists = Vec::new();
        if let Some(record) = self.of(workspace, edition) {
            lists.extend(record.opening.iter().map(|opening| &opening.problems));
            lists.extend(record.pages.iter().flatten().map(|page| &page.problems));
            lists.extend(record.closing.iter().map(|closing| &closing.problems));
        }
        lists
            .into_iter()
            .flat_map(Diagnostics::iter)
            .cloned()
            .collect()
    }

    pub fn products_of_pages(
        &self,
        workspace: &Workspace,
        edition: EditionId,
    ) -> Vec<(PageId, &P)> {
        let pages = self
            .of(workspace, edition)
            .into_iter()
            .flat_map(|record| &record.pages);

        let mut products = Vec::new();
        for (index, page) in pages.enumerate() {
            if let Some(page) = page {
                products.push((PageId::from_index(index), &page.product));
            }
        }
        products
    }

    /// Those of an edition's pages, and then that of closing it.
    pub fn products_of(
        &mut self,
        workspace: &Workspace,
        edition: EditionId,
    ) -> impl Iterator<Item = &mut P> {
        let record = self.0.get_mut(workspace.languages[edition].file.name());
        record.into_iter().flat_map(EditionRecord::products_mut)
    }

    pub fn products_mut(&mut self) -> impl Iterator<Item = &mut P> {
        self.0.values_mut().flat_map(EditionRecord::products_mut)
    }
}

impl<P> EditionRecord<P> {
    fn products_mut(&mut self) -> impl Iterator<Item = &mut P> {
        let pages = self
            .pages
            .iter_mut()
            .flatten()
            .map(|page| &mut page.product);
        pages.chain(self.closing.iter_mut().map(|closing| &mut closing.product))
    }
}
