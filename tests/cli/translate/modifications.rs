//! The `modifications` of a language file, which add, remove and change elements.

use super::prepared::page;

#[test]
fn modifications_remove_and_add_elements_and_set_attributes() {
    let changes = r##"{remove: [.ad], add: [{selector: "#x", html: <b>New</b>}], attributes: [{selector: "#x > b", name: class, value: n}]}"##;

    page(r#"<main><p class="ad">Buy</p><div id="x">Hi</div></main>"#)
        .set("modifications", changes)
        .gives(r#"<main><div id="x">Hi<b class="n">New</b></div></main>"#);
}

#[test]
fn modifications_take_positions_and_reach_into_templates() {
    let add = ["prepend", "before", "after"]
        .map(|position| format!("{{selector: p, html: {position}, position: {position}}}"))
        .join(",");

    page("<template><p>-</p></template>")
        .set("modifications", &format!("{{add: [{add}], remove: .none}}"))
        .warns(
            "`.none` matches nothing",
            "<template>before<p>prepend-</p>after</template>",
        );
}
