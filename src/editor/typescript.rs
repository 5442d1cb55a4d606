//! Generates the TypeScript types of what the server and the browser send each other.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use super::subject::Handler;

/// The declarations of some types, and of all that they refer to.
pub struct Declarations {
    config: Config,
    /// By the types' names.
    types: BTreeMap<String, String>,
    requests: String,
}

impl Default for Declarations {
    fn default() -> Self {
        Self {
            config: Config::new().with_large_int("number"),
            types: BTreeMap::new(),
            requests: String::new(),
        }
    }
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only a type of bob's own has a declaration.
        if T::output_path().is_some() && !self.types.contains_key(&T::ident(&self.config)) {
            let declaration = format!("export {}", T::decl(&self.config));
            self.types.insert(T::ident(&self.config), declaration);
            T::visit_dependencies(self);
        }
        T::visit_generics(self);
    }
}

impl Declarations {
    pub fn add<T: TS + 'static>(&mut self) {
        self.visit::<T>();
    }

    pub(super) fn add_request<Request: TS + 'static, Answer: TS + 'static>(
        &mut self,
        name: &str,
        _: Handler<Request, Answer>,
    ) {
        self.add::<Request>();
        self.add::<Answer>();
        let request = Request::name(&self.config);
        let answer = Answer::name(&self.config);
        self.requests += &format!("{name}: [{request}, {answer}]; ");
    }

    /// A file with one line for each type. Their comments stay in the Rust source.
    pub fn to_typescript(&self) -> String {
        let comment = regex::Regex::new(r"(?s)\s*/\*\*.*?\*/\s*").unwrap();

        let mut file = String::from(
            "// Generated from the Rust types of these names by `task browser-code`.\n\n",
        );
        for declaration in self.types.values() {
            file += comment.replace_all(declaration, " ").trim();
            file += "\n";
        }
        file + "\n// Each request, with what it sends besides its page's address and what it gets back.\n"
            + &format!("export type Requests = {{ {}}};\n", self.requests)
    }
}
