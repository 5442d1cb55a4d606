//! The plan of a site, which `build`, `serve` and `check` all render.
//!
//! [`Site::load`] loads the workspace and makes the plan of it. Neither changes afterwards.
//!
//! | Question | Answered by |
//! |---|---|
//! | In which order is the plan made? | `load` |
//! | What may a page know of the rest of the site? | [`Plan`] in `plan` |
//! | Which files exist, and do two want one path? | [`SiteFiles`] in `files` |
//! | Which files does bob make itself? | `generated`, `entrance` |
//! | Which pages are translated too little to be advertised? | `advertising` |
//! | What are the bytes of a page or document? | [`Renderer`] in `renderer`, with `writer` for the hooks |
//! | What would a build refuse, and how much is translated? | `check` |

mod advertising;
pub mod check;
mod entrance;
mod files;
mod generated;
mod load;
mod plan;
mod renderer;
mod writer;

pub use files::PlannedFile;
pub use load::Site;
pub use renderer::Renderer;
