//! What every page shares: its frame, its base style, and the two safe ways for a user's text to get in.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bindery::{Error, ErrorKind};
use serde::Serialize;

const DOCTYPE: &str = "<!doctype html>";
const BASE_STYLE: &str = include_str!("page.css");
/// Even a mistake in escaping could not make the page fetch anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub struct Page {
    title: String,
    style: String,
    body: String,
}

impl Page {
    /// `title` is plain text. `body` is markup, in which every user's text has been through [`escape`].
    pub fn new(title: &str, body: String) -> Page {
        Page { title: escape(title), style: BASE_STYLE.to_owned(), body }
    }

    pub fn with_style(mut self, style: &'static str) -> Page {
        self.style.push_str(style);
        self
    }

    /// Gives the scripts that follow a constant called `data`.
    pub fn with_data(mut self, data: &impl Serialize) -> Page {
        // With no `<`, no string in the data can end its element or start a comment.
        let json = serde_json::to_string(data).expect("data with text for keys").replace('<', "\\u003c");
        self.body.extend(["<script type=\"application/json\" id=\"data\">", &json, "</script>\n"]);
        self.with_script("const data = JSON.parse(document.getElementById('data').textContent);")
    }

    pub fn with_script(mut self, script: &'static str) -> Page {
        self.body.extend(["<script>\n", script, "</script>\n"]);
        self
    }

    /// Fails if `path` holds something other than a page, as when the name after `--html` was left out.
    pub fn check_target(path: &Path) -> Result<(), Error> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if extension == "html" || extension == "htm" || !path.is_file() {
            return Ok(());
        }
        let mut start = Vec::new();
        let read = File::open(path).and_then(|file| file.take(DOCTYPE.len() as u64).read_to_end(&mut start));
        if read.is_ok() && (start.is_empty() || start == DOCTYPE.as_bytes()) {
            return Ok(());
        }
        let message = format!("--html would overwrite {}, which is not a page; name an .html file", path.display());
        Err(Error::new(ErrorKind::Input, message))
    }

    pub fn render(&self) -> String {
        let Page { title, style, body } = self;
        format!(
            "{DOCTYPE}\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
        )
    }
}

/// `text` as it must be written between tags or in a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ => escaped.push(character),
        }
    }
    escaped
}
