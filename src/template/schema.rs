//! Which values of schema.org's vocabulary are prose, whether in JSON-LD or in `itemprop` metas.
//!
//! The lists name what is prose, so a property or type that bob does not know stays as it is. A
//! `name` is prose only on some types: that of a recipe is, and that of its author is not.

use crate::html::Element;

/// The properties whose values are prose on any type.
const PROSE: [&str; 27] = [
    "abstract",
    "accessibilitySummary",
    "alternativeHeadline",
    "articleBody",
    "articleSection",
    "caption",
    "description",
    "disambiguatingDescription",
    "headline",
    "ingredients",
    "jobBenefits",
    "jobTitle",
    "keywords",
    "qualifications",
    "recipeCategory",
    "recipeCuisine",
    "recipeIngredient",
    "recipeInstructions",
    "recipeYield",
    "responsibilities",
    "reviewBody",
    "servesCuisine",
    "serviceType",
    "slogan",
    "text",
    "title",
    "transcript",
];

const NAMES: [&str; 2] = ["name", "alternateName"];

/// How the types end whose name is a title or a label. `Page` covers `WebPage` and `FAQPage`.
const TITLED_TYPE_ENDINGS: [&str; 31] = [
    "Answer",
    "Article",
    "Blog",
    "Catalog",
    "Course",
    "CreativeWork",
    "Dataset",
    "Episode",
    "Event",
    "Gallery",
    "Guide",
    "HowTo",
    "HowToSection",
    "HowToStep",
    "HowToSupply",
    "HowToTool",
    "List",
    "ListItem",
    "Menu",
    "MenuItem",
    "MenuSection",
    "NavigationElement",
    "Object",
    "Offer",
    "Page",
    "Posting",
    "Product",
    "Question",
    "Recipe",
    "Review",
    "WebSite",
];

/// The thing that a property belongs to.
pub struct PropertyOwner<'t> {
    /// Its types, each as a name or an address.
    pub types: &'t [&'t str],
    /// The property whose value it is. The thing that the page is about has none.
    pub property: Option<&'t str>,
}

impl PropertyOwner<'_> {
    fn has_prose_name(&self) -> bool {
        if self.types.is_empty() {
            // The `item` of a breadcrumb is a page, and seldom says so.
            return matches!(self.property, None | Some("item"));
        }
        self.types.iter().all(|name| is_titled_type(name))
    }
}

fn is_titled_type(name: &str) -> bool {
    // Other types that end so are organizations, such as `FinancialService`.
    bare(name) == "Service" || TITLED_TYPE_ENDINGS.iter().any(|end| name.ends_with(end))
}

/// The `name` of `https://schema.org/name` or `schema:name`.
fn bare(term: &str) -> &str {
    term.rsplit_once(['/', ':']).map_or(term, |(_, name)| name)
}

pub fn is_prose(property: &str, value: &str, owner: &PropertyOwner) -> bool {
    let property = bare(property);
    let takes_prose =
        PROSE.contains(&property) || (NAMES.contains(&property) && owner.has_prose_name());

    takes_prose && value.contains(char::is_alphabetic) && !is_address(value)
}

/// Several properties, such as `keywords`, take either text or a URL.
fn is_address(value: &str) -> bool {
    let value = value.trim();
    let is_one_word = !value.contains(char::is_whitespace);
    is_one_word && (value.contains("://") || value.starts_with('/'))
}

/// Whether the element is a `meta` whose `itemprop` makes its `content` prose.
pub fn is_prose_meta(element: Element) -> bool {
    if !element.is("meta") {
        return false;
    }
    let Some(properties) = element.attribute("itemprop") else {
        return false;
    };
    let content = element.attribute("content").unwrap_or_default();

    let scope = element
        .ancestors()
        .find(|ancestor| ancestor.attribute("itemscope").is_some());
    let of_scope = |name| scope?.attribute(name);
    let types = of_scope("itemtype").unwrap_or_default();
    let types: Vec<&str> = types.split_ascii_whitespace().collect();
    let owner = PropertyOwner {
        types: &types,
        property: of_scope("itemprop"),
    };

    properties
        .split_ascii_whitespace()
        .any(|property| is_prose(property, content, &owner))
}
