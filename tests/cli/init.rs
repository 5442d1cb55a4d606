//! `bob init` looks at the site, and writes the settings that it needs.
