//! From the bytes of a file, as editors save it, to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell its kind.
const SAMPLE_BYTES: usize = 4096;

/// How files start that people mistake for plain text.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich text (RTF) document"),
    (b"PK\x03\x04", "a binary file (a zip archive or a word processor's document)"),
    (b"\xFF\xFE\0\0", "in UTF-32"),
    (b"\0\0\xFE\xFF", "in UTF-32"),
];

pub(super) struct Decoded<'b> {
    pub(super) text: Cow<'b, str>,
    /// If any bytes were taken for Windows-1252, the first line that is not UTF-8.
    pub(super) guessed_at_line: Option<usize>,
}

/// The error completes a sentence that starts "the file is".
pub(super) fn decode(bytes: &[u8]) -> Result<Decoded<'_>, String> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err((*kind).to_owned());
    }
    let decoded = match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
        Some((encoding, mark)) => match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
            Some(text) => Decoded { text, guessed_at_line: None },
            None if mark > 0 => return Err(format!("marked as {} but damaged", encoding.name())),
            None => return Err("a binary file".to_owned()),
        },
        None => utf8_or_windows_1252(bytes),
    };
    if is_binary(&decoded.text) { Err("a binary file".to_owned()) } else { Ok(decoded) }
}

fn utf8_or_windows_1252(bytes: &[u8]) -> Decoded<'_> {
    match str::from_utf8(bytes) {
        Ok(text) => Decoded { text: text.into(), guessed_at_line: None },
        Err(fault) => {
            let line = bytes[..fault.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count() + 1;
            Decoded { text: with_windows_1252(bytes), guessed_at_line: Some(line) }
        }
    }
}

/// A file that is mostly UTF-8, with a few bytes pasted in from elsewhere, keeps what is right in it.
fn with_windows_1252(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let right = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|it| !it.is_ascii()).count();
    let wrong: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if right < wrong {
        return legacy(bytes);
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect::<String>().into()
}

/// Programs are mostly ASCII, so in UTF-16 many bytes are zero, nearly all on one side of their pair.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let is_high = |side: usize| zeros(side) * 4 > pairs.len() && zeros(side) > 4 * zeros(1 - side);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| is_high(side)).map(|(_, encoding)| encoding)
}

/// Text has no NUL and few control characters. Escape colours strings, and Ctrl-Z ends DOS files.
fn is_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let is_odd = |byte: &&u8| byte.is_ascii_control() && !b"\t\n\r\x0B\x0C\x1A\x1B".contains(byte);
    text.contains('\0') || sample.iter().filter(is_odd).count() * 20 > sample.len().max(20)
}

/// Removes what editors and shells add: a byte-order mark, CR line ends, a shebang and a DOS end mark.
/// Every line keeps its number.
pub(super) fn normalise(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    let mut text = Cow::Borrowed(text);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.strip_prefix("#!").is_some_and(|command| command.trim_start_matches(' ').starts_with('/')) {
        let rest = &text[text.find('\n').unwrap_or(text.len())..];
        // Guile's scripts close the shebang with `!#` on the next line.
        text = rest.strip_prefix("\n!#").map_or_else(|| rest.to_owned(), |rest| format!("\n{rest}")).into();
    }
    text
}
