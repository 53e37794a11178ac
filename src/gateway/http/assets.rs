//! The practice page and the OpenAPI document, compiled into the binary.

use std::sync::LazyLock;

use axum::Router;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use axum::routing::get;
use serde_json::Value as Json;
use sha2::{Digest, Sha256};

const SCRIPT: &str = "text/javascript; charset=utf-8";

/// Path, media type and content.
const ASSETS: &[(&str, &str, &str)] = &[
    ("/", "text/html; charset=utf-8", include_str!("../../../web/public/index.html")),
    ("/assets/api.js", SCRIPT, include_str!("../../../web/public/api.js")),
    ("/assets/dom.js", SCRIPT, include_str!("../../../web/public/dom.js")),
    (
        "/assets/editor-licences.txt",
        "text/plain; charset=utf-8",
        include_str!("../../../web/public/editor-licences.txt"),
    ),
    ("/assets/editor.js", SCRIPT, include_str!("../../../web/public/editor.js")),
    ("/assets/hint.js", SCRIPT, include_str!("../../../web/public/hint.js")),
    ("/assets/icon.svg", "image/svg+xml", include_str!("../../../web/public/icon.svg")),
    ("/assets/page.css", "text/css; charset=utf-8", include_str!("../../../web/public/page.css")),
    ("/assets/page.js", SCRIPT, include_str!("../../../web/public/page.js")),
    ("/assets/verdict.js", SCRIPT, include_str!("../../../web/public/verdict.js")),
];

/// The job and the reply are the queue's own, so their schemas are too.
static OPENAPI: LazyLock<String> = LazyLock::new(|| {
    let read = |text: &str| -> Json {
        serde_json::from_str(&text.replace("#/$defs/", "#/components/schemas/")).expect("the tests read these files")
    };
    let mut document = read(include_str!("openapi.json"));
    let schemas = &mut document["components"]["schemas"];
    for (name, text) in [
        ("Job", include_str!("../../../docs/schemas/job.schema.json")),
        ("Reply", include_str!("../../../docs/schemas/reply.schema.json")),
    ] {
        let mut schema = read(text);
        if let Some(Json::Object(parts)) = schema.as_object_mut().and_then(|schema| schema.remove("$defs")) {
            parts.into_iter().for_each(|(name, part)| schemas[name] = part);
        }
        schemas[name] = schema;
    }
    format!("{document:#}")
});

pub fn routes() -> Router {
    let document = ("/v1/openapi.json", "application/json", OPENAPI.as_str());
    ASSETS.iter().chain([&document]).fold(Router::new(), |router, &(path, media_type, content)| {
        let digest: String = Sha256::digest(content)[..8].iter().map(|byte| format!("{byte:02x}")).collect();
        let tag = format!("\"{digest}\"");
        let answer = async move |request: HeaderMap| {
            // A browser asks each time whether its copy is current, so that an upgrade never mixes old and new.
            let headers =
                [(header::ETAG, &*tag), (header::CACHE_CONTROL, "no-cache"), (header::CONTENT_TYPE, media_type)];
            let held = request.get(header::IF_NONE_MATCH).and_then(|value| value.to_str().ok());
            if held.is_some_and(|held| held.contains(&tag)) {
                return (StatusCode::NOT_MODIFIED, headers).into_response();
            }
            (headers, content).into_response()
        };
        router.route(path, get(answer))
    })
}
