//! Stand-ins for the three services. They follow the published contracts, reject what those do
//! not allow, and translate by writing in capitals.

use serde_json::{Value, json};

use super::server::{Reply, Request};

pub const KEY: &str = "0a1b2c3d-secret-4e5f-6a7b-8c9d0e1f:fx";

/// Writes all in capitals but tags, entities and variables.
pub fn shout(text: &str) -> String {
    let mut shouted = String::new();
    let mut closer = None;
    for (offset, c) in text.char_indices() {
        let is_entity = ["&amp;", "&lt;", "&gt;"]
            .iter()
            .any(|entity| text[offset..].starts_with(entity));
        match (closer, c) {
            (None, '<') => closer = Some('>'),
            (None, '{') => closer = Some('}'),
            (None, '&') if is_entity => closer = Some(';'),
            (Some(end), _) if end == c => closer = None,
            _ => {}
        }

        if closer.is_some() {
            shouted.push(c);
        } else {
            shouted.extend(c.to_uppercase());
        }
    }
    shouted
}

pub fn strings(list: &Value) -> Vec<String> {
    serde_json::from_value(list.clone()).unwrap_or_default()
}

fn is_json_post(request: &Request, path: &str, fields: &[&str]) -> bool {
    let has_known_fields = request
        .body
        .as_object()
        .is_some_and(|body| body.keys().all(|key| fields.contains(&key.as_str())));

    request.method == "POST"
        && request.path == path
        && request.header("content-type") == Some("application/json")
        && has_known_fields
}

pub fn deepl(request: &Request) -> Reply {
    deepl_with(request, shout)
}

pub fn deepl_with(request: &Request, translate: impl Fn(&str) -> String) -> Reply {
    const FIELDS: [&str; 10] = [
        "text",
        "source_lang",
        "target_lang",
        "context",
        "formality",
        "glossary_id",
        "custom_instructions",
        "tag_handling",
        "tag_handling_version",
        "non_splitting_tags",
    ];
    let refuse = |status, message: &str| Reply::new(status, json!({"message": message}));
    let body = &request.body;
    let texts = strings(&body["text"]);
    let target = body["target_lang"].as_str().unwrap_or_default();

    if request.header("authorization") != Some(&format!("DeepL-Auth-Key {KEY}")) {
        return refuse(403, "Forbidden");
    }
    if request.size > 128 * 1024 {
        return refuse(413, "Request too large");
    }
    if !is_json_post(request, "/v2/translate", &FIELDS) || !(1..=50).contains(&texts.len()) {
        return refuse(400, "Bad request");
    }
    if body["source_lang"] != "EN" || !["DE", "DE-CH", "FR", "PL", "PT-BR", "SR"].contains(&target)
    {
        return refuse(400, "Value for 'target_lang' not supported.");
    }
    if body["tag_handling"] != "xml" || body["tag_handling_version"] != "v2" {
        return refuse(400, "Value for 'tag_handling' not supported.");
    }
    if !matches!(
        body["formality"].as_str(),
        None | Some("prefer_more" | "prefer_less")
    ) {
        return refuse(400, "'formality' is not supported for given 'target_lang'.");
    }
    if !body["custom_instructions"].is_null() && !["DE", "FR"].contains(&target) {
        return refuse(
            400,
            "'custom_instructions' is not supported for this language.",
        );
    }

    let mut translations = Vec::new();
    for text in texts {
        if roxmltree::Document::parse(&format!("<all>{text}</all>")).is_err() {
            return Reply::new(400, json!({"Message": "Tag handling parsing failed"}));
        }
        // Nothing protects a variable that is sent as it is.
        let text = translate(&text.replace('{', "("));
        translations.push(json!({"detected_source_language": "EN", "text": text}));
    }
    Reply::new(200, json!({"translations": translations}))
}

pub fn libretranslate(request: &Request) -> Reply {
    let refuse = |message: &str| Reply::new(400, json!({"error": message}));
    if request.method == "GET" && request.path == "/languages" {
        let english = json!({"code": "en", "name": "English", "targets": ["de", "fr", "zh-Hant"]});
        return Reply::new(200, json!([english]));
    }

    let body = &request.body;
    let fields = ["q", "source", "target", "format", "api_key"];
    let texts = strings(&body["q"]);
    if !is_json_post(request, "/translate", &fields) || texts.is_empty() {
        return refuse("Invalid request: missing q parameter");
    }
    let target = body["target"].as_str().unwrap_or_default();
    if body["source"] != "en" || !["de", "fr", "zh-Hant"].contains(&target) {
        return refuse("language is not supported");
    }
    if body["format"] != "html" {
        return refuse("format is not supported");
    }

    let decoded = |text: &String| {
        let text = shout(&text.replace('{', "("));
        text.replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&")
    };
    let translated: Vec<String> = texts.iter().map(decoded).collect();
    Reply::new(200, json!({"translatedText": translated}))
}

/// The JSON in the user's message.
pub fn question(request: &Request) -> Value {
    let content = request.body["messages"][1]["content"].as_str();
    serde_json::from_str(content.unwrap_or_default()).unwrap_or_default()
}

pub fn completion(content: &str, finish_reason: &str) -> Reply {
    let message = json!({"role": "assistant", "content": content});
    let choice = json!({"index": 0, "message": message, "finish_reason": finish_reason});
    Reply::new(
        200,
        json!({"object": "chat.completion", "choices": [choice]}),
    )
}

/// What a model says that translates each text in this way. It answers the last text first.
pub fn model_output(request: &Request, translate: impl Fn(&str) -> String) -> String {
    let mut translations = Vec::new();
    for item in question(request)["texts"].as_array().unwrap().iter().rev() {
        let text = translate(item["text"].as_str().unwrap());
        translations.push(json!({"id": item["id"], "text": text}));
    }
    json!({"translations": translations}).to_string()
}

pub fn openai(request: &Request) -> Reply {
    let refuse = |message: &str| Reply::new(400, json!({"error": {"message": message}}));
    let body = &request.body;

    let fields = ["model", "messages", "response_format"];
    if !is_json_post(request, "/v1/chat/completions", &fields) {
        return refuse("Unsupported parameter");
    }
    if !body["model"].is_string() || body["messages"][0]["role"] != "system" {
        return refuse("you must provide a model and messages");
    }
    if let Some(format) = body.get("response_format") {
        let named = &format["json_schema"];
        let is_complete = format["type"] == "json_schema" && named["name"].is_string();
        if !is_complete || named["strict"] != true || !is_strict(&named["schema"]) {
            return refuse("Invalid schema");
        }
    }
    completion(&model_output(request, shout), "stop")
}

/// Whether each object requires all its properties, and allows no others.
fn is_strict(schema: &Value) -> bool {
    match schema["type"].as_str() {
        Some("array") => is_strict(&schema["items"]),
        Some("object") => {
            let properties = schema["properties"].as_object().unwrap();
            schema["additionalProperties"] == false
                && properties.keys().eq(&strings(&schema["required"]))
                && properties.values().all(is_strict)
        }
        other => other.is_some(),
    }
}
